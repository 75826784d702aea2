import { say } from '#rules/expressions';
import type { Commutation } from '../kind.js';
import type { Rules } from '../rules.js';
import { Sheet } from '../sheet.js';
import { givenAmount } from '../terms/term.js';
import type { TreatyTerms } from './treaty-terms.js';

/** The account stands as it was billed, and one agreed payment ends it. */
export function commutationRules(terms: TreatyTerms, { amount, date }: Commutation, settled: string): Rules {
  const sheet = new Sheet(terms);
  const billed = givenAmount(settled, 'Billed before the commutation');
  const payment = givenAmount(amount, 'Agreed payment');
  const before = sheet.memo('settled', billed.worded(say`billed before the commutation`));
  const agreed = sheet.memo('commutation', payment.worded(say`agreed as of ${date}, from the reinsurer to the cedant`));
  const total = sheet.memo('total', terms.side === 'ceded' ? before.plus(agreed) : before.minus(agreed));
  return { sheet, kind: { total, parts: {} }, total };
}
