import {
  type CellReader,
  type ColumnsOf,
  type FileOptions,
  readRecords,
  type RecordKind,
  type Records,
  type RowSource,
  signFits,
} from '#book/intake';
import { checkInput, type Findings } from '#core';
import { currencySignOf, type Source, textOf } from '#platform/tables';
import { type Entry, entryInput } from './entry.js';
import { isTotalRow } from './total-row.js';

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

export interface PlacedEntry {
  entry: Entry;
  source?: RowSource;
  /** A currency sign on the amount. */
  sign?: string;
}

function readRow(reader: CellReader, at: ColumnsOf<Field>): PlacedEntry | undefined {
  const text = (field: Field): string | undefined => textOf(reader.cells[at[field] ?? -1]) || undefined;
  if (isTotalRow(reader, text('date'), text('reference'))) return undefined;
  for (const field of ['date', 'reference'] as const) {
    if (!text(field))
      reader.fault(at[field], 'It is blank. Fill it in, so that the same line is known if it comes again.');
  }
  const stated = {
    type:
      text('type')
        ?.toLowerCase()
        .replace(/^write ?off$/, 'write-off') ?? 'payment',
    date: reader.day(at.date),
    amount: reader.amount(at.amount!)?.toString(),
    currency: text('currency'),
    payer: text('payer'),
    // An old number may hold a space, as "INV 1042" does.
    documents: text('documents')
      ?.replace(/\s*=\s*/g, '=')
      .split(/\s*[;|+][;|+\s]*|,\s+|(?<=\d)\s+/)
      .filter(Boolean),
    reference: reader.identifier(at.reference),
    reason: text('reason'),
  };
  const checked = checkInput(entryInput, stated);
  if ('value' in checked) return { entry: checked.value, sign: currencySignOf(text('amount') ?? '') };
  for (const { term = '', message } of checked.faults) reader.fault(at[term.split('.')[0] as Field], message);
  return undefined;
}

const ENTRIES: RecordKind<Field, PlacedEntry> = {
  noun: 'entry',
  headings: HEADINGS,
  needs: [['date'], ['amount'], ['reference'], ['documents', 'payer']],
  days: ['date'],
  numbers: ['amount'],
  read: readRow,
};

/** Reads tables with one cash entry a row. What is wrong with them goes into `findings`. */
export function readEntries(
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
): Promise<Records<PlacedEntry>> {
  return readRecords(ENTRIES, sources, options, findings);
}

export function signClashes(sign: string | undefined, currency: string): string | undefined {
  return sign && !signFits(sign, currency)
    ? `The amount is in ${sign}, but the entry is in ${currency}, and no exchange rate is assumed. Correct one of them.`
    : undefined;
}
