import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { fileOptions, printTableReport, readRecords, type RecordKind, tableReportSchema } from '#book/intake';
import { Accounts, type Party, partySchema, recordDetails } from '#book/settings';
import { checkInput, Findings, nearest, plural, quote, strict, warningSchema } from '#core';
import { EventStore, NOW, Write } from '#platform/event-store';
import { fileImport } from '#platform/operations';
import { type Source, textOf } from '#platform/tables';
import { FILE_FIELDS } from './file-fields.js';
import { readPayers } from './payers.js';

const HEADINGS = {
  name: /^(?:name|(?:payer|counterparty|insured)(?:name)?)$/,
  address: /^(?:postal|billing)?address$/,
  contact: /^contact(?:name|person)?$/,
  taxId: /^(?:tax|vat)(?:id|no|number)$/,
  email: /^(?:billing)?emails?(?:address(?:es)?)?$/,
};
type Field = keyof typeof HEADINGS;

const PARTIES: RecordKind<Field, Party> = {
  noun: 'payer',
  headings: HEADINGS,
  needs: [['name'], ['email', 'address', 'contact', 'taxId']],
  days: [],
  numbers: [],
  read(reader, at) {
    const text = (column: number): string | undefined =>
      textOf(reader.cells[column])
        .replace(/\s*[\r\n]+\s*/g, '; ')
        .replace(/\s/g, ' ') || undefined;
    const stated = Object.fromEntries(Object.entries(at).map(([field, column]) => [field, text(column)]));
    const checked = checkInput(partySchema, stated);
    if ('value' in checked) return checked.value;
    for (const { term = '', message } of checked.faults) reader.fault(at[term.split('.')[0] as Field], message);
    return undefined;
  },
};

const partyImportOptions = strict(fileOptions);
const partyImportSchema = z.object({
  dryRun: z.boolean(),
  changed: z.number(),
  unchanged: z.number(),
  files: z.array(tableReportSchema),
  warnings: z.array(warningSchema),
});
type PartyImport = z.output<typeof partyImportSchema>;

/** A blank cell leaves its detail as it was. */
export class ImportParties extends Write<z.output<typeof partyImportOptions> & { sources: Source[] }, PartyImport> {}

@CommandHandler(ImportParties)
export class ImportPartiesHandler implements ICommandHandler<ImportParties> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportParties): Promise<PartyImport> {
    const findings = new Findings('invalid-input');
    const { records, files } = await readRecords(PARTIES, input.sources, input, findings);
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const accounts = await Accounts.read(view);
      const known = new Set((await readPayers(view)).map((name) => accounts.of(name)));
      const rows = new Map<string, number>();
      let changed = 0;
      for (const { source, ...party } of records) {
        const place = { file: source.name, row: source.row };
        const account = accounts.of(party.name);
        if (rows.has(account)) {
          const message = `${account} also stands in row ${rows.get(account)}. Keep one, with semicolons between its addresses.`;
          findings.fault({ ...place, message });
        }
        rows.set(account, source.row);
        if (known.size > 0 && !known.has(account)) {
          const message = `${quote(party.name)}. Did you mean "${nearest(party.name, [...known])}"?`;
          findings.warn('unknown-payer', 'No contract names a payer.', { ...place, message });
        }
        if ((await recordDetails(tx, party)).changed) changed += 1;
      }
      findings.refuseIfFaulty();
      const { warnings } = findings;
      return { dryRun: author.dryRun === true, changed, unchanged: records.length - changed, files, warnings };
    });
  }
}

export const partyImportOperations = [
  fileImport({
    name: 'importParties',
    of: 'parties',
    summary: "Set payers' details, from the columns name, email, address, contact and taxId",
    role: 'finance',
    input: partyImportOptions,
    fields: FILE_FIELDS,
    result: partyImportSchema,
    request: (input, author) => new ImportParties(input, author),
    cli: {
      examples: ['payers.csv'],
      print: ({ changed, unchanged, files }) => [
        ...files.flatMap(printTableReport),
        `${plural(changed, 'payer')} changed, ${unchanged} unchanged.`,
      ],
    },
    console: {
      label: 'Payers',
      outcome: {
        text: 'Payers: {changed} changed, {unchanged} unchanged.',
        next: { to: '/settings', label: 'Go to settings' },
      },
    },
  }),
];
