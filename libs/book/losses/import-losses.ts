import { setImmediate } from 'node:timers/promises';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Findings, inBatches, line, plural, reasonSchema, strict, warningSchema } from '#core';
import { type Contracts, type ContractState, FILE_FIELDS, isSettled, readContracts } from '#book/contracts';
import {
  attachmentsAt,
  eventsAt,
  EventStore,
  type NewEvent,
  NOW,
  type PreparedEvent,
  type Transaction,
  Write,
} from '#platform/event-store';
import {
  answering,
  fileReportSchema,
  lossRunOptions,
  mappingsFor,
  optionsOf,
  printFileReport,
  unmatchedOption,
  withLosses,
} from '#book/intake';
import { linksOf } from '#rules/rating';
import type { Source } from '#platform/tables';
import { fileImport, type Terminal, type Wording } from '#platform/operations';
import { showWarnings } from '#platform/terminal';
import { decideValuations, type Importing, neighbours } from './decide-valuations.js';
import { refuseSlips } from '#book/settings';
import type { Keeping } from './find-moves.js';
import { followExclusions } from './follow-exclusions.js';
import { warnOfFutureDays } from './loss-slips.js';
import { reviseCarried, type Touched } from './revise-carried.js';
import { readMapping, readMappings, saveMapping } from './mappings.js';
import { Movements, movementsSchema } from './movements.js';
import { LossesValued, readValuations, type Valued } from './valuations.js';
import { printMovements } from './print-movements.js';

const CLAIMS_IN_BATCH = 25_000;

export const lossImportOptions = strict({
  ...lossRunOptions,
  mapping: line(100).optional().describe('Read the files as this saved mapping says'),
  saveMapping: line(100).optional().describe('Save how the files were read under this name'),
  unmatched: unmatchedOption,
  reason: reasonSchema.optional().describe('Why a day that is already valued gets other figures'),
});

export const lossImportSchema = z.object({
  dryRun: z.boolean(),
  valued: z.number().describe('Valuations recorded, one for each contract and day'),
  restated: z.number(),
  unchanged: z.number(),
  files: z.array(fileReportSchema),
  movements: movementsSchema,
  mappings: z.array(z.string()).describe('Those saved for the same headings, if none was used'),
  unmatched: z.string().optional().describe('If asked for: the rows that match no contract, as CSV'),
  warnings: z.array(warningSchema),
});
export type LossImport = z.output<typeof lossImportSchema>;

interface Input extends z.output<typeof lossImportOptions> {
  sources: Source[];
  /** Called with the result before anything is committed. */
  preview?: (result: LossImport) => void | Promise<void>;
}

export class ImportLosses extends Write<Input, LossImport> {}

