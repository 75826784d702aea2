import { allocate, Currency, magnitude, type Money, Ratio } from '#core';
import type { Claim } from '../claims/occurrences.js';
import { totalOf } from '../rate.js';
import type { RatingCase } from '../rating-case.js';
import { cessions } from '../treaty/cessions.js';
import { type Cause, type Change, claimMoves, type ClaimMove, type ClaimPair } from './cause.js';

function inLayerByClaim(subject: RatingCase): Map<string, Money> {
  const currency = Currency.of(subject.contract.terms.currency);
  return new Map(
    cessions(subject).flatMap(({ claims, inLayer }) => claims.map((claim) => [claim, currency.parse(inLayer)])),
  );
}

/** A group's effect falls on its claims as far as each moved the layer, or failing that as each moved itself. */
export function shareByLayer(
  amount: Money,
  moves: readonly Omit<Cause, 'amount'>[],
  before: RatingCase,
  after: RatingCase,
): Cause[] {
  if (amount === 0n) return [];
  const was = inLayerByClaim(before);
  const is = inLayerByClaim(after);
  const inLayer = moves.map(({ claim, loss }) => {
    const moved = magnitude((is.get(claim!) ?? 0n) - (was.get(claim!) ?? 0n));
    return moved < magnitude(loss!) ? moved : magnitude(loss!);
  });
  const weights = inLayer.some((weight) => weight > 0n) ? inLayer : moves.map(({ loss }) => magnitude(loss!));
  return allocate(
    amount,
    weights.map((weight) => new Ratio(weight)),
  ).map((part, i) => ({ ...moves[i]!, amount: part }));
}

/** The claim with one kind of move made, and the others still to come. */
function moved({ cause, pair: [, now] }: ClaimMove, current: Claim | undefined, settles: boolean): Claim | undefined {
  if (cause === 'recovery')
    return {
      ...(current ?? { ...now!, paid: 0n, incurred: 0n, alaePaid: 0n, alaeIncurred: 0n }),
      recovered: now!.recovered,
    };
  if (cause === 'exclusion' || cause === 'vanished-claim') return now;
  const unpaid = settles ? { paid: current?.paid ?? 0n, alaePaid: current?.alaePaid ?? 0n } : {};
  return { ...now!, recovered: current?.recovered, ...unpaid };
}

/** A treaty is not linear anywhere, so each group of moves is made in turn, and the treaty is rated after each. */
export function treatyCauses(change: Change): Cause[] {
  const { before, now, pairs } = change;
  const { terms } = now.contract;
  const settles = terms.kind === 'treaty' && terms.settleLosses === true && terms.lossBasis !== 'paid';
  let subject: RatingCase = { ...now, claims: before?.claims ?? [], previous: before?.previous };
  const causes: Cause[] = [
    { cause: before ? 'terms' : 'fixed-charges', amount: totalOf(subject) - (before ? totalOf(before) : 0n) },
  ];
  causes.push({ cause: 'carried-forward', amount: totalOf({ ...subject, previous: now.previous }) - totalOf(subject) });
  subject = { ...subject, previous: now.previous };

  const claims = new Map<ClaimPair, Claim | undefined>(pairs.map((pair) => [pair, pair[0]]));
  const step = (group: readonly Omit<Cause, 'amount'>[]): void => {
    if (group.length === 0) return;
    const next = { ...subject, claims: [...claims.values()].filter((claim) => claim !== undefined) };
    for (const cause of shareByLayer(totalOf(next) - totalOf(subject), group, subject, next)) causes.push(cause);
    subject = next;
  };
  const moves = claimMoves(change);
  for (const kind of ['new-claim', 'development', 'recovery', 'vanished-claim', 'exclusion']) {
    for (const rising of [true, false]) {
      const group = moves.filter(({ cause, loss }) => cause === kind && loss > 0n === rising);
      for (const move of group) claims.set(move.pair, moved(move, claims.get(move.pair), settles));
      step(group.map(({ cause, claim, loss }) => ({ cause, claim, loss })));
    }
  }
  const paid = (claim?: Claim): Money => (claim?.paid ?? 0n) + (claim?.alaePaid ?? 0n);
  for (const rising of settles ? [true, false] : []) {
    const group = pairs
      .map((pair) => ({ pair, loss: paid(pair[1]) - paid(claims.get(pair)) }))
      .filter(({ pair, loss }) => pair[1] && loss !== 0n && loss > 0n === rising);
    for (const { pair } of group) claims.set(pair, pair[1]);
    step(group.map(({ pair, loss }) => ({ cause: 'payment', claim: pair[1]!.claim, loss })));
  }
  return causes;
}
