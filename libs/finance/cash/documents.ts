import type { Accounts } from '#book/settings';
import { Currency, type Day, groupBy, type Money, Refusal } from '#core';
import type { Sql } from '#platform/database';
import { DOCUMENTS } from './old-documents.js';

export interface OpenDocument {
  number: number;
  oldNumber: string | null;
  prefix: string | null;
  /** The name that it is stored under. */
  party: string;
  /** The account that this name belongs to. */
  payer: string;
  currency: string;
  isInvoice: boolean;
  issued: Day;
  amount: Money;
  /** Signed like the document. */
  balance: Money;
  replacedBy: number | null;
  isWithdrawn: boolean;
}

/** How a person names a document: 17, RL-17, an old number, or old:17 and new:17 where both exist. */
export type Reference = string | number;

function parse(reference: Reference): { text: string; series?: string } {
  const [, series, text = ''] = /^(?:(old|new):\s*)?(.*)$/i.exec(String(reference))!;
  return { text, series: series?.toLowerCase() };
}

/** A spreadsheet drops leading zeros, and a bank changes case. */
function keyOf(text: string): string {
  return text.toUpperCase().replace(/^0+(?=\d+$)/, '');
}

/** A prefix may end in digits, so any run of last digits after it could be the number. */
function endingsOf(text: string): number[] {
  const digits = /^[a-z].*?(\d{1,10})$/i.exec(text)?.[1] ?? '';
  return Array.from(digits, (_, i) => Number(digits.slice(i)));
}

export function nameOf({ number, oldNumber }: Pick<OpenDocument, 'number' | 'oldNumber'>): string {
  return `No. ${oldNumber ?? number}`;
}

/** The documents that some references could mean, with those that have replaced them. */
export class Documents {
  private readonly byNumber: Map<number, OpenDocument>;
  private readonly byOldNumber: Map<string, OpenDocument[]>;

  private constructor(all: OpenDocument[]) {
    this.byNumber = new Map(all.map((each) => [each.number, each]));
    const old = all.filter(({ oldNumber }) => oldNumber !== null);
    this.byOldNumber = groupBy(old, ({ oldNumber }) => keyOf(oldNumber!));
  }

  static async load(sql: Sql, accounts: Accounts, references: readonly Reference[]): Promise<Documents> {
    const texts = references.map((reference) => parse(reference).text);
    const numbers = texts.flatMap((text) => [Number(text), ...endingsOf(text)]);
    const old = await sql.rows<{ number: number; old_number: string }>(
      'SELECT number, old_number FROM old_documents WHERE cancels IS NULL',
    );
    const keys = new Set(texts.map(keyOf));
    const wanted = [
      ...new Set(numbers.filter((number) => Number.isInteger(number) && Math.abs(number) < 2 ** 31)),
      ...old.filter((each) => keys.has(keyOf(each.old_number))).map(({ number }) => number),
    ];
    const rows = await sql.rows<
      Omit<OpenDocument, 'amount' | 'balance' | 'payer'> & { amount: string; balance: string }
    >(
      `WITH RECURSIVE wanted (number) AS (
         SELECT unnest($1::int[]) UNION SELECT i.number FROM invoices i JOIN wanted ON i.replaces = wanted.number)
       SELECT number, old_number AS "oldNumber", prefix, payer AS party, currency, amount, amount > 0 AS "isInvoice", issued,
              amount - coalesce((SELECT sum(amount) FROM allocations WHERE document = d.number), 0) AS balance,
              (SELECT number FROM invoices WHERE replaces = d.number) AS "replacedBy",
              cancels IS NOT NULL OR EXISTS (SELECT FROM old_documents WHERE cancels = d.number) AS "isWithdrawn"
       FROM ${DOCUMENTS} d WHERE number = ANY(ARRAY(SELECT number FROM wanted))`,
      [wanted],
    );
    return new Documents(
      rows.map((row) => ({
        ...row,
        payer: accounts.of(row.party),
        amount: Currency.of(row.currency).parse(row.amount),
        balance: Currency.of(row.currency).parse(row.balance),
      })),
    );
  }

  get(number: number): OpenDocument {
    return this.byNumber.get(number)!;
  }

  has(reference: Reference): boolean {
    return this.candidates(reference).length > 0;
  }

  /** The document that stands in its place today. */
  latest(document: OpenDocument): OpenDocument {
    return document.replacedBy === null ? document : this.latest(this.get(document.replacedBy));
  }

  /** Where a reference fits several, each test narrows them in turn. It never guesses. */
  find(reference: Reference, ...tests: ((document: OpenDocument) => boolean)[]): OpenDocument {
    let found = this.candidates(reference);
    for (const test of tests) if (found.some(test)) found = found.filter(test);
    if (found.length === 1) return found[0]!;
    if (found.length === 0)
      throw new Refusal(
        'invalid-entry',
        `There is no document ${reference}. List the open ones with retro open-items.`,
      );
    const old = found.filter(({ oldNumber }) => oldNumber !== null);
    const choices = found.map(({ number, oldNumber, payer, isInvoice }) => {
      const oldName = old.length === 1 ? `old:${oldNumber}` : number;
      return `${oldNumber === null ? `new:${number}` : oldName} for the ${isInvoice ? 'invoice' : 'credit note'} to ${payer}`;
    });
    throw new Refusal(
      'invalid-entry',
      `Several documents have the number ${reference}. Write ${choices.join(', or ')}.`,
    );
  }

  private candidates(reference: Reference): OpenDocument[] {
    const { text, series } = parse(reference);
    const withPrefix = endingsOf(text)
      .map((number) => this.byNumber.get(number))
      .find((each) => each?.prefix && keyOf(each.prefix + each.number) === keyOf(text));
    const ours = series === 'old' ? undefined : (this.byNumber.get(Number(text)) ?? withPrefix);
    const named = series === 'new' ? [] : (this.byOldNumber.get(keyOf(text)) ?? []);
    const standing = named.filter(({ isWithdrawn }) => !isWithdrawn);
    // One that was withdrawn is meant only if nothing else can be, as when an old bank file comes again.
    const old = standing.length > 0 || ours ? standing : named.slice(0, 1);
    return ours ? [ours, ...old] : old;
  }
}
