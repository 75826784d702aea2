import {
  type CellReader,
  type ColumnsOf,
  readRecords,
  type FileOptions,
  type RecordKind,
  type Records,
  type RowSource,
} from '#book/intake';
import { checkInput, type Day, type Findings, line, quote, type Ratio } from '#core';
import { currencySignOf, type Source, textOf } from '#platform/tables';
import { currencySchema } from '#rules/rating';
import { isTotalRow } from './total-row.js';

const NUMBER = '(?:no|nr|num|number|id|ref|reference)';
const DOCUMENT = '(?:invoice|inv|document|doc|item|transaction)';

const HEADINGS = {
  number: new RegExp(`^(?:(?:old)?${DOCUMENT}${NUMBER}?|(?:old)?(?:no|num|number))$`),
  payer: /^(?:payer|counterparty|customer|client|debtor|insured|account)(?:name)?$/,
  contract: new RegExp(`^(?:contract|policy|treaty)${NUMBER}?$`),
  type: new RegExp(`^${DOCUMENT}?type$`),
  currency: /^(?:currency|ccy|cur)(?:code)?$/,
  issued: new RegExp(`^(?:issued(?:on)?|(?:${DOCUMENT}|issue)?date|dateissued)$`),
  due: /^(?:due(?:date|on)?|datedue)$/,
  balance:
    /^(?:(?:open|outstanding|unpaid|remaining)(?:amount|balance)?|balance(?:due|outstanding)?|amount(?:due|open|outstanding|unpaid))$/,
  amount: new RegExp(`^(?:(?:original|${DOCUMENT})?(?:amount|total))$`),
  paid: /^(?:paid|amountpaid|paidamount|paidtodate|received|amountreceived|payments)$/,
};
type Field = keyof typeof HEADINGS;

const INVOICE = /^(?:inv(?:oice)?|debit(?: ?(?:note|memo))?|dn|dr|bill)$/i;
const CREDIT = /^(?:credit(?:[ -]?(?:note|memo))?|cn|cm|cr)$/i;

export interface ReadItem {
  oldNumber: string;
  payer?: string;
  contract?: string;
  currency?: string;
  /** What is unpaid. Positive means that the payer pays us. */
  amount: Ratio;
  /** A currency sign on the amount. */
  sign?: string;
  issued?: Day;
  due?: Day;
  source: RowSource;
}

/** A credit note is often listed without a sign, so its type decides. */
function readUnpaid(reader: CellReader, at: ColumnsOf<Field>, type: string | undefined): Ratio | undefined {
  const column = at.balance ?? at.amount!;
  let amount = reader.amount(column);
  if (!amount) return reader.failed ? undefined : reader.fault(column, 'It is blank. Give what is unpaid, or 0.');
  const paid = at.balance === undefined && at.paid !== undefined ? reader.amount(at.paid) : undefined;
  if (paid && paid.sign * amount.sign < 0)
    return reader.fault(at.paid, 'Its sign is not that of the amount. Give what is unpaid in a column called balance.');
  const wasNegative = amount.sign < 0;
  if (paid) amount = amount.minus(paid);
  if (type === undefined) return amount;
  if (CREDIT.test(type)) return wasNegative ? amount : amount.negated();
  if (!INVOICE.test(type))
    return reader.fault(at.type, `${quote(type)} is neither invoice nor credit note. Write one of those.`);
  if (amount.sign < 0)
    return reader.fault(column, 'An invoice has a negative balance. If it is a credit, say so in its type.');
  return amount;
}

function readRow(reader: CellReader, at: ColumnsOf<Field>): Omit<ReadItem, 'source'> | undefined {
  const text = (field: Field): string | undefined => textOf(reader.cells[at[field] ?? -1]) || undefined;
  if (isTotalRow(reader, text('issued'), text('due'))) return undefined;
  if (!text('number')) return reader.fault(at.number, 'It is blank. Give the number that the old system used.');
  if (!text('issued') && !text('due'))
    return reader.fault(at.issued ?? at.due, 'It is blank. Give the date or the due date.');
  const checked = (field: Field, schema: typeof currencySchema): string | undefined => {
    const result = checkInput(schema.optional(), text(field));
    return 'value' in result ? result.value : reader.fault(at[field], result.faults[0]!.message);
  };
  return {
    oldNumber: reader.identifier(at.number)!,
    payer: checked('payer', line(300)),
    contract: reader.identifier(at.contract),
    currency: checked('currency', currencySchema),
    amount: readUnpaid(reader, at, text('type'))!,
    sign: currencySignOf(text('balance') ?? text('amount') ?? ''),
    issued: reader.day(at.issued),
    due: reader.day(at.due),
  };
}

const ITEMS: RecordKind<Field, Omit<ReadItem, 'source'>> = {
  noun: 'open item',
  headings: HEADINGS,
  needs: [['number'], ['payer', 'contract'], ['issued', 'due'], ['balance', 'amount']],
  days: ['issued', 'due'],
  numbers: ['balance', 'amount', 'paid'],
  read: readRow,
};

/** Reads tables with one unpaid document a row. What is wrong with them goes into `findings`. */
export function readOldItems(
  sources: readonly Source[],
  options: FileOptions,
  findings: Findings,
): Promise<Records<Omit<ReadItem, 'source'>>> {
  return readRecords(ITEMS, sources, options, findings);
}
