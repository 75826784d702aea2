import type { Sql } from '#platform/database';
import { Currency, type Money } from '#core';
import type { Settlement } from './settlement.js';

export interface OpenDocument {
  number: number;
  payer: string;
  currency: string;
  isInvoice: boolean;
  /** Signed like the document. */
  balance: Money;
}

/** What the entries in hand can touch, kept up to date as each is decided. */
export class CashBook {
  readonly documents = new Map<number, OpenDocument>();
  readonly payers = new Set<string>();
  private readonly onAccounts = new Map<string, Money>();
  private readonly byKey = new Map<string, Settlement[]>();
  private readonly reversed = new Set<number>();
  last = 0;

  static async load(
    sql: Sql,
    numbers: readonly number[],
    references: readonly string[],
    dates: readonly string[],
  ): Promise<CashBook> {
    const book = new CashBook();
    const documents = await sql.rows<Omit<OpenDocument, 'balance'> & { balance: string }>(
      `SELECT number, payer, currency, amount > 0 AS "isInvoice",
              amount - coalesce((SELECT sum(amount) FROM allocations WHERE document = number), 0) AS balance
       FROM invoices WHERE number = ANY($1)`,
      [numbers],
    );
    for (const each of documents)
      book.documents.set(each.number, { ...each, balance: Currency.of(each.currency).parse(each.balance) });
    for (const { payer } of await sql.rows<{ payer: string }>('SELECT DISTINCT payer FROM invoices'))
      book.payers.add(payer);
    const held = await sql.rows<{ payer: string; currency: string; amount: string }>(
      'SELECT payer, currency, sum(amount) AS amount FROM allocations WHERE document IS NULL GROUP BY 1, 2',
    );
    for (const { payer, currency, amount } of held)
      book.onAccounts.set(`${currency} ${payer}`, Currency.of(currency).parse(amount));
    const earlier = await sql.rows<{ data: string; reversed: boolean }>(
      `SELECT e.data, EXISTS (SELECT FROM settlements r WHERE r.reverses = s.number) AS reversed
       FROM settlements s JOIN events e USING (position) WHERE reference = ANY($1) OR (reference IS NULL AND date = ANY($2))`,
      [references, dates],
    );
    for (const { data, reversed } of earlier) {
      const settlement = JSON.parse(data) as Settlement;
      book.remember(settlement);
      if (reversed) book.reversed.add(settlement.number);
    }
    book.last = (await sql.first<{ last: number | null }>('SELECT max(number) AS last FROM settlements'))!.last ?? 0;
    return book;
  }

  /** What we hold of a payer's money that is on no document. */
  onAccount(payer: string, currency: string): Money {
    return this.onAccounts.get(`${currency} ${payer}`) ?? 0n;
  }

  /** The entries with the same reference, or without one and on the same day. */
  like(entry: Pick<Settlement, 'reference' | 'date'>): Settlement[] {
    return this.byKey.get(keyOf(entry)) ?? [];
  }

  isReversed({ number }: Settlement): boolean {
    return this.reversed.has(number);
  }

  enter(settlement: Settlement): void {
    const { payer, currency, allocations } = settlement;
    for (const { document, amount } of allocations) {
      const money = Currency.of(currency).parse(amount);
      if (document) this.documents.get(document)!.balance -= money;
      else this.onAccounts.set(`${currency} ${payer}`, this.onAccount(payer, currency) + money);
    }
    this.last = settlement.number;
    this.remember(settlement);
  }

  private remember(settlement: Settlement): void {
    const key = keyOf(settlement);
    const alike = this.byKey.get(key);
    if (alike) alike.push(settlement);
    else this.byKey.set(key, [settlement]);
  }
}

function keyOf({ reference, date }: Pick<Settlement, 'reference' | 'date'>): string {
  return reference === undefined ? `on ${date}` : `as ${reference}`;
}
