import { type Day, plural } from '#core';
import type { View } from '#platform/event-store';
import type { Scope } from '../forecasting/scope.js';
import { isHeld, readRegister } from './register.js';

/** For a snapshot: what each payer in the register held on a day, in the reporting currency. */
export async function collateralHeld(
  view: View,
  day: Day,
  { rateOf }: Scope,
): Promise<{ held: Map<string, number>; gaps: string[]; notes: string[] }> {
  const register = (await readRegister(view, day)).filter(
    ({ status }) => status !== 'withdrawn' && status !== 'not-begun',
  );
  // One whose collateral has lapsed holds nothing, whatever the assumptions say.
  const held = new Map(register.map(({ payer }) => [payer, 0]));
  const gaps: string[] = [];
  for (const { payer, amount, currency } of register.filter(isHeld)) {
    const rate = rateOf(currency);
    if (rate === undefined) gaps.push(`There is no exchange rate from ${currency}, so collateral in it is left out.`);
    else held.set(payer, held.get(payer)! + Number(amount) * rate);
  }
  const lapsing = register.filter(({ status }) => status === 'lapsing').length;
  return {
    held,
    gaps,
    notes: lapsing > 0 ? [`Of the collateral that is counted, ${plural(lapsing, 'piece')} will lapse soon.`] : [],
  };
}
