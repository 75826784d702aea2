import { type Day, type Exact, type Money, Ratio } from '#core';
import { CannotRate } from './cannot-rate.js';
import type { AlaeTreatment, LossBasis } from './terms/common-terms.js';

/** A claim at one valuation. Amounts are to date and before recoveries. */
export interface Claim {
  claim: string;
  policy?: string;
  occurrence?: string;
  lossDate?: Day;
  policyEffective?: Day;
  paid?: Money;
  incurred?: Money;
  alaePaid?: Money;
  alaeIncurred?: Money;
  recovered?: Money;
  /** Why the claim is left out, if it is. */
  excluded?: string;
}

export interface Occurrence {
  id: string;
  /** The earliest loss date of its claims. */
  lossDate?: Day;
  claims: string[];
  /** Net of recoveries. It may be negative, and then counts as zero. */
  loss: Money;
  alae: Money;
}

/** Claim numbers that stand under more than one policy, and so name different claims. */
function sharedNumbers(claims: readonly Claim[]): Set<string> {
  const shared = new Set<string>();
  if (claims.every((claim) => claim.policy === claims[0]?.policy)) return shared;
  const seen = new Set<string>();
  for (const { claim } of claims) (seen.has(claim) ? shared : seen).add(claim);
  return shared;
}

/** Tells which occurrence each of these claims belongs to. */
export function occurrenceNamer(claims: readonly Claim[]): (claim: Claim) => string {
  const shared = sharedNumbers(claims);
  return ({ occurrence, claim, policy }) => occurrence ?? (shared.has(claim) ? `${claim} (${policy})` : claim);
}

export function sumByOccurrence(claims: readonly Claim[], basis: LossBasis): Occurrence[] {
  const nameOf = occurrenceNamer(claims);
  const occurrences = new Map<string, Occurrence>();
  for (const claim of claims) {
    const gross = claim[basis];
    if (gross === undefined) {
      throw new CannotRate(`Claim ${claim.claim} has no ${basis} amount. Import its loss run with that column.`);
    }
    const loss = claim.recovered ? gross - claim.recovered : gross;
    const alae = (basis === 'paid' ? claim.alaePaid : (claim.alaeIncurred ?? claim.alaePaid)) ?? 0n;
    const id = nameOf(claim);
    const known = occurrences.get(id);
    if (!known) {
      occurrences.set(id, { id, lossDate: claim.lossDate, claims: [claim.claim], loss, alae });
      continue;
    }
    known.claims.push(claim.claim);
    known.loss += loss;
    known.alae += alae;
    if (claim.lossDate && (!known.lossDate || claim.lossDate < known.lossDate)) known.lossDate = claim.lossDate;
  }
  return [...occurrences.values()];
}

/** The part of one occurrence that a limit, deductible or layer lets through. */
export type Cover = (loss: Money) => Exact;

function positive(amount: Money): Money {
  return amount < 0n ? 0n : amount;
}

/** The occurrence before any limit, with its ALAE unless that is excluded. */
export function grossOf({ loss, alae }: Occurrence, treatment: AlaeTreatment): Money {
  return treatment === 'excluded' ? positive(loss) : positive(loss) + positive(alae);
}

export function countedOf(occurrence: Occurrence, treatment: AlaeTreatment, cover: Cover): Exact {
  const [loss, alae] = [positive(occurrence.loss), positive(occurrence.alae)];
  if (treatment === 'excluded' || alae === 0n) return cover(loss);
  if (treatment === 'inside') return cover(loss + alae);
  const counted = Ratio.of(cover(loss));
  if (treatment === 'outside') return counted.plus(alae);
  // With no loss the proportion is 0/0, so ALAE follows the first unit of loss.
  if (loss === 0n) return Ratio.of(cover(1n)).times(alae);
  if (counted.sign === 0) return 0n;
  return counted.compare(loss) === 0 ? loss + alae : counted.plus(counted.times(alae).over(loss));
}
