import { z } from 'zod';
import { moneyText } from '#book/intake';
import { type Currency, groupBy, magnitude } from '#core';
import { type Cause, CAUSES, type Change, type Claim, exclusionOf, grossUnder, type RatingCase } from '#rules/rating';

/** The causes that are about one claim's own figure. */
const OF_A_CLAIM: Cause['cause'][] = [
  'new-claim',
  'development',
  'payment',
  'recovery',
  'vanished-claim',
  'exclusion',
  'claim-details',
];

const standing = moneyText.describe('An amount, or "none" or "left out"').optional();

export const causesSchema = z
  .array(
    z.object({
      cause: z.enum(CAUSES),
      claim: z.string().optional(),
      contract: z.string().optional().describe('For inuring, the treaty whose recoveries moved'),
      loss: moneyText.optional().describe("How the claim's own loss moved"),
      amount: moneyText,
      before: standing,
      now: standing,
    }),
  )
  .describe('They add up to the amount exactly');

/** Tells of a cause the figure of the claim that it is about, before and now. */
export function claimValuesIn(
  { before, now, pairs }: Change,
  currency: Currency,
): (cause: Cause) => { before: string; now: string } | undefined {
  const byNumber = groupBy(pairs, (pair) => (pair[1] ?? pair[0])!.claim);
  return ({ cause, claim, loss = 0n }) => {
    const numbered = claim !== undefined && OF_A_CLAIM.includes(cause) ? byNumber.get(claim) : undefined;
    if (!numbered) return undefined;
    const measure =
      cause === 'recovery'
        ? (each?: Claim) => each?.recovered ?? 0n
        : grossUnder(now, cause === 'payment' ? 'paid' : undefined);
    // One number can stand under two policies.
    const pair = numbered.find(([a, b]) => magnitude(measure(b) - measure(a)) === magnitude(loss)) ?? numbered[0]!;
    const shown = (each: Claim | undefined, under: RatingCase = now): string => {
      if (!each) return 'none';
      return exclusionOf(under.contract)(each) === undefined ? currency.format(measure(each)) : 'left out';
    };
    return { before: shown(pair[0], before), now: shown(pair[1]) };
  };
}

export function showCauses(
  change: Change,
  causes: readonly Cause[],
  currency: Currency,
): z.output<typeof causesSchema> {
  const valuesOf = claimValuesIn(change, currency);
  return causes.map((each) => {
    const { loss, amount, ...cause } = each;
    return {
      ...cause,
      loss: loss === undefined ? undefined : currency.format(loss),
      amount: currency.format(amount),
      ...valuesOf(each),
    };
  });
}
