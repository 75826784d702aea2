import { z } from 'zod';
import { addMonths, Currency, type Day, groupBy, negated, sum } from '#core';
import { DOCUMENTS, type OldDocument, type Settlement } from '#finance/cash';
import { contractOf } from '#book/contracts';
import {
  EVENT_COLUMNS,
  parsed,
  readStream,
  type RecordedEvent,
  type StoredEvent,
  type View,
} from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { type Issued, labelOf } from '#finance/invoicing';
import { foldSettings, type Settings, SETTINGS_STREAM } from '#book/settings';
import { closedThroughIn, type Control, JOURNAL_STREAM } from './journal-events.js';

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

function accountOf({ kind, side }: Issued, accounts: Settings): string {
  if (side) return accounts[`${side}Account`];
  if (kind === 'custom') return accounts.customAccount;
  return kind === 'retro' ? accounts.retroAccount : accounts.deductibleAccount;
}

function ofDocument(event: RecordedEvent<Issued>, accounts: Settings): Movement {
  const { number, type, payer, amount, currency, issued, adjustment, cancels } = event.data;
  const contract = contractOf(event);
  const other = accountOf(event.data, accounts);
  const what = cancels ? `cancels D${cancels}` : `adjustment ${adjustment}`;
  const description = `${type === 'invoice' ? 'Invoice' : 'Credit note'} ${labelOf(event.data)}, ${contract}, ${what}`;
  return { documentDate: issued, code: `D${number}`, description, payer, contract, amount, currency, other };
}

/** Its revenue was posted by the old system, so only the balance comes in, on the day that it was taken over. */
function ofOldDocument({ data, effective }: RecordedEvent<OldDocument>, accounts: Settings): Movement {
  const { number, oldNumber, payer, contract, amount, currency, cancels } = data;
  const description = `Open item ${oldNumber} ${cancels ? 'withdrawn' : 'taken over'}`;
  const other = accounts.openingAccount;
  return { documentDate: effective, code: `O${-number}`, description, payer, contract, amount, currency, other };
}

function movementOf(row: StoredEvent, accounts: Settings): Movement {
  if (row.type.endsWith('Issued')) return ofDocument(parsed(row), accounts);
  return row.type.startsWith('OpenItem') ? ofOldDocument(parsed(row), accounts) : ofSettlement(parsed(row), accounts);
}

function ofSettlement({ data }: RecordedEvent<Settlement>, accounts: Settings): Movement {
  const { number, type, reverses, payer, currency, date, reference } = data;
  const other = (reverses?.type ?? type) === 'write-off' ? accounts.writeOffAccount : accounts.bankAccount;
  const what = reverses
    ? `Reversal of ${reverses.type} C${reverses.number}`
    : type.charAt(0).toUpperCase() + type.slice(1);
  const amount = negated(data.amount);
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
  const changes = await readStream(view, SETTINGS_STREAM);
  const steps = await readStream(view, JOURNAL_STREAM);
  const closes = steps.map(({ position }, i) => ({ position, month: closedThroughIn(steps.slice(0, i + 1)) }));
  const settings = changes.map(({ position }, i) => ({ position, accounts: foldSettings(changes.slice(0, i + 1)) }));
  const rows = await view.sql.rows<StoredEvent>(
    `SELECT ${EVENT_COLUMNS} FROM events JOIN (SELECT position FROM ${DOCUMENTS} d UNION ALL SELECT position FROM settlements WHERE amount <> 0) posted
     USING (position) WHERE position > $1 AND position <= $2 ORDER BY position`,
    [after, view.position],
  );
  const defaults = foldSettings([]);
  const accountsBefore = (position: number): Settings =>
    settings.findLast((each) => each.position < position)?.accounts ?? defaults;
  const post = (position: number, receivable: string, { other, amount, ...movement }: Movement): JournalEntry => {
    const closed = closes.findLast((each) => each.position < position)?.month;
    const firstOpen: Day = closed ? addMonths(`${closed}-01`, 1) : '';
    const lowers = amount.startsWith('-');
    const debit = lowers ? other : receivable;
    const credit = lowers ? receivable : other;
    const date = movement.documentDate < firstOpen ? firstOpen : movement.documentDate;
    return { entry: position, date, ...movement, debit, credit, amount: amount.replace('-', '') };
  };

  const entries = rows.map((row) => {
    const accounts = accountsBefore(row.position);
    return post(row.position, accounts.receivableAccount, movementOf(row, accounts));
  });
  for (const change of changes.filter(({ position }) => position > after)) {
    const from = accountsBefore(change.position).receivableAccount;
    const to = accountsBefore(change.position + 1).receivableAccount;
    if (from !== to)
      for (const transfer of await transfers(view, change, from)) entries.push(post(change.position, to, transfer));
  }
  // A general ledger that has the old balances already names the receivable account for them, and gets no entry.
  return entries.filter(({ debit, credit }) => debit !== credit).sort((a, b) => a.entry - b.entry);
}

/** A new receivable account takes over the balance, as later cash is posted to it. */
async function transfers({ sql }: View, { position, effective }: RecordedEvent, other: string): Promise<Movement[]> {
  const balances = await sql.rows<{ currency: string; amount: string }>(
    `SELECT currency, sum(amount) AS amount FROM (
       SELECT position, currency, amount FROM ${DOCUMENTS} d UNION ALL SELECT position, currency, -amount FROM settlements) posted
     WHERE position < $1 GROUP BY currency HAVING sum(amount) <> 0 ORDER BY currency`,
    [position],
  );
  return balances.map((balance) => ({
    ...balance,
    documentDate: effective,
    code: `T${position}`,
    description: 'Balance moved to a new account',
    payer: 'All payers',
    other,
  }));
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