@CommandHandler(ImportLosses)
export class ImportLossesHandler implements ICommandHandler<ImportLosses> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportLosses): Promise<LossImport> {
    // Rows hold claimants' names, so they stay out of the result that is kept for a repeated request.
    let unmatched: string | undefined;
    const writing = this.store.write(author, async (tx) => {
      const view = { sql: tx.sql, position: NOW };
      const saved = input.mapping === undefined ? undefined : await readMapping(view, input.mapping);
      const options = { ...(saved && optionsOf(saved)), ...input };
      const request = { sources: input.sources, options, saved, mappings: await readMappings(view) };
      const findings = new Findings('invalid-losses');
      return withLosses(request, toBeValued(await readContracts(view)), findings, async (gathered) => {
        const offered = mappingsFor(request, gathered.layouts).map(({ name }) => name);
        for (const name of input.saveMapping === undefined && !input.map?.length ? offered : []) {
          const message = 'A mapping was saved for the same headings, and was not used. To use it, give --mapping.';
          findings.warn('mapping-unused', message, { message: name });
        }
        unmatched = await gathered.unmatched?.csv();
        const recorded = await record(tx, { gathered, findings, missing: input.missing, reason: input.reason });
        if (input.saveMapping !== undefined) {
          const headings = gathered.layouts.map((layout) => layout.headings);
          await tx.append(await saveMapping(view, input.saveMapping, { used: options, headings, base: saved }));
        }
        const result = {
          dryRun: author.dryRun === true,
          ...recorded,
          files: gathered.files,
          mappings: offered,
          warnings: findings.warnings,
        };
        await input.preview?.({ ...result, unmatched });
        return result;
      });
    });
    return { ...(await answering(writing)), unmatched };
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
  given: Omit<Importing, 'movements' | 'stored' | 'events' | 'absent'>,
): Promise<Omit<LossImport, 'dryRun' | 'files' | 'mappings' | 'warnings'>> {
  const { gathered, findings } = given;
  const targets = gathered.targets.filter(({ valuations }) => valuations.size > 0);
  if (findings.faultCount > 0) {
    gathered.checkRepeats();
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
  const touched: Touched = new Map();
  const absent: Keeping[] = [];
  // The database takes one batch's claims while the next is decided. Nothing is appended, or locked, until all are there.
  const prepared: PreparedEvent[][] = [];
  let storing: Promise<unknown> = Promise.resolve();
  try {
    for (const batch of inBatches(jobs, CLAIMS_IN_BATCH, ({ weight }) => weight)) {
      const positions = batch.flatMap(({ compared }) => compared.map(({ position }) => position));
      if (positions.length > 0) await storing;
      const again = batch.flatMap(({ target, compared }) =>
        compared.filter(({ valuation }) => target.valuations.has(valuation)),
      );
      const stored = await attachmentsAt(tx.sql, positions);
      const importing = {
        ...given,
        movements,
        absent,
        stored,
        events: await eventsAt<Valued>(
          tx.sql,
          again.map(({ position }) => position),
        ),
      };
      const events: NewEvent[] = [];
      for (const [i, { target, history }] of batch.entries()) {
        const decided = decideValuations(target, history, importing);
        for (const event of decided) events.push(event);
        if (decided.length > 0)
          touched.set(
            target.contract.terms.id,
            decided.map(({ effective }) => effective!),
          );
        tally.unchanged += target.valuations.size - decided.length;
        if (i % 10 === 0) await setImmediate();
      }
      for (const { type } of events) tally[type === LossesValued.type ? 'valued' : 'restated'] += 1;
      await storing;
      if (findings.faultCount > 0) continue;
      storing = tx.prepare(events).then((some) => prepared.push(some));
      storing.catch(() => undefined);
    }
  } finally {
    await storing;
  }
  findings.refuseIfFaulty();
  await tx.appendPrepared(prepared.flat());
  if (touched.size > 0) {
    warnOfFutureDays([...touched.values()].flat(), await tx.today(), findings);
    await refuseSlips(tx, findings);
  }
  await reviseCarried(tx, { touched, absent }, findings);
  if (touched.size > 0) await followExclusions(tx, findings, { after: tx.start });
  return { ...tally, movements: movements.report() };
}

/** How flags and forms speak of `lossRunOptions`, here and in `retro rate`. */
export const LOSS_RUN_FIELDS = {
  valuation: { label: 'Valuation, if not stated' },
  policy: { value: 'number', label: 'Policy, if not stated' },
  map: { value: 'heading=column', help: 'Say what a column holds' },
  rows: {
    value: 'kind',
    label: 'What the rows are',
    none: 'Claims, or ask',
    help: 'What each row is: claims, parts, transactions or unnumbered',
  },
  amountsIn: { value: 'unit', label: 'Amounts are in', none: 'Units, or ask', help: 'units, thousands or millions' },
  complete: { label: 'Value other contracts at no claims' },
  missing: {
    value: 'keep|drop',
    label: 'Claims that have vanished',
    none: 'Stop and ask',
    help: 'Carry a claim that has vanished at its last value, or leave it out',
  },
  ...FILE_FIELDS,
} satisfies Record<string, Wording>;

/** How the files were read is shown before anything is committed. */
async function importWithPreview(terminal: Terminal): Promise<void> {
  const sources = terminal.files();
  const unmatchedFile = terminal.take('unmatched');
  const preview = async ({ files, movements, warnings, unmatched }: LossImport): Promise<void> => {
    terminal.preview(...files.flatMap(printFileReport), ...printMovements(movements));
    terminal.note(...showWarnings(warnings));
    if (unmatched !== undefined) await terminal.deliver([unmatched], unmatchedFile);
  };
  const input = terminal.input(lossImportOptions, { unmatched: unmatchedFile !== undefined });
  const command = new ImportLosses({ ...input, sources, preview }, terminal.author);
  const { unmatched, ...result } = await terminal.withLedger((ledger) => ledger.send(command));
  terminal.print(result, ({ valued, restated, unchanged }) => [
    `${plural(valued, 'valuation')} recorded, ${restated} restated, ${unchanged} unchanged.`,
  ]);
}

export const lossImportOperations = [
  fileImport({
    name: 'importLosses',
    of: 'losses',
    summary: 'Record loss runs',
    role: 'analyst',
    input: lossImportOptions,
    fields: {
      ...LOSS_RUN_FIELDS,
      mapping: { value: 'name', label: 'Use a saved mapping' },
      saveMapping: {
        value: 'name',
        label: 'Save this mapping as',
        help: 'Save --map and the reading flags under a name',
      },
      reason: { label: 'Reason for a restatement' },
    },
    result: lossImportSchema,
    request: (input, author) => new ImportLosses(input, author),
    cli: {
      examples: [
        'june.xlsx --dry-run',
        'june.csv --valuation 2025-06-30 --complete --missing keep',
        'june.csv --map "Net Paid=netPaid" --save-mapping acme',
        'june-corrected.csv --mapping acme --reason "Reserve on 1042 was keyed twice"',
      ],
      omit: ['unmatched'],
      flags: { unmatched: { value: 'file', help: 'Save the rows that match no contract, as CSV' } },
      run: importWithPreview,
    },
    console: {
      label: 'Loss runs',
      ask: [
        'valuation',
        'policy',
        'rows',
        'amountsIn',
        'missing',
        'reason',
        ...Object.keys(FILE_FIELDS),
        'mapping',
        'saveMapping',
        'complete',
        'map',
      ],
      outcome: {
        text: 'Valuations: {valued} new, {restated} restated, {unchanged} unchanged.',
        next: { to: '/runs', label: 'Go to runs' },
      },
    },
  }),
];
