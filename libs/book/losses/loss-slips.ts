import type { Target, Valuation } from '#book/intake';
import { addDays, type Day, type Findings, grouped, type Money } from '#core';

/** Losses do develop, but seldom like this. A hundred times is cents read as units, or the other way. */
const JUMP = 25n;

function totalOf({ claims }: Valuation, basis: 'incurred' | 'paid'): Money {
  return claims.reduce((sum, claim) => sum + (claim[basis] ?? 0n), 0n);
}

export function warnOfJump(
  { contract, currency }: Target,
  earlier: Valuation,
  now: Valuation,
  findings: Findings,
): void {
  const basis = [earlier, now].every(({ claims }) => claims[0]?.incurred !== undefined) ? 'incurred' : 'paid';
  const before = totalOf(earlier, basis);
  const after = totalOf(now, basis);
  if (before <= 0n || after <= 0n || (after < JUMP * before && before < JUMP * after)) return;
  const show = (amount: Money, day: Day): string => `${grouped(currency.format(amount))} on ${day}`;
  findings.warn(
    'loss-jump',
    `Losses have grown or shrunk ${JUMP} times or more. Check the file's units and its policy.`,
    {
      contract: contract.terms.id,
      message: `${basis} ${show(before, earlier.valuation)}, and ${show(after, now.valuation)}`,
    },
  );
}

export function warnOfFutureDays(days: Iterable<Day>, today: Day, findings: Findings): void {
  // A day's grace, for the zones that are ahead of UTC.
  for (const day of [...new Set(days)].filter((each) => each > addDays(today, 1))) {
    findings.warn(
      'future-valuation',
      'Losses are valued on a day that is still to come. If that is wrong, withdraw them.',
      { message: day },
    );
  }
}
