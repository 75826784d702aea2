import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Findings, plural, reasonSchema, strict, warningSchema } from '#core';
import { EventStore, type NewEvent, NOW, type Transaction, Write } from '#platform/event-store';
import {
  fileOptions,
  placeOf,
  printTableReport,
  type ReadContract,
  readContracts as readFiles,
  tableReportSchema,
} from '#book/intake';
import { openContract, type Terms } from '#rules/rating';
import type { Source } from '#platform/tables';
import { refuseSlips } from '#book/settings';
import { fileImport } from '#platform/operations';
import { ContractEndorsed, contractOf, ContractRecorded, type ContractState, streamOf } from './contract-events.js';
import { readContracts } from './contract-versions.js';
import { changedTerms, endorse, linkFaults } from './endorsement.js';
import { FILE_FIELDS } from './file-fields.js';
import { keepEndorsed, readTermHistory } from './keep-endorsed.js';
import { payersIn, warnOfSimilarPayers } from './payers.js';
import { planCopier } from './plans/copy-plan.js';

const MAX_NAMED = 100;

export const contractImportOptions = strict({ ...fileOptions, reason: reasonSchema.optional() });

export const contractImportSchema = z.object({
  dryRun: z.boolean(),
  recorded: z.number(),
  endorsed: z.number(),
  unchanged: z.number(),
  changes: z
    .array(z.object({ contract: z.string(), changed: z.array(z.string()).optional() }))
    .describe(`The first ${MAX_NAMED}, endorsements first, with the terms that change`),
  files: z.array(tableReportSchema),
  warnings: z.array(warningSchema),
});
export type ContractImport = z.output<typeof contractImportSchema>;

export class ImportContracts extends Write<
  z.output<typeof contractImportOptions> & { sources: Source[] },
  ContractImport
> {}

@CommandHandler(ImportContracts)
export class ImportContractsHandler implements ICommandHandler<ImportContracts> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportContracts): Promise<ContractImport> {
    const reading = new Findings('invalid-contracts');
    const copyPlan = await this.store.read(undefined, (view) => planCopier(view, reading));
    const { contracts, files } = await readFiles(input.sources, input, reading, copyPlan);
    reading.refuseIfFaulty();

    return this.store.write(author, async (tx) => {
      const findings = new Findings('invalid-contracts');
      const { events, changed } = await decide(tx, contracts, input.reason, findings);
      await warnOfSimilarPayers(tx, events.flatMap(payersIn), findings);
      const prepared = await tx.prepare(events);
      // This takes the append lock, so it comes last.
      await checkLinks(tx, changed, findings);
      findings.refuseIfFaulty();
      await refuseSlips(tx, findings);
      await tx.appendPrepared(prepared);
      const recorded = events.filter(({ type }) => type === ContractRecorded.type).length;
      const counts = { recorded, endorsed: events.length - recorded, unchanged: contracts.length - events.length };
      const named = [
        ...events.filter((event) => ContractEndorsed.is(event)),
        ...events.filter((event) => ContractRecorded.is(event)),
      ].slice(0, MAX_NAMED);
      const changes = named.map((event) => ({
        contract: contractOf(event),
        changed: (event.data as { changed?: string[] }).changed,
      }));
      return {
        dryRun: author.dryRun === true,
        ...counts,
        changes,
        files,
        warnings: [...reading.warnings, ...findings.warnings],
      };
    });
  }
}

async function decide(
  tx: Transaction,
  contracts: ReadContract[],
  reason: string | undefined,
  findings: Findings,
): Promise<{ events: NewEvent[]; changed: Map<string, ReadContract> }> {
  const known = await readContracts(
    { sql: tx.sql, position: NOW },
    contracts.map(({ terms }) => terms.id),
  );
  const events: NewEvent[] = [];
  const changed = new Map<string, ReadContract>();
  for (const contract of contracts) {
    const { terms, source } = contract;
    const state = known.get(terms.id);
    const stream = streamOf(terms.id);
    const place = placeOf(contract);
    if (!state) {
      const data = { ...openContract(terms), source };
      events.push(ContractRecorded.of(stream, data, { effective: terms.effective, reason }));
      changed.set(terms.id, contract);
      continue;
    }
    const endorsed = await newTermsIn(contract, state, tx, findings);
    if (!endorsed) continue;
    if (reason === undefined) {
      const differences = changedTerms(state.terms, endorsed).join(', ');
      findings.fault({ ...place, message: `It is recorded with another ${differences}. Give --reason to endorse it.` });
    } else {
      const data = { ...endorse(state, endorsed, place, findings), source };
      events.push(ContractEndorsed.of(stream, data, { effective: endorsed.effective, reason }));
    }
    changed.set(terms.id, { ...contract, terms: endorsed });
  }
  return { events, changed };
}

async function checkLinks(tx: Transaction, changed: Map<string, ReadContract>, findings: Findings): Promise<void> {
  if (changed.size === 0) return;
  for (const fault of await linkFaults(
    tx,
    [...changed.values()].map(({ terms }) => terms),
  )) {
    const contract = changed.get(fault.contract!);
    findings.fault({ ...(contract && placeOf(contract)), ...fault });
  }
}

/** The terms that a file gives a recorded contract, if they change it. */
async function newTermsIn(
  contract: ReadContract,
  state: ContractState,
  { sql }: Transaction,
  findings: Findings,
): Promise<Terms | undefined> {
  if (changedTerms(state.terms, contract.terms).length === 0) return undefined;
  const place = placeOf(contract);
  const { kept, checked } = keepEndorsed(contract.terms, await readTermHistory(sql, state.terms.id));
  if (kept.length > 0) {
    const message =
      'The file has terms that were endorsed since. Those stay as they are. To go back, use retro contract endorse.';
    findings.warn('outdated-terms', message, { ...place, message: kept.join(', ') });
  }
  if ('value' in checked) return changedTerms(state.terms, checked.value).length > 0 ? checked.value : undefined;
  for (const { term, message } of checked.faults) {
    findings.fault({ ...place, term, message: `With the endorsed ${kept.join(', ')}: ${message}` });
  }
  return undefined;
}

export const contractImportOperations = [
  fileImport({
    name: 'importContracts',
    of: 'contracts',
    summary: 'Record contracts from JSON (see ContractTerms), CSV or xlsx',
    role: 'analyst',
    input: contractImportOptions,
    fields: {
      ...FILE_FIELDS,
      reason: {
        label: 'Reason, to endorse those that differ',
        help: 'Endorse the contracts whose terms differ, for this reason',
      },
    },
    result: contractImportSchema,
    request: (input, author) => new ImportContracts(input, author),
    cli: {
      summary: 'Record contracts from JSON, CSV or xlsx',
      examples: ['contracts.json'],
      print: ({ recorded, endorsed, unchanged, files }) => [
        ...files.flatMap(printTableReport),
        `${plural(recorded, 'contract')} recorded, ${endorsed} endorsed, ${unchanged} unchanged.`,
      ],
    },
    console: {
      label: 'Contracts',
      outcome: {
        text: 'Contracts: {recorded} new, {endorsed} endorsed, {unchanged} unchanged.',
        next: { to: '/contracts', label: 'Go to contracts' },
      },
    },
  }),
];
