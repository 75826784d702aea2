import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  checkFacts,
  fileOptions,
  placeOfFact,
  type ReadFact,
  readFacts,
  printTableReport,
  tableReportSchema,
} from '#book/intake';
import { Findings, grouped, inBatches, plural, reasonSchema, strict, warningSchema } from '#core';
import { EventStore, type NewEvent, NOW, Write } from '#platform/event-store';
import { fileImport } from '#platform/operations';
import type { Source } from '#platform/tables';
import { type ContractState, isSettled, streamOf } from '../contract-events.js';
import { readContracts } from '../contract-versions.js';
import { FILE_FIELDS } from '../file-fields.js';
import { type FactEntry, FactReported, FactRestated, standingFacts } from './facts.js';

const factImportOptions = strict({ ...fileOptions, reason: reasonSchema.optional() });

const factImportSchema = z.object({
  dryRun: z.boolean(),
  reported: z.number(),
  restated: z.number(),
  unchanged: z.number(),
  files: z.array(tableReportSchema),
  warnings: z.array(warningSchema),
});
type FactImport = z.output<typeof factImportSchema>;

export class ImportFacts extends Write<z.output<typeof factImportOptions> & { sources: Source[] }, FactImport> {}

function decideFact(
  fact: ReadFact,
  state: ContractState,
  history: readonly FactEntry[],
  { reason, findings }: { reason?: string; findings: Findings },
): NewEvent[] {
  const { contract, name, date, value, source } = fact;
  const earlier = history.find((each) => each.name === name && each.date === date);
  if (earlier?.value === value) return [];
  if (isSettled(state)) {
    findings.warn('contract-ended', 'A fact is of a contract that has ended, and changes no bill of it.', {
      ...placeOfFact(fact),
      message: name,
    });
  }
  const data = { name, date, value, source };
  const more = { effective: date, reason };
  if (!earlier) return [FactReported.of(streamOf(contract), data, more)];
  if (reason !== undefined) return [FactRestated.of(streamOf(contract), { ...data, replaces: earlier.position }, more)];
  // It may already have been billed, so the auditor needs to know why it changed.
  const message = `${name} of ${date} is already reported as ${grouped(earlier.value)}. Give --reason to restate it.`;
  findings.fault({ ...placeOfFact(fact), message });
  return [];
}

@CommandHandler(ImportFacts)
export class ImportFactsHandler implements ICommandHandler<ImportFacts> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportFacts): Promise<FactImport> {
    const reading = new Findings('invalid-facts');
    const { records: read, files } = await readFacts(input.sources, input, reading);
    reading.refuseIfFaulty();

    return this.store.write(author, async (tx) => {
      const findings = new Findings('invalid-facts');
      const view = { sql: tx.sql, position: NOW };
      const ids = [...new Set(read.map(({ contract }) => contract))];
      const contracts = await readContracts(view, ids);
      const histories = await standingFacts(view, ids);
      const facts = checkFacts(read, (id) => contracts.get(id)?.terms, findings);
      const events = facts.flatMap((fact) =>
        decideFact(fact, contracts.get(fact.contract)!, histories.get(fact.contract) ?? [], {
          reason: input.reason,
          findings,
        }),
      );
      findings.refuseIfFaulty();
      for (const batch of inBatches(events, 5000)) await tx.append(batch);
      const reported = events.filter(({ type }) => type === FactReported.type).length;
      return {
        dryRun: author.dryRun === true,
        reported,
        restated: events.length - reported,
        unchanged: facts.length - events.length,
        files,
        warnings: [...reading.warnings, ...findings.warnings],
      };
    });
  }
}

export const factImportOperations = [
  fileImport({
    name: 'importFacts',
    of: 'facts',
    summary: 'Record figures that are reported for each period, from the columns contract, date, name and value',
    role: 'analyst',
    input: factImportOptions,
    fields: {
      ...FILE_FIELDS,
      reason: {
        label: 'Reason, to restate those that differ',
        help: 'Why a fact that is already reported gets another value',
      },
    },
    result: factImportSchema,
    request: (input, author) => new ImportFacts(input, author),
    cli: {
      examples: ['facts.csv'],
      print: ({ reported, restated, unchanged, files }) => [
        ...files.flatMap(printTableReport),
        `${plural(reported, 'fact')} reported, ${restated} restated, ${unchanged} unchanged.`,
      ],
    },
    console: {
      label: 'Facts',
      outcome: {
        text: 'Facts: {reported} new, {restated} restated, {unchanged} unchanged.',
        next: { to: '/runs', label: 'Go to runs' },
      },
    },
  }),
];
