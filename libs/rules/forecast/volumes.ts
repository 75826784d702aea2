import { addDays, addMonths, type Day, daysBetween, groupBy, total } from '#core';
import type { Volume } from '#rules/solvency';
import { sideOf } from './billing.js';
import type { Exposure } from './exposure.js';
import type { Projected } from './project.js';

type Covered = { exposure: Pick<Exposure, 'agreement' | 'group'>; projected: Projected };

/** Days compare as text, so these sort before and after every day. */
const EARLIEST = '';
const LATEST = '9';

/** The part of a contract's term that lies between two days. */
function partBetween({ exposure }: Covered, from: Day, to: Day): number {
  const { terms, cancellation } = exposure.agreement;
  const end = cancellation?.date ?? terms.expiry;
  const days = daysBetween(from > terms.effective ? from : terms.effective, to < end ? to : end);
  return days > 0 ? days / daysBetween(terms.effective, end) : 0;
}

/** Premium and reserve volumes by segment and region, net of ceded treaties. */
export function volumesOf(contracts: readonly Covered[], valuation: Day): Volume[] {
  const day = addDays(valuation, 1);
  const yearBefore = addMonths(day, -12);
  const yearAfter = addMonths(day, 12);
  return [...groupBy(contracts, ({ exposure: { group } }) => `${group.segment} ${group.region ?? 1}`).values()].map(
    (alike) => {
      const earned = (from: Day, to: Day): number =>
        total(alike, (each) => each.projected.premiumVolume * partBetween(each, from, to));
      const reserve = total(alike, (each) => {
        // Of the losses still to emerge, those of the unexpired term are premium risk.
        const { outstanding, reported } = each.projected;
        return (
          sideOf(each.exposure.agreement.terms) *
          (reported + (outstanding - reported) * partBetween(each, EARLIEST, day))
        );
      });
      const { segment, region } = alike[0]!.exposure.group;
      return {
        segment,
        region,
        premium: Math.max(0, earned(yearBefore, day), earned(day, yearAfter)) + Math.max(0, earned(yearAfter, LATEST)),
        reserve: Math.max(0, reserve),
      };
    },
  );
}
