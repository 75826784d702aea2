import { z } from 'zod';
import { dayText, moneyText } from '#book/intake';
import { accountIn, Accounts, ACCOUNTS_STREAM } from '#book/settings';
import type { Day } from '#core';
import { Conditions } from '#platform/database';
import type { KeptTable, View } from '#platform/event-store';
import { DOCUMENTS } from './old-documents.js';

export const openItemSchema = z.object({
  payer: z.string(),
  currency: z.string(),
  number: z.number().nullable().describe('Null for money held on account, and negative for one that was taken over'),
  contract: z.string().nullable(),
  due: dayText.nullable(),
  daysOverdue: z.number().nullable(),
  amount: moneyText.nullable(),
  balance: moneyText,
  dispute: z.string().nullable(),
  oldNumber: z.string().optional().describe('Its number in the system that it was taken over from'),
  prefix: z.string().optional().describe('What is printed before its number'),
});
export type OpenItem = z.output<typeof openItemSchema>;

export const isDebit = ({ balance }: OpenItem): boolean => !balance.startsWith('-');

export interface Which {
  payers?: string[];
  documents?: number[];
}

/** SQL for what is open on a day. Within an account, `rank` puts old documents first, then ours, then cash on account. */
export async function openItemsSql(view: View, asOf: Day, where: Conditions, which: Which): Promise<string> {
  const accounts = await Accounts.read(view);
  const position = where.bind(view.position);
  const day = `${where.bind(asOf)}::date`;
  const names = `${where.bind(which.payers?.flatMap((payer) => accounts.namesOf(payer)))}::text[]`;
  const numbers = `${where.bind(which.documents)}::int[]`;
  const merges = where.bind(accounts.json);
  const ofPayers = (column: string): string => `(${names} IS NULL OR ${column} = ANY(${names}))`;
  // Cash for a document that was not yet issued on the day was, on that day, on account.
  return `
    WITH documents AS (SELECT * FROM ${DOCUMENTS} d WHERE position <= ${position} AND issued <= ${day} AND ${ofPayers('payer')}
                       AND (${numbers} IS NULL OR number = ANY(${numbers}))),
    cash AS (SELECT ${accountIn('a.payer', merges)} AS payer, a.currency, d.number, sum(a.amount) AS settled
             FROM allocations a LEFT JOIN documents d ON d.number = a.document
             WHERE a.position <= ${position} AND a.date <= ${day} AND ${ofPayers('a.payer')} AND (${numbers} IS NULL OR d.number IS NOT NULL)
             GROUP BY 1, 2, 3)
    SELECT *, CASE WHEN number < 0 THEN -number ELSE 2147483648 + coalesce(number, 2147483648) END AS rank FROM (
      SELECT ${accountIn('d.payer', merges)} AS payer, d.currency, number, contract, due, greatest(${day} - due, 0) AS "daysOverdue",
             amount, amount - coalesce(settled, 0) AS balance,
             (SELECT reason FROM disputes x WHERE document = number AND x.position <= ${position} ORDER BY x.position DESC LIMIT 1) AS dispute,
             old_number AS "oldNumber", prefix
      FROM documents d LEFT JOIN (SELECT number, sum(settled) AS settled FROM cash GROUP BY 1) paid USING (number)
      UNION ALL SELECT payer, currency, NULL, NULL, NULL, NULL, NULL, -settled, NULL, NULL, NULL FROM cash WHERE number IS NULL) items
    WHERE balance <> 0`;
}

export function showOpenItem({ rank, oldNumber, prefix, ...item }: OpenItem & { rank?: number }): OpenItem {
  return { ...item, oldNumber: oldNumber ?? undefined, prefix: prefix ?? undefined };
}

export async function readOpenItems(view: View, day: Day, { payer }: { payer?: string } = {}): Promise<OpenItem[]> {
  const where = new Conditions();
  const query = await openItemsSql(view, day, where, { payers: payer === undefined ? undefined : [payer] });
  return (await view.sql.rows<OpenItem>(`${query} ORDER BY payer, currency, rank`, where.parameters)).map(showOpenItem);
}

/** The accounts whose open items may have changed after a position. A merge may change any. */
export async function accountsTouched(view: View, since: number): Promise<string[] | undefined> {
  if (await view.sql.first('SELECT FROM events WHERE stream = $1 AND position > $2', [ACCOUNTS_STREAM, since]))
    return undefined;
  const accounts = await Accounts.read(view);
  const rows = await view.sql.rows<{ payer: string }>(
    `SELECT payer FROM ${DOCUMENTS} d WHERE position > $1 UNION SELECT payer FROM allocations WHERE position > $1
     UNION SELECT payer FROM disputes x JOIN ${DOCUMENTS} d ON d.number = x.document WHERE x.position > $1`,
    [since],
  );
  return [...new Set(rows.map(({ payer }) => accounts.of(payer)))];
}

export const keptOpenItems: KeptTable = {
  table: 'kept_open_items',
  key: 'payer',
  rows: (view, day, where, payers) => openItemsSql(view, day, where, { payers }),
  touched: accountsTouched,
  totals: {
    by: 'currency',
    sums: {
      documents: '(number IS NOT NULL)::int',
      owedToUs: 'greatest(balance, 0)',
      overdue: 'CASE WHEN "daysOverdue" > 0 THEN greatest(balance, 0) ELSE 0 END',
      owedByUs: 'greatest(-balance, 0)',
    },
  },
};
