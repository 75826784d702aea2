import { z } from 'zod';
import { addMonths, type Day } from '#calendar';
import type { Settlement } from '#cash';
import { groupBy } from '#collections';
import { contractOf } from '#contracts';
import { EVENT_COLUMNS, parsed, readStream, type RecordedEvent, type StoredEvent, type View } from '#event-store';
import { dayText, moneyText } from '#intake';
import type { Issued } from '#invoicing';
import { Currency, sum } from '#money';
import { foldSettings, type Settings, SETTINGS_STREAM } from '#settings';
import { type Control, JOURNAL_STREAM, MonthClosed } from './journal-events.js';

export const journalEntrySchema = z.object({
  entry: z.number().describe('The position of its event in the log'),
  date: dayText.describe('The day on which it is posted'),
  documentDate: dayText.describe('Earlier than that where its own month was closed'),
  code: z.string(),
  description: z.string(),
  payer: z.string(),
  contract: z.string().optional(),
  debit: z.string(),
  credit: z.string(),
  amount: moneyText,
  currency: z.string(),
});
export type JournalEntry = z.output<typeof journalEntrySchema>;

/** `amount` raises what the payer owes, against the account `other`. */
type Movement = Pick<
  JournalEntry,
  'documentDate' | 'code' | 'description' | 'payer' | 'contract' | 'amount' | 'currency'
> & { other: string };

function ofDocument(event: RecordedEvent<Issued>, accounts: Settings): Movement {
  const { number, type, kind, side, payer, amount, currency, issued, adjustment } = event.data;
  const contract = contractOf(event);
  const other = side
    ? accounts[`${side}Account`]
    : kind === 'retro'
      ? accounts.retroAccount
      : accounts.deductibleAccount;
  const description = `${type === 'invoice' ? 'Invoice' : 'Credit note'} ${number}, ${contract}, adjustment ${adjustment}`;
  return { documentDate: issued, code: `D${number}`, description, payer, contract, amount, currency, other };
}

function ofSettlement({ data }: RecordedEvent<Settlement>, accounts: Settings): Movement {
  const { number, type, reverses, payer, currency, date, reference } = data;
  const other = (reverses?.type ?? type) === 'write-off' ? accounts.writeOffAccount : accounts.bankAccount;
  const what = reverses
    ? `Reversal of ${reverses.type} C${reverses.number}`
    : type.charAt(0).toUpperCase() + type.slice(1);
  const amount = data.amount.startsWith('-') ? data.amount.slice(1) : `-${data.amount}`;
  return {
    documentDate: date,
    code: `C${number}`,
    description: [what, reference].filter(Boolean).join(', '),
    payer,
    amount,
    currency,
    other,
  };
}

/**
 * The entries of the events after a position. Each takes the accounts and the closed months as they stood when it was
 * recorded, so an entry never changes. Deposits are billed elsewhere, and an offset moves nothing.
 */
export async function readJournal(view: View, after: number): Promise<JournalEntry[]> {
  const [changes, closes] = [
    await readStream(view, SETTINGS_STREAM),
    MonthClosed.among(await readStream(view, JOURNAL_STREAM)),
  ];
  const settings = changes.map(({ position }, i) => ({ position, accounts: foldSettings(changes.slice(0, i + 1)) }));
  const rows = await view.sql.rows<StoredEvent>(
    `SELECT ${EVENT_COLUMNS} FROM events JOIN (SELECT position FROM invoices UNION ALL SELECT position FROM settlements WHERE amount <> 0) posted
     USING (position) WHERE position > $1 AND position <= $2 ORDER BY position`,
    [after, view.position],
  );
  const defaults = foldSettings([]);
  return rows.map((row) => {
    const before = ({ position }: { position: number }): boolean => position < row.position;
    const accounts = settings.findLast(before)?.accounts ?? defaults;
    const { other, amount, ...movement } = row.type.endsWith('Issued')
      ? ofDocument(parsed(row), accounts)
      : ofSettlement(parsed(row), accounts);
    const closed = closes.findLast(before)?.data.month;
    const firstOpen: Day = closed ? addMonths(`${closed}-01`, 1) : '';
    const [debit, credit] = amount.startsWith('-')
      ? [other, accounts.receivableAccount]
      : [accounts.receivableAccount, other];
    const date = movement.documentDate < firstOpen ? firstOpen : movement.documentDate;
    return { entry: row.position, date, ...movement, debit, credit, amount: amount.replace('-', '') };
  });
}

export function controlOf(entries: readonly JournalEntry[]): Control {
  const totals = [...groupBy(entries, ({ currency }) => currency)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, some]) => {
      const currency = Currency.of(code);
      const total = currency.format(sum(some.map(({ amount }) => currency.parse(amount))));
      return { currency: code, debits: total, credits: total };
    });
  return { entries: entries.length, totals };
}
