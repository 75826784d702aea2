import { addDays, type Day, daysBetween } from '#core';
import type { Agreement, Terms } from '#rules/rating';

/** Days compare as text, so these sort before and after every day. */
export const EARLIEST = '';
export const LATEST = '9';

/** The part of a contract's time in force that lies from one day up to another. */
export function partBetween({ terms, cancellation }: Agreement<Terms>, from: Day, to: Day): number {
  const end = cancellation?.date ?? terms.expiry;
  const days = daysBetween(from > terms.effective ? from : terms.effective, to < end ? to : end);
  return days > 0 ? days / daysBetween(terms.effective, end) : 0;
}

export function unexpiredAfter(agreement: Agreement<Terms>, day: Day): number {
  return partBetween(agreement, addDays(day, 1), LATEST);
}

/** The standard or subject premium, as audited or else as written. */
export function exposureBase({ terms, audit }: Agreement<Terms>): number | undefined {
  const written =
    terms.kind === 'retro'
      ? (terms.standardPremium ?? terms.states!.reduce((sum, state) => sum + Number(state.standardPremium), 0))
      : undefined;
  const premium = audit?.premium ?? (terms.kind === 'treaty' ? terms.subjectPremium : written);
  return premium === undefined ? undefined : Number(premium);
}
