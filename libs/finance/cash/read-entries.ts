import { CellReader, type FileOptions, keyOf, signFits } from '#book/intake';
import { checkInput, type Findings, type Place, plural, quote } from '#core';
import { currencySignOf, Habits, inspectFile, openTable, refuseFile, type Source, textOf } from '#platform/tables';
import { type Entry, entryInput } from './decide-settlement.js';
import type { Settlement } from './settlement.js';

const MAX_ENTRIES = 200_000;

const HEADINGS = {
  type: /^(?:entry)?type$/,
  date: /^(?:payment|value|booking)?date$/,
  amount: /^(?:payment)?amount(?:paid|received)?$/,
  currency: /^(?:currency|ccy)$/,
  payer: /^(?:payer|counterparty)$/,
  documents: /^(?:invoice|document)s?(?:no|number)?$/,
  reference: /^(?:(?:bank|payment)?ref(?:erence)?(?:no|number)?|(?:check|cheque|transaction)(?:no|number|id))$/,
  reason: /^reason$/,
};
type Field = keyof typeof HEADINGS;

function fieldOf(heading: string): Field | undefined {
  return (Object.keys(HEADINGS) as Field[]).find((field) => HEADINGS[field].test(keyOf(heading)));
}

export interface PlacedEntry {
  entry: Entry;
  place?: Place;
  source?: Settlement['source'];
  /** A currency sign on the amount. */
  sign?: string;
}

/** Reads a table with one cash entry a row. What is wrong with it goes into `findings`. */
export async function readEntries(source: Source, options: FileOptions, findings: Findings): Promise<PlacedEntry[]> {
  const file = await inspectFile(source);
  const needed: Field[] = ['date', 'amount', 'reference'];
  const fits = (headings: string[]): boolean => needed.every((field) => headings.map(fieldOf).includes(field));
  const table = await openTable(file, options, { score: (cells) => cells.filter(fieldOf).length, fits });
  const fields = table.headings.map(fieldOf);
  if (!fits(table.headings))
    throw refuseFile(
      `It needs the columns ${needed.join(', ')}, and invoice or payer. It has ${table.headings.slice(0, 20).map(quote).join(', ')}.`,
    );
  const twice = fields.find((field, i) => field && fields.indexOf(field) !== i);
  if (twice) throw refuseFile(`More than one column could be the ${twice}. Keep one.`, table.headerRow);
  for (const heading of table.headings.filter((each, i) => each && !fields[i]))
    findings.warn('column-ignored', 'A column was ignored.', { file: file.name, message: quote(heading) });

  const at = (field: Field): number | undefined => (fields.includes(field) ? fields.indexOf(field) : undefined);
  const habits = new Habits(table, options);
  await habits.survey((cells, attempt) =>
    [() => habits.amount(cells[at('amount')!]), () => habits.day(cells[at('date')!])].forEach(attempt),
  );
  const reader = new CellReader(file.name, table, habits, findings);
  const entries: PlacedEntry[] = [];
  for await (const { first, rows } of table.body()) {
    for (const [i, cells] of rows.entries()) {
      reader.start(first + i, cells);
      const entry =
        cells.some(textOf) && !reader.hasSlipped(fields.findLastIndex(Boolean)) ? readRow(reader, at) : undefined;
      reader.finish();
      const sign = currencySignOf(textOf(cells[at('amount')!]));
      if (entry)
        entries.push({
          entry,
          sign,
          place: reader.place(),
          source: { name: file.name, sha256: file.sha256, row: reader.row },
        });
    }
    if (entries.length > MAX_ENTRIES) throw refuseFile(`Import at most ${plural(MAX_ENTRIES, 'row')} at once.`);
  }
  if (entries.length === 0 && findings.faultCount === 0) throw refuseFile('It holds no entry.');
  return entries;
}

function readRow(reader: CellReader, at: (field: Field) => number | undefined): Entry | undefined {
  const text = (field: Field): string | undefined => textOf(reader.cells[at(field) ?? -1]) || undefined;
  for (const field of ['date', 'reference'] as const) {
    if (!text(field))
      reader.fault(at(field), 'It is blank. Fill it in, so that the same line is known if it comes again.');
  }
  const stated = {
    type:
      text('type')
        ?.toLowerCase()
        .replace(/^write ?off$/, 'write-off') ?? 'payment',
    date: reader.day(at('date')),
    amount: reader.amount(at('amount')!)?.toString(),
    currency: text('currency'),
    payer: text('payer'),
    documents: text('documents')
      ?.split(/[;|+\s]+|,\s/)
      .filter(Boolean),
    reference: reader.identifier(at('reference')),
    reason: text('reason'),
  };
  const checked = checkInput(entryInput, stated);
  if ('value' in checked) return reader.failed ? undefined : checked.value;
  for (const { term = '', message } of checked.faults) reader.fault(at(term.split('.')[0] as Field), message);
  return undefined;
}

export function signClashes({ sign }: PlacedEntry, { currency }: Settlement): string | undefined {
  return sign && !signFits(sign, currency)
    ? `The amount is in ${sign}, but the entry is in ${currency}, and no exchange rate is assumed. Correct one of them.`
    : undefined;
}
