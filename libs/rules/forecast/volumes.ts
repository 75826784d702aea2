import { addDays, addMonths, type Day, groupBy, total } from '#core';
import type { Volume } from '#rules/solvency';
import { sideOf } from './billing.js';
import type { Exposure } from './exposure.js';
import type { Projected } from './projected.js';
import { EARLIEST, LATEST, partBetween } from './term.js';

export interface Covered {
  exposure: Pick<Exposure, 'agreement' | 'group'>;
  projected: Projected;
}

function isCededLayer({ exposure: { agreement }, projected }: Covered, day: Day): boolean {
  const { terms } = agreement;
  const isLayer = terms.kind === 'treaty' && Number(terms.retention ?? 0) + Number(terms.riskRetention ?? 0) > 0;
  return projected.isCeded && isLayer && partBetween(agreement, addDays(day, -1), LATEST) > 0;
}

/** Premium and reserve volumes by segment and region, net of ceded treaties. */
export function volumesOf(contracts: readonly Covered[], valuation: Day): Volume[] {
  const day = addDays(valuation, 1);
  const yearBefore = addMonths(day, -12);
  const yearAfter = addMonths(day, 12);
  return [...groupBy(contracts, ({ exposure: { group } }) => `${group.segment} ${group.region ?? 1}`).values()].map(
    (alike) => {
      const earned = (from: Day, to: Day): number =>
        total(alike, (each) => each.projected.premiumVolume * partBetween(each.exposure.agreement, from, to));
      const reserve = total(alike, (each) => {
        // Of the losses still to emerge, those of the unexpired term are premium risk.
        const { outstanding, reported } = each.projected;
        return (
          sideOf(each.exposure.agreement.terms) *
          (reported + (outstanding - reported) * partBetween(each.exposure.agreement, EARLIEST, day))
        );
      });
      const { segment, region } = alike[0]!.exposure.group;
      return {
        segment,
        region,
        premium: Math.max(0, earned(yearBefore, day), earned(day, yearAfter)) + Math.max(0, earned(yearAfter, LATEST)),
        reserve: Math.max(0, reserve),
        nonProportionalCover: alike.some((each) => each.exposure.group.nonProportionalCover ?? isCededLayer(each, day)),
      };
    },
  );
}
