import type { Day, Money } from '#core';
import type { Expression } from '#rules/expressions';
import { evaluateKind } from '../evaluate.js';
import type { RatingCase } from '../rating-case.js';

/** What a treaty took of one occurrence. */
export interface Cession {
  occurrence: string;
  lossDate?: Day;
  claims: string[];
  loss: string;
  /** Between the retention and the limit, for 100%. */
  inLayer: string;
  /** After the aggregate terms, the share, the corridor and the cap. These add up to the ceded loss. */
  ceded: string;
  retained: string;
}

/** Aggregate terms fall on the occurrences in the order in which those happened. */
export function cessions(subject: RatingCase): Cession[] {
  if (subject.contract.terms.kind !== 'treaty') return [];
  const { kind, sheet, evaluation, experience } = evaluateKind(subject);
  const { currency } = sheet;
  const { occurrences } = experience;
  const { gross, counted } = kind.losses!;
  const cededSoFar = sheet.round(kind.cededOf!(counted.soFar()));
  const rows = occurrences.inTurn();
  const claims = occurrences.claimsOf(rows);
  let cededBefore = 0n;
  return rows.map((row, i) => {
    const amountOf = (amount: Expression): Money => evaluation.numberAt(amount, row).scaled(currency.digits);
    const loss = amountOf(gross);
    const ceded = amountOf(cededSoFar) - cededBefore;
    cededBefore += ceded;
    return {
      occurrence: occurrences.ids[row]!,
      lossDate: occurrences.lossDates[row],
      claims: claims[i]!,
      loss: currency.format(loss),
      inLayer: currency.format(amountOf(counted)),
      ceded: currency.format(ceded),
      retained: currency.format(loss - ceded),
    };
  });
}
