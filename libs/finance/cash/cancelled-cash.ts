import { magnitude, type Money } from '#core';

/** What people have entered on a document, signed like it. */
export interface Settled {
  /** Payments and refunds. */
  cash: Money;
  offset: Money;
  writtenOff: Money;
}

export interface Link {
  number: number;
  party: string;
  amount: Money;
  entered: Settled;
  /** The document that cancels it. */
  cancellation?: Link;
}

/** What the automatic entries on one document should add up to. */
export interface Target {
  link: Link;
  transferred: Money;
  writtenOff: Money;
}

const NOTHING: Settled = { cash: 0n, offset: 0n, writtenOff: 0n };

const totalOf = ({ cash, offset, writtenOff }: Settled): Money => cash + offset + writtenOff;

function added(a: Settled, b: Settled): Settled {
  return { cash: a.cash + b.cash, offset: a.offset + b.offset, writtenOff: a.writtenOff + b.writtenOff };
}

/** An offset used one payer's own credit, so it does not go to another. */
function whatFollows(held: Settled, from: Link, to: Link | undefined): Settled {
  if (!to) return NOTHING;
  return to.party === from.party ? held : { ...held, offset: 0n };
}

/**
 * Takes a document and those that replaced it, in order. Each that is cancelled is set against its cancellation, and
 * what had settled it moves on to its replacement. What cannot move stays open on the cancellation, in the payer's
 * favour, except a write-off, which is written back.
 */
export function targetsOf(chain: readonly Link[]): Target[] {
  const targets: Target[] = [];
  let brought = NOTHING;
  for (const [i, link] of chain.entries()) {
    const { amount, entered, cancellation } = link;
    if (!cancellation) return [...targets, { link, transferred: totalOf(brought), writtenOff: 0n }];
    const held = added(brought, entered);
    const next = chain[i + 1];
    brought = whatFollows(held, link, next);
    const writtenBack = next ? 0n : held.writtenOff;
    const stays = totalOf(held) - totalOf(brought) - writtenBack;
    // If that was refunded and the payment then bounced, the cancelled document is owed again by so much.
    const used = -totalOf(cancellation.entered);
    const owedAgain = magnitude(used) > magnitude(stays) ? used - stays : 0n;
    targets.push(
      { link, transferred: amount - totalOf(entered) - owedAgain, writtenOff: 0n },
      { link: cancellation, transferred: stays + owedAgain + writtenBack - amount, writtenOff: -writtenBack },
    );
  }
  return targets;
}
