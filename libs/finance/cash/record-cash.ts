import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { type Author, EventStore, type NewEvent, Write } from '#platform/event-store';
import { checkFileCount, type FileOptions } from '#book/intake';
import { Findings, grouped, Refusal, warningSchema } from '#core';
import type { Source } from '#platform/tables';
import { CashBook } from './cash-book.js';
import { decideSettlement, type Entry } from './decide-settlement.js';
import { type PlacedEntry, readEntries, signClashes } from './read-entries.js';
import { type Settlement, SETTLEMENT_EVENTS, settlementSchema } from './settlement.js';

export const cashResultSchema = z.object({
  dryRun: z.boolean(),
  recorded: z.array(settlementSchema),
  repeated: z.number().describe('Entries that were already recorded'),
  warnings: z.array(warningSchema),
});
export type CashResult = z.output<typeof cashResultSchema>;

export function eventOf(settlement: Settlement, reason: string | undefined): NewEvent {
  return SETTLEMENT_EVENTS[settlement.type].of(`payer:${settlement.payer}`, settlement, {
    effective: settlement.date,
    reason,
  });
}

/** One entry, or all the entries in some files. It is all or nothing. */
export class RecordCash extends Write<{ entry: Entry } | (FileOptions & { sources: Source[] }), CashResult> {}

@CommandHandler(RecordCash)
export class RecordCashHandler implements ICommandHandler<RecordCash> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: RecordCash): Promise<CashResult> {
    const findings = new Findings('invalid-entries');
    if ('entry' in input) return this.record([input], findings, author);
    checkFileCount(input.sources);
    const files: PlacedEntry[][] = [];
    for (const source of input.sources)
      await readEntries(source, input, findings).then(
        (read) => files.push(read),
        (error) => findings.absorb(error, source.name),
      );
    return this.record(files.flat(), findings, author);
  }

  private record(entries: readonly PlacedEntry[], findings: Findings, author: Author): Promise<CashResult> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const today = await tx.today();
      const all = entries.map(({ entry }) => entry);
      const book = await CashBook.load(
        tx.sql,
        all.flatMap(({ documents }) => documents),
        all.flatMap(({ reference }) => reference ?? []),
        all.map(({ date }) => date ?? today),
      );
      const events: NewEvent[] = [];
      for (const placed of entries) {
        const settlement = decide(placed, book, today, findings);
        if (!settlement) continue;
        book.enter(settlement);
        events.push(eventOf(settlement, placed.entry.reason));
      }
      findings.refuseIfFaulty();
      await tx.append(events);
      const recorded = events.map(({ data }) => data as Settlement);
      return {
        dryRun: author.dryRun === true,
        recorded,
        repeated: entries.length - events.length,
        warnings: findings.warnings,
      };
    });
  }
}

function decide(placed: PlacedEntry, book: CashBook, today: string, findings: Findings): Settlement | undefined {
  const { entry, place, source } = placed;
  let decided: ReturnType<typeof decideSettlement>;
  try {
    decided = decideSettlement(entry, book, today);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return void findings.fault({ ...place, message: error.message });
  }
  const { settlement, repeated } = decided;
  const clash = signClashes(placed, settlement);
  if (clash) findings.fault({ ...place, message: clash });
  if (repeated) {
    const message = `entry ${settlement.number}${book.isReversed(settlement) ? ', since reversed' : ''}`;
    return void findings.warn(
      'repeated-entry',
      'It is already recorded, and counts once. If it is another one, give it a reference of its own.',
      { ...place, message },
    );
  }
  const excess = entry.type === 'payment' && settlement.allocations.find(({ document }) => !document);
  if (excess) {
    const message = `${grouped(excess.amount)} ${settlement.currency} of ${settlement.payer}`;
    findings.warn(
      'held-on-account',
      'No invoice takes all of a payment. The rest is held on account, to offset or refund.',
      { ...place, message },
    );
  }
  return { ...settlement, source };
}
