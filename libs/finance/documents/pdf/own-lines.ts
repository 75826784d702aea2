import type { Content } from 'pdfmake/interfaces.js';
import { type Currency, grouped, inBatches, titleOf } from '#core';
import { amounts, type Column, section, words } from '#platform/pdf';
import { type Expression, type Value, valuesOf } from '#rules/expressions';
import { type Evaluated, readsOf, STATUS, type Terms } from '#rules/rating';
import type { Statement } from '../statement.js';
import { capped, MAX_LISTED } from './workings.js';

/** More than this would not fit across the page, and go into a further table. */
const COLUMNS_ACROSS = 5;
const CHARACTERS_IN_ROW = 1000;

/** A long table takes several rows, as no row is cut at the end of a page. */
function inWords(value: NonNullable<Terms['values']>[string]): string[] {
  if (typeof value === 'string') return [grouped(value)];
  const entries = Array.isArray(value) ? value : Object.entries(value);
  const texts = entries.map((entry) =>
    typeof entry === 'string' ? grouped(entry) : `${entry[0]}: ${grouped(entry[1])}`,
  );
  return Array.from(
    inBatches(texts, CHARACTERS_IN_ROW, (text) => text.length),
    (some) => some.join('; '),
  );
}

/** The values and facts that a contract's own lines read, and the lines that the worksheet has no row for. */
function whatIsRead(subject: Statement['subject'], { sheet }: Evaluated): Content[] {
  const { values = {} } = subject.contract.terms;
  const rows = [
    ...Object.entries(values).flatMap(([name, value]) => inWords(value).map((text) => [name, text])),
    ...Object.entries(subject.facts ?? {}).map(([name, value]) => [name, `${grouped(value)}, as reported`]),
    ...sheet.entries
      .filter(({ line }) => line.per !== 'contract' && line.unit !== 'money')
      .map(({ name, line, own }) => [name, `${own!.formula} for each ${line.per}`]),
  ];
  return section('What the lines read', [words('Name', 120), words('Value')], rows);
}

function shown(value: Value, { unit }: Expression, currency: Currency): string {
  if (typeof value === 'string') return value;
  return unit === 'money' ? currency.format(value.scaled(currency.digits)) : value.toString();
}

function eachRow(per: 'claim' | 'occurrence', terms: Terms, { sheet, evaluation, experience }: Evaluated): Content[] {
  const worked = sheet.entries
    .filter(({ line }) => line.per === per)
    .map(({ name, line, label }) => ({ heading: label ?? titleOf(name), line }));
  if (readsOf(terms).names.has('status') && per === 'claim') worked.unshift({ heading: 'Status', line: STATUS });
  const columns = worked.map(({ heading, line }) => ({
    column: line.unit === 'text' ? words(heading, 72) : amounts(heading, 72),
    cell: (row: number): string | undefined => shown(valuesOf(evaluation.column(line))(row), line, sheet.currency),
  }));
  const kept = Object.entries(per === 'claim' ? (terms.columns ?? {}) : {}).map(([name, type]) => ({
    column: type === 'text' ? words(titleOf(name), 72) : amounts(titleOf(name), 72),
    cell: (row: number) => experience.claims[row]!.columns?.[name],
  }));
  return [...inBatches([...kept, ...columns], COLUMNS_ACROSS)].flatMap((across) => {
    const count = experience.count(per);
    const rows = Array.from({ length: Math.min(count, MAX_LISTED) }, (_, row) => [
      per === 'claim' ? experience.claims[row]!.claim : experience.occurrences.ids[row],
      ...across.map(({ cell }) => cell(row)),
    ]);
    const headings: Column[] = [words(titleOf(per)), ...across.map(({ column }) => column)];
    return capped(section(`The lines for each ${per}`, headings, rows), count);
  });
}

/** What a contract's own lines read, and what each claim and each occurrence comes to under them. */
export function ownLines({ subject }: Statement, evaluated: Evaluated): Content[] {
  const { terms } = subject.contract;
  if (!terms.lines || subject.settled !== undefined || subject.instalments) return [];
  return [
    ...whatIsRead(subject, evaluated),
    ...eachRow('claim', terms, evaluated),
    ...eachRow('occurrence', terms, evaluated),
  ];
}
