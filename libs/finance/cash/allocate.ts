import { magnitude, type Money, Refusal, sum } from '#core';
import { nameOf, type OpenDocument } from './documents.js';

export type EntryType = 'payment' | 'refund' | 'offset' | 'write-off';

/** A document that an entry names, with the amount that it states for it, without a sign. */
export interface Named {
  document: OpenDocument;
  stated?: Money;
}

/** Signed like its document. Without a document, it is on account. */
export interface Allocation {
  document?: OpenDocument;
  amount: Money;
  /** The part of it that documents of the other sign meet, and not cash. */
  offset?: Money;
}

const refuse = (message: string): Refusal => new Refusal('invalid-entry', message);
const least = (a: Money, b: Money): Money => (a < b ? a : b);
const signedLike = ({ balance }: OpenDocument, amount: Money): Money => (balance < 0n ? -amount : amount);
const statedOf = (named: readonly Named[]): Money => sum(named.map(({ stated = 0n }) => stated));
const roomIn = (named: readonly Named[]): Money =>
  sum(named.map(({ document, stated }) => stated ?? magnitude(document.balance)));

/** Shares one entry's amount among its documents. Amounts that come in have no sign. */
export class Allocator {
  constructor(
    private readonly type: EntryType,
    private readonly onAccount: Money,
    private readonly show: (amount: Money) => string,
  ) {}

  allocate(named: readonly Named[], wanted: Money | undefined): Allocation[] {
    for (const { document, stated = 0n } of named) {
      const open = magnitude(document.balance);
      if (stated > open)
        throw refuse(`${nameOf(document)} has only ${this.show(open)} open. Give that or less for it.`);
    }
    const invoices = named.filter(({ document }) => document.isInvoice);
    const credits = named.filter(({ document }) => !document.isInvoice);
    if (this.type === 'offset') return this.offset(invoices, credits, wanted);
    if (this.type === 'payment') return this.remit(invoices, credits, wanted);
    if (named.length === 0) return [{ amount: -this.upTo(this.onAccount, wanted) }];
    if (this.type === 'refund') return this.remit(credits, invoices, wanted);
    return this.spread(this.upTo(roomIn(named), wanted), named);
  }

  /** Cash for some documents, less those of the other sign, which are used as far as they can be. */
  private remit(paid: readonly Named[], less: readonly Named[], wanted: Money | undefined): Allocation[] {
    const room = roomIn(paid);
    const deducted = least(room, roomIn(less));
    if (less.length > 0 && (statedOf(less) > room || (wanted === undefined && deducted === room))) {
      const other = this.type === 'payment' ? 'refund' : 'payment';
      throw refuse(
        `${this.show(roomIn(less))} is taken off ${this.show(room)}, which leaves nothing to pay. Record an offset or a ${other}.`,
      );
    }
    // Money that has arrived is not refused: what no invoice takes is kept on account.
    const cash = this.type === 'payment' && wanted !== undefined ? wanted : this.upTo(room - deducted, wanted);
    if (cash + deducted < statedOf(paid))
      throw refuse(
        `The documents' amounts come to ${this.show(statedOf(paid) - deducted)}, but the ${this.type} is of ${this.show(cash)}. Correct one of them.`,
      );
    const applied = least(cash + deducted, room);
    let toOffset = deducted;
    const parts = this.spread(applied, paid).map((part) => {
      const offset = least(toOffset, magnitude(part.amount));
      toOffset -= offset;
      return { ...part, offset: signedLike(part.document!, offset) };
    });
    const deductions = this.spread(deducted, less).map((part) => ({ ...part, offset: part.amount }));
    return [...parts, ...deductions, { amount: cash + deducted - applied }];
  }

  private offset(invoices: readonly Named[], credits: readonly Named[], wanted: Money | undefined): Allocation[] {
    if (invoices.length === 0)
      throw refuse(
        'An offset needs an invoice. Name it, with the credit notes, or alone to use money held on account.',
      );
    const amount = this.upTo(least(roomIn(invoices), credits.length > 0 ? roomIn(credits) : this.onAccount), wanted);
    const against = credits.length > 0 ? this.spread(amount, credits) : [{ amount: -amount }];
    return [...this.spread(amount, invoices), ...against];
  }

  private upTo(most: Money, wanted = most): Money {
    if (most === 0n) throw refuse(`Nothing is open for this ${this.type}. See retro open-items.`);
    if (wanted > most) throw refuse(`Only ${this.show(most)} is open for this ${this.type}. Give that or less.`);
    return wanted;
  }

  /** Each document gets what is stated for it, and the others take the rest in order. */
  private spread(amount: Money, named: readonly Named[]): Allocation[] {
    let left = amount - statedOf(named);
    if (left < 0n)
      throw refuse(
        `The documents' amounts come to ${this.show(statedOf(named))}, but the ${this.type} is of ${this.show(amount)}. Correct one of them.`,
      );
    return named.map(({ document, stated }) => {
      const part = stated ?? least(left, magnitude(document.balance));
      if (stated === undefined) left -= part;
      return { document, amount: signedLike(document, part) };
    });
  }
}
