import { type Day, Ratio } from '#core';
import { constant, type Expression } from '#rules/expressions';
import type { Terms } from '../kinds.js';
import { moneyText } from '../rate.js';
import type { RatingCase } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { takingOf } from './inuring.js';
import { USUAL_NOTICE } from './treaty-terms.js';

const PART_DECIMALS = 4;

/** A loss that reinsurers must be told of. */
export interface Notice {
  occurrence: string;
  /** Set where it is the retention for each risk that is neared. */
  risk?: string;
  lossDate?: Day;
  claims: string[];
  /** As the retention sees it. */
  loss: string;
  retention: string;
  /** The loss as a part of the retention. */
  part: string;
}

export function hasRetention(terms: Terms): boolean {
  return (
    terms.kind === 'treaty' && [terms.retention, terms.riskRetention].some((each) => each && Ratio.of(each).sign > 0)
  );
}

/** The occurrences and risks that have reached a part of their retention, in order of date. The default is the treaty's own. */
export function noticesOf(subject: RatingCase, basis: LossBasis, at?: string): Notice[] {
  const { terms } = subject.contract;
  const part = constant(
    Ratio.of(at ?? (terms.kind === 'treaty' ? terms.noticeAt : undefined) ?? USUAL_NOTICE),
    'factor',
  );
  const { experience, evaluation, sheet, losses } = takingOf(subject, basis);
  const { occurrences } = experience;
  const text = (amount: Ratio): string => moneyText(amount, sheet.currency);
  const reaching = (
    loss: Expression,
    bound: Expression | undefined,
  ): { row: number; figures: Pick<Notice, 'loss' | 'retention' | 'part'> }[] => {
    const retention = bound ? evaluation.number(bound) : Ratio.ZERO;
    if (retention.sign === 0) return [];
    return evaluation.rowsWhere(loss.is('>=', bound!.times(part))).map((row) => {
      const amount = evaluation.numberAt(loss, row);
      const reached = amount.over(retention).toDecimals(PART_DECIMALS);
      return { row, figures: { loss: text(amount), retention: text(retention), part: reached.toString() } };
    });
  };
  const about = (row: number): Pick<Notice, 'occurrence' | 'lossDate'> => ({
    occurrence: occurrences.ids[row]!,
    lossDate: occurrences.lossDates[row],
  });

  const notices = reaching(losses.gross, losses.cover.retention).map(({ row, figures }): Notice => ({
    ...about(row),
    claims: occurrences.claimsOf(row),
    ...figures,
  }));
  const { risk } = losses.subject;
  for (const { row, figures } of risk ? reaching(risk.gross, risk.cover.retention) : []) {
    const { ids, rowOf, occurrenceOf } = experience.risks;
    const places = occurrences.membersOf(occurrenceOf[row]!).filter((place) => rowOf[place] === row);
    notices.push({
      ...about(occurrenceOf[row]!),
      risk: ids[row],
      claims: places.map((place) => experience.claims[place]!.claim),
      ...figures,
    });
  }
  const turnOf = ({ lossDate = '9', occurrence, risk = '' }: Notice): string => `${lossDate} ${occurrence}\n${risk}`;
  return notices.sort((a, b) => (turnOf(a) < turnOf(b) ? -1 : 1));
}
