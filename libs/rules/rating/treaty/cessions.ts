import type { Day, Money } from '#core';
import { floatOf } from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import type { Claim } from '../claims/occurrences.js';
import type { LossBasis } from '../terms/common-terms.js';
import { grossOf } from '../claims/loss-lines.js';
import { alaeOf, basisAt } from '../contract.js';
import type { Taken } from '../claims/experience.js';
import { evaluateKind } from '../evaluate.js';
import type { RatingCase } from '../rating-case.js';
import { takenBy, takingOf, treatiesBelow } from './inuring.js';
import { treatyFactsOf } from './programme-terms.js';

/** The row of a bordereau for what is ceded of the reported IBNR. */
const IBNR = '(IBNR)';

/** What a treaty took of one occurrence. */
export interface Cession {
  occurrence: string;
  lossDate?: Day;
  claims: string[];
  gross: string;
  /** What the treaties that inure to it took. */
  inuring: string;
  loss: string;
  /** Between the retention and the limit, for 100%. */
  inLayer: string;
  /** After the aggregate terms, the share, the corridor and the cap. These add up to the ceded loss. */
  ceded: string;
  retained: string;
  /** What is left after all the treaties of its programme. Absent if one of them lacks the amounts to tell. */
  net?: string;
}

/** Those below it count as it read them, whatever their own last adjustments were rated from. */
function takenByRest(
  subject: RatingCase,
  others: readonly RatingCase[],
  claims: readonly Claim[],
  basis: LossBasis,
): Taken | 'unknown' | undefined {
  const below = new Set(treatiesBelow(subject));
  // A Set's loop also visits what is added during it.
  for (const treaty of below) for (const lower of treatiesBelow(treaty)) below.add(lower);
  const byId = new Map([...others, ...below].map((treaty) => [treaty.contract.terms.id, treaty]));
  try {
    return byId.size > 0 ? takenBy([...byId.values()], claims, basis) : undefined;
  } catch (error) {
    if (error instanceof CannotRate) return 'unknown';
    throw error;
  }
}

/** `others` are the rest of its programme, at the same valuation. */
export function cessions(subject: RatingCase, others: readonly RatingCase[] = []): Cession[] {
  const { terms } = subject.contract;
  if (terms.kind !== 'treaty') return [];
  const basis = basisAt(terms, subject.adjustment);
  const alae = alaeOf(terms);
  const taking = takingOf(subject, basis);
  const { experience, sheet } = taking;
  const { occurrences } = experience;
  const grossAt = taking.moneyIn(grossOf({ basis, alae }));
  const inLayerAt = taking.moneyIn(taking.losses.counted);
  const takes = taking.byOccurrence();
  const ofOthers = takenByRest(subject, others, experience.claims, basis);
  const takenOf = (taken: Taken | undefined, row: number): Money => {
    let all = 0n;
    for (const place of taken ? occurrences.membersOf(row) : [])
      all += taken!.loss.at(place) + (alae === 'excluded' ? 0n : (taken!.alae?.at(place) ?? 0n));
    return all;
  };
  const shown = (
    amounts: Record<'gross' | 'inuring' | 'inLayer' | 'ceded' | 'others', Money>,
  ): Omit<Cession, 'occurrence' | 'claims'> => {
    const { gross, inuring, inLayer, ceded } = amounts;
    const { currency } = sheet;
    return {
      loss: currency.format(gross - inuring),
      inLayer: currency.format(inLayer),
      ceded: currency.format(ceded),
      retained: currency.format(gross - inuring - ceded),
      gross: currency.format(gross),
      inuring: currency.format(inuring),
      net: ofOthers === 'unknown' ? undefined : currency.format(gross - ceded - amounts.others),
    };
  };
  const rows: Cession[] = occurrences.inTurn().map((row) => ({
    occurrence: occurrences.ids[row]!,
    lossDate: occurrences.lossDates[row],
    claims: occurrences.claimsOf(row),
    ...shown({
      gross: grossAt(row),
      inuring: takenOf(experience.inuring(basis), row),
      inLayer: inLayerAt(row),
      ceded: takes.at(row),
      others: ofOthers === 'unknown' ? 0n : takenOf(ofOthers, row),
    }),
  }));
  if (basis !== 'incurred' || !treatyFactsOf(terms).includes('ibnr')) return rows;

  const { kind, evaluation } = evaluateKind(subject);
  const ibnr = sheet.currency.parse(subject.facts!.ibnr!);
  const ceded = evaluation.number(kind.parts.cededLoss!).scaled(sheet.currency.digits) - takes.sum();
  return [
    ...rows,
    { occurrence: IBNR, claims: [], ...shown({ gross: ibnr, inuring: 0n, inLayer: ibnr, ceded, others: 0n }) },
  ];
}

/** For forecasting: what each occurrence brings to the layer, in the order of `measuredOccurrences`. */
export function inLayerByOccurrence(subject: RatingCase, basis: LossBasis): number[] {
  const { evaluation, losses, experience } = takingOf(subject, basis);
  return experience.occurrences.ids.map((_, row) => floatOf(evaluation.numberAt(losses.counted, row)));
}
