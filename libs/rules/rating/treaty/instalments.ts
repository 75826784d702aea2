import type { Day } from '#core';
import { say } from '#rules/expressions';
import type { Terms } from '../kinds.js';
import type { Rules } from '../rules.js';
import { NO_MONEY, Sheet } from '../sheet.js';
import { givenAmount } from '../terms/term.js';
import { depositAccount, instalmentsBy } from './treaty-premium.js';
import type { TreatyTerms } from './treaty-terms.js';

/** The bills for a deposit have this number, as they come before the first adjustment. */
export const INSTALMENT = 0;

/** The days on which the deposit is billed here. An opening holds the whole deposit. */
export function instalmentDays(terms: Terms): Day[] {
  return terms.kind === 'treaty' && !terms.opening ? (terms.instalments ?? []).map(([date]) => date) : [];
}

/** Like an adjustment's, its total is all that is owed to date. `elsewhere` is 0 unless the instalments were endorsed away. */
export function instalmentRules(terms: TreatyTerms, day: Day, elsewhere: string): Rules {
  const sheet = new Sheet(terms);
  const due = sheet.memo('instalments', instalmentsBy(terms, day) ?? NO_MONEY.worded(say`none is due by ${day}`));
  const balance = depositAccount(due, terms, sheet);
  const deposit = terms.instalments ? undefined : givenAmount(elsewhere, 'Deposit').shownAs('billed elsewhere');
  const total = sheet.memo('total', balance.plus(deposit));
  return { sheet, kind: { total, parts: {} }, total };
}
