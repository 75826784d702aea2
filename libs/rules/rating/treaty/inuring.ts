import type { Money } from '#core';
import { Units } from '#rules/expressions';
import { within } from '../cannot-rate.js';
import type { Linked, Taken } from '../claims/experience.js';
import type { Claim } from '../claims/occurrences.js';
import type { RatingCase } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { inuringOf } from './programme-terms.js';
import { Taking } from './taking.js';

/** What a treaty takes of each of its claims. It holds no claims, as a run keeps those of many periods. */
interface Recoveries {
  numbers: string[];
  policies: (string | undefined)[];
  loss: Units;
  alae?: Units;
}

const known = new WeakMap<RatingCase, Partial<Record<LossBasis, Recoveries>>>();

/** The treaties that inure to this one. One that has not begun is not among them. */
export function treatiesBelow({ contract, inuring }: RatingCase): RatingCase[] {
  return inuringOf(contract.terms).flatMap((id) => inuring?.get(id) ?? []);
}

export function inuringInto(subject: RatingCase): Linked['inuring'] {
  if (inuringOf(subject.contract.terms).length === 0) return undefined;
  return (claims, basis) => takenBy(treatiesBelow(subject), claims, basis);
}

export function takingOf(subject: RatingCase, basis: LossBasis): Taking {
  return new Taking(subject, basis, inuringInto(subject));
}

/** Each treaty of a programme is worked out once, however many it inures to. */
function recoveriesOf(subject: RatingCase, basis: LossBasis): Recoveries {
  const byBasis = known.get(subject) ?? {};
  known.set(subject, byBasis);
  if (byBasis[basis]) return byBasis[basis];
  // From the bottom up, which keeps the call stack shallow.
  for (const below of treatiesBelow(subject)) recoveriesOf(below, basis);
  return (byBasis[basis] = within(subject.contract.terms.id, () => {
    const taking = takingOf(subject, basis);
    const { claims } = taking.experience;
    return {
      numbers: claims.map(({ claim }) => claim),
      policies: claims.map(({ policy }) => policy),
      ...taking.byClaim(),
    };
  }));
}

/** A claim is the same claim by its policy and number. */
export function keyOfClaim(number: string, policy: string | undefined): string {
  return `${policy ?? ''}\n${number}`;
}

/** Finds claims among some. It tries the one after the last first, as treaties often have the same claims in the same order. */
class ClaimFinder {
  private places?: Map<string, number>;
  private next = 0;

  constructor(private readonly claims: readonly Claim[]) {}

  find(number: string, policy: string | undefined): number | undefined {
    const { claims } = this;
    if (this.next === claims.length) this.next = 0;
    const guess = claims[this.next];
    if (guess?.claim === number && guess.policy === policy) return this.next++;
    if (!this.places) {
      this.places = new Map();
      claims.forEach((each, place) => this.places!.set(keyOfClaim(each.claim, each.policy), place));
    }
    const place = this.places.get(keyOfClaim(number, policy));
    if (place !== undefined) this.next = place + 1;
    return place;
  }
}

/** What some treaties take of some claims. */
export function takenBy(treaties: readonly RatingCase[], claims: readonly Claim[], basis: LossBasis): Taken {
  const loss = new Units(claims.length);
  let alae: Units | undefined;
  const byTreaty = new Map<string, { loss: Money; alae: Money }>();
  const warnings: string[] = [];
  const finder = new ClaimFinder(claims);
  for (const treaty of treaties) {
    const { id } = treaty.contract.terms;
    const recoveries = recoveriesOf(treaty, basis);
    const sums = { loss: 0n, alae: 0n };
    let found = 0;
    recoveries.numbers.forEach((number, row) => {
      const place = finder.find(number, recoveries.policies[row]);
      if (place === undefined) return;
      found += 1;
      const ofLoss = recoveries.loss.at(row);
      if (ofLoss !== 0n) {
        loss.add(place, ofLoss);
        sums.loss += ofLoss;
      }
      const ofAlae = recoveries.alae?.at(row) ?? 0n;
      if (ofAlae !== 0n) {
        (alae ??= new Units(claims.length)).add(place, ofAlae);
        sums.alae += ofAlae;
      }
    });
    byTreaty.set(id, sums);
    if (found === 0) warnings.push(...underOtherPolicy(id, recoveries, claims));
  }
  return { loss, alae, byTreaty, warnings };
}

/** Treaties that are left with their default match each have a policy of their own, and nothing can inure. */
function underOtherPolicy(id: string, { numbers }: Recoveries, claims: readonly Claim[]): string[] {
  const theirs = new Set(numbers);
  const alike = claims.find(({ claim }) => theirs.has(claim));
  if (!alike) return [];
  return [
    `${id} has a claim ${alike.claim} too, but under another policy, so nothing of it inures. If it is the same claim, let both treaties match the same rows.`,
  ];
}
