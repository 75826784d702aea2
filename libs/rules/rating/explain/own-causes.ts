import { allocate, groupBy, magnitude, type Money, Ratio } from '#core';
import { CannotRate } from '../cannot-rate.js';
import { basisAt, exclusionOf } from '../contract.js';
import { amountOf } from '../claims/claim-columns.js';
import type { Claim } from '../claims/occurrences.js';
import { totalOf } from '../rate.js';
import type { RatingCase } from '../rating-case.js';
import { inuringOf } from '../treaty/programme-terms.js';
import { type Cause, type Change, claimMoves, type ClaimPair } from './cause.js';
import { shareByLayer } from './treaty-causes.js';

/** Claims are moved one at a time while that takes no more than rating this many. */
const CLAIMS_TO_RATE = 300_000;
/** What one rating costs besides its claims, in claims. */
const OVERHEAD = 200;
/** More inuring treaties than this are moved together. */
const TREATIES_NAMED = 20;

const CLAIM_CAUSES = [
  'new-claim',
  'development',
  'payment',
  'recovery',
  'claim-details',
  'vanished-claim',
  'exclusion',
] as const;

interface Move {
  cause: (typeof CLAIM_CAUSES)[number];
  pair: ClaimPair;
  loss: Money;
}

/** The first thing about a claim that has changed. Its whole effect goes under that cause. */
function causeOf([before, now]: ClaimPair, { contract, adjustment }: RatingCase): Move['cause'] | undefined {
  if (!before) return 'new-claim';
  if (!now) return 'vanished-claim';
  const whyNot = exclusionOf(contract);
  if ((whyNot(before) === undefined) !== (whyNot(now) === undefined)) return 'exclusion';
  const moved = (...names: Parameters<typeof amountOf>[1][]): boolean =>
    names.some((name) => amountOf(before, name) !== amountOf(now, name));
  const isPaid = basisAt(contract.terms, adjustment) === 'paid';
  if (moved('paid', 'alaePaid') && (isPaid || !moved('incurred', 'alaeIncurred'))) return 'payment';
  if (moved('incurred', 'alaeIncurred')) return 'development';
  if (moved('recovered')) return 'recovery';
  const details = ({ status, occurrence, lossDate, columns }: Claim): string =>
    JSON.stringify([status, occurrence, lossDate, columns]);
  return details(before) === details(now) ? undefined : 'claim-details';
}

function movesOf(change: Change): Move[] {
  const losses = groupBy(claimMoves(change), ({ pair }) => pair);
  return change.pairs.flatMap((pair) => {
    const cause = causeOf(pair, change.now);
    const loss = (losses.get(pair) ?? []).reduce((sum, move) => sum + move.loss, 0n);
    return cause ? [{ cause, pair, loss }] : [];
  });
}

/** Shares the effect of several moves by their sizes, or else evenly. */
function shareBySize(amount: Money, moves: readonly Omit<Cause, 'amount'>[]): Cause[] {
  const isEven = moves.every(({ loss }) => loss === 0n);
  const weights = moves.map(({ loss }) => new Ratio(isEven ? 1n : magnitude(loss!)));
  return allocate(amount, weights).map((part, i) => ({ ...moves[i]!, amount: part }));
}

/**
 * Own lines and programmes can be of any shape, so one thing is changed at a time, and the contract is rated after each.
 * A step at which the lines have no value, such as a ratio with no claims yet, is counted with the next one that has.
 */
export function ownCauses(change: Change): Cause[] {
  const { before, now, pairs } = change;
  let subject = before ?? { ...now, claims: [], inuring: undefined };
  let total = before ? totalOf(before) : 0n;
  const step = (changes: Partial<RatingCase>): Money => {
    subject = { ...subject, ...changes };
    const last = total;
    try {
      total = totalOf(subject);
    } catch (error) {
      if (!(error instanceof CannotRate)) throw error;
    }
    return total - last;
  };

  // New lines may read columns and facts that the adjustment before did not have.
  const filled = ([old, current]: ClaimPair): Claim | undefined =>
    old ? { ...old, columns: { ...current?.columns, ...old.columns } } : undefined;
  const claims = new Map(pairs.map((pair) => [pair, filled(pair)]));
  const present = (): Claim[] => [...claims.values()].filter((claim) => claim !== undefined);
  const newTerms = {
    contract: now.contract,
    claims: present(),
    facts: { ...now.facts, ...before?.facts },
    days: before?.days ?? now.days,
  };
  const causes: Cause[] = [
    { cause: before ? 'terms' : 'fixed-charges', amount: step(newTerms) },
    { cause: 'period', amount: step({ adjustment: now.adjustment, days: now.days, before: now.before }) },
    { cause: 'facts', amount: step({ facts: now.facts }) },
    { cause: 'carried-forward', amount: step({ previous: now.previous }) },
    { cause: 'other-contracts', amount: step({ others: now.others }) },
  ];

  const moves = movesOf(change);
  const oneByOne = moves.length * (pairs.length + OVERHEAD) <= CLAIMS_TO_RATE;
  const { terms } = now.contract;
  const moveClaims = (some: readonly Move[]): void => {
    for (const cause of CLAIM_CAUSES) {
      const alike = some.filter((move) => move.cause === cause);
      for (const group of groupBy(alike, (move) => (oneByOne ? move : move.loss > 0n)).values()) {
        const start = subject;
        for (const { pair } of group) claims.set(pair, pair[1]);
        const amount = step({ claims: present() });
        const named = group.map(({ pair, loss }) => ({ cause, claim: (pair[1] ?? pair[0])!.claim, loss }));
        const isByLayer =
          terms.kind === 'treaty' && !terms.lines && named.length > 1 && named.some(({ loss }) => loss !== 0n);
        for (const part of isByLayer ? shareByLayer(amount, named, start, subject) : shareBySize(amount, named))
          causes.push(part);
      }
    }
  };
  const moveTreaties = (ids: readonly string[], contract?: string): void => {
    const inuring = new Map(subject.inuring);
    for (const id of ids) {
      if (now.inuring?.has(id)) inuring.set(id, now.inuring.get(id)!);
      else inuring.delete(id);
    }
    causes.push({ cause: 'inuring', contract, amount: step({ inuring }) });
  };

  // Claims fall before their recoveries do, and rise after. So no step shows a gross loss in a layer that the net never reached.
  const below = inuringOf(terms).filter((id) => subject.inuring?.get(id) !== now.inuring?.get(id));
  const isFirst = ({ loss }: Move): boolean => below.length > 0 && loss < 0n;
  moveClaims(moves.filter(isFirst));
  if (below.length > TREATIES_NAMED) moveTreaties(below);
  else for (const id of below) moveTreaties([id], id);
  moveClaims(moves.filter((move) => !isFirst(move)));
  return causes;
}
