import type { Commutation } from '../kind.js';
import type { Worksheet } from '../worksheet.js';
import type { TreatyTerms } from './treaty-terms.js';

/** The account stands as it was billed, and one agreed payment ends it. */
export function commute(terms: TreatyTerms, { amount, date }: Commutation, settled: string, sheet: Worksheet): bigint {
  const { say } = sheet;
  const before = sheet.memo('settled', sheet.money(settled), 'billed before the commutation');
  const agreed = sheet.memo(
    'commutation',
    sheet.money(amount),
    `agreed as of ${date}, from the reinsurer to the cedant`,
  );
  return terms.side === 'ceded'
    ? sheet.memo('total', before + agreed, say`${before} + ${agreed}`)
    : sheet.memo('total', before - agreed, say`${before} − ${agreed}`);
}
