import type { Day } from '#calendar';

/** Regulation 2015/35, as amended by Regulation 2026/269. */
const COST_OF_CAPITAL = [
  { from: '2027-01-30', rate: 0.0475 },
  { from: '', rate: 0.06 },
];

export function costOfCapitalOn(day: Day): number {
  return COST_OF_CAPITAL.find(({ from }) => day >= from)!.rate;
}
