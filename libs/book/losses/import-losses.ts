import { setImmediate } from 'node:timers/promises';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Findings, inBatches, line, reasonSchema, strict, warningSchema } from '#core';
import { type Contracts, type ContractState, isSettled, readContracts } from '#book/contracts';
import { attachmentsAt, EventStore, type NewEvent, NOW, type Transaction, Write } from '#platform/event-store';
import { fileReportSchema, GatheredLosses, gatherLosses, lossRunOptions } from '#book/intake';
import { linksOf } from '#rules/rating';
import type { Source } from '#platform/tables';
import { decideValuations, type Importing, neighbours } from './decide-valuations.js';
import { readMapping, saveMapping } from './mappings.js';
import { Movements, movementsSchema } from './movements.js';
import { LossesValued, readValuations } from './valuations.js';

const CLAIMS_IN_BATCH = 25_000;

export const lossImportOptions = strict({
  ...lossRunOptions,
  mapping: line(100).optional().describe('Read the files as this saved mapping says'),
  saveMapping: line(100).optional().describe('Save how the files were read under this name'),
  reason: reasonSchema.optional().describe('Why a day that is already valued gets other figures'),
});

export const lossImportSchema = z.object({
  dryRun: z.boolean(),
  valued: z.number().describe('Valuations recorded, one for each contract and day'),
  restated: z.number(),
  unchanged: z.number(),
  files: z.array(fileReportSchema),
  movements: movementsSchema,
  warnings: z.array(warningSchema),
});
export type LossImport = z.output<typeof lossImportSchema>;

interface Input extends z.output<typeof lossImportOptions> {
  sources: Source[];
  /** Called with the result before anything is committed. */
  preview?: (result: LossImport) => void;
}

export class ImportLosses extends Write<Input, LossImport> {}

@CommandHandler(ImportLosses)
export class ImportLossesHandler implements ICommandHandler<ImportLosses> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: ImportLosses): Promise<LossImport> {
    return this.store.write(author, async (tx) => {
      const view = { sql: tx.sql, position: NOW };
      const saved = input.mapping === undefined ? undefined : await readMapping(view, input.mapping);
      const options = { ...saved?.options, ...input };
      const findings = new Findings('invalid-losses');
      const gathered = new GatheredLosses(toBeValued(await readContracts(view)), findings);
      try {
        await gatherLosses({ sources: input.sources, options, saved: saved?.map }, gathered, findings);
        const recorded = await record(tx, { gathered, findings, missing: input.missing, reason: input.reason });
        if (input.saveMapping !== undefined)
          await tx.append(await saveMapping(view, input.saveMapping, options, saved));
        const result = {
          dryRun: author.dryRun === true,
          ...recorded,
          files: gathered.files,
          warnings: findings.warnings,
        };
        input.preview?.(result);
        return result;
      } finally {
        gathered.close();
      }
    });
  }
}

/** A closed policy is still valued while an open treaty reads its losses. */
function toBeValued(contracts: Contracts): ContractState[] {
  const all = [...contracts.values()];
  const read = new Set(all.flatMap((state) => (isSettled(state) ? [] : linksOf(state.terms).subjects)));
  return all.filter(
    (state) => linksOf(state.terms).subjects.length === 0 && (!isSettled(state) || read.has(state.terms.id)),
  );
}

async function record(
  tx: Transaction,
  given: Omit<Importing, 'movements' | 'stored'>,
): Promise<Omit<LossImport, 'dryRun' | 'files' | 'warnings'>> {
  const { gathered, findings } = given;
  const targets = gathered.targets.filter(({ valuations }) => valuations.size > 0);
  if (findings.faultCount > 0) {
    // With rows unread, claims would seem to have vanished. Only repeats can still be told.
    for (const target of targets) for (const day of target.valuations.keys()) gathered.take(target, day);
    findings.refuseIfFaulty();
  }

  const histories = await readValuations(
    { sql: tx.sql, position: NOW },
    targets.map(({ contract }) => contract.terms.id),
  );
  const movements = new Movements(histories.size > 0 || targets.some(({ valuations }) => valuations.size > 1));
  const jobs = targets.map((target) => {
    const history = histories.get(target.contract.terms.id) ?? [];
    const compared = neighbours([...target.valuations.keys()], history);
    const counts = [
      ...[...target.valuations.values()].map(({ count }) => count),
      ...compared.map(({ claims }) => claims),
    ];
    return { target, history, compared, weight: counts.reduce((sum, count) => sum + count + 10, 0) };
  });

  const tally = { valued: 0, restated: 0, unchanged: 0 };
  // The database takes one batch while the next is decided.
  let appending: Promise<unknown> = Promise.resolve();
  try {
    for (const batch of inBatches(jobs, CLAIMS_IN_BATCH, ({ weight }) => weight)) {
      const positions = batch.flatMap(({ compared }) => compared.map(({ position }) => position));
      if (positions.length > 0) await appending;
      const importing = { ...given, movements, stored: await attachmentsAt(tx.sql, positions) };
      const events: NewEvent[] = [];
      for (const [i, { target, history }] of batch.entries()) {
        const decided = decideValuations(target, history, importing);
        for (const event of decided) events.push(event);
        tally.unchanged += target.valuations.size - decided.length;
        if (i % 10 === 0) await setImmediate();
      }
      for (const { type } of events) tally[type === LossesValued.type ? 'valued' : 'restated'] += 1;
      await appending;
      if (findings.faultCount === 0) (appending = tx.append(events)).catch(() => undefined);
    }
  } finally {
    await appending;
  }
  findings.refuseIfFaulty();
  return { ...tally, movements: movements.report() };
}
