import { Accounts } from '#book/settings';
import type { Sql } from '#platform/database';
import { NOW } from '#platform/event-store';
import { Currency, type Money } from '#core';
import { Documents, type Reference } from './documents.js';
import { DOCUMENTS } from './old-documents.js';
import { lastEntry, type Settlement } from './settlement.js';

/** What the entries in hand can touch, kept up to date as each is decided. */
export class CashBook {
  /** The accounts that have had a document. */
  readonly payers = new Set<string>();
  private readonly onAccounts = new Map<string, Money>();
  private readonly byKey = new Map<string, Settlement[]>();
  private readonly reversed = new Set<number>();
  last = 0;

  private constructor(
    readonly accounts: Accounts,
    readonly documents: Documents,
  ) {}

  static async load(
    sql: Sql,
    documents: readonly Reference[],
    references: readonly string[],
    dates: readonly string[],
  ): Promise<CashBook> {
    const accounts = await Accounts.read({ sql, position: NOW });
    const book = new CashBook(accounts, await Documents.load(sql, accounts, documents));
    for (const { payer } of await sql.rows<{ payer: string }>(`SELECT DISTINCT payer FROM ${DOCUMENTS} d`))
      book.payers.add(accounts.of(payer));
    const held = await sql.rows<{ payer: string; currency: string; amount: string }>(
      'SELECT payer, currency, sum(amount) AS amount FROM allocations WHERE document IS NULL GROUP BY 1, 2',
    );
    for (const { payer, currency, amount } of held) book.hold(payer, currency, Currency.of(currency).parse(amount));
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
    book.last = await lastEntry(sql);
    return book;
  }

  /** What we hold of a payer's money that is on no document. */
  onAccount(payer: string, currency: string): Money {
    return this.onAccounts.get(`${currency} ${this.accounts.of(payer)}`) ?? 0n;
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
      if (document) this.documents.get(document).balance -= money;
      else this.hold(payer, currency, money);
    }
    this.last = settlement.number;
    this.remember(settlement);
  }

  private hold(payer: string, currency: string, amount: Money): void {
    this.onAccounts.set(`${currency} ${this.accounts.of(payer)}`, this.onAccount(payer, currency) + amount);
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
