import type { Day } from '#core';

export const SEGMENT_NAMES = [
  'motor-liability',
  'other-motor',
  'marine',
  'fire',
  'general-liability',
  'credit',
  'legal-expenses',
  'assistance',
  'miscellaneous',
  'np-casualty',
  'np-marine',
  'np-property',
  'medical-expense',
  'income-protection',
  'workers-compensation',
  'np-health',
] as const;
export type Segment = (typeof SEGMENT_NAMES)[number];

const FIRST_HEALTH = SEGMENT_NAMES.indexOf('medical-expense');
export const isHealth = (segment: Segment): boolean => SEGMENT_NAMES.indexOf(segment) >= FIRST_HEALTH;
export const diversifiesByRegion = (segment: Segment): boolean => segment !== 'credit' && !segment.startsWith('np-');

/** Standard deviations of premium and reserve risk, in per cent, from Delegated Regulation 2015/35. */
export const SIGMAS: Record<Segment, [premium: number, reserve: number]> = {
  'motor-liability': [10, 9],
  'other-motor': [8, 8],
  marine: [15, 11],
  fire: [8, 10],
  'general-liability': [14, 11],
  credit: [19, 17.2],
  'legal-expenses': [8.3, 5.5],
  assistance: [6.4, 22],
  miscellaneous: [13, 20],
  'np-casualty': [17, 20],
  'np-marine': [17, 20],
  'np-property': [17, 20],
  'medical-expense': [5, 5.7],
  'income-protection': [8.5, 14],
  'workers-compensation': [9.6, 11],
  'np-health': [17, 17],
};

/** What non-proportional cover leaves of the premium risk of three segments. */
const LEFT_BY_COVER: Partial<Record<Segment, number>> = { 'motor-liability': 0.8, fire: 0.8, 'general-liability': 0.8 };

/** Newest first. Regulation 2026/269 allows that only to those who have such cover. */
const PARAMETERS = [
  { from: '2027-01-30', needsCover: true },
  { from: '2020-01-01', needsCover: false },
];

/** No day, or one before the first set, takes that set. */
export function parametersOn(day: Day = ''): (typeof PARAMETERS)[number] {
  return PARAMETERS.find(({ from }) => day >= from) ?? PARAMETERS.at(-1)!;
}

export function premiumSigma(segment: Segment, isReduced: boolean): number {
  return SIGMAS[segment][0] * (isReduced ? (LEFT_BY_COVER[segment] ?? 1) : 1);
}

/** The correlations of Annex IV, below the diagonal: a row for each segment, and each digit a number of quarters. */
const QUARTERS = [
  '',
  '2',
  '21',
  '111',
  '2111',
  '11112',
  '221122',
  '1222111',
  '22222222',
  '111122211',
  '1122111121',
  '11121112111',
];

export function correlationOf(a: Segment, b: Segment): number {
  if (a === b) return 1;
  if (isHealth(a)) return 0.5;
  const row = Math.max(SEGMENT_NAMES.indexOf(a), SEGMENT_NAMES.indexOf(b));
  const column = Math.min(SEGMENT_NAMES.indexOf(a), SEGMENT_NAMES.indexOf(b));
  return Number(QUARTERS[row]![column]) / 4;
}

/** By credit quality step, 0 to 6. */
export const DEFAULT_PROBABILITY = [0.00002, 0.0001, 0.0005, 0.0024, 0.012, 0.042, 0.042];

/** As amended by Regulation 2026/269, newest first. */
const COST_OF_CAPITAL = [
  { from: '2027-01-30', rate: 0.0475 },
  { from: '', rate: 0.06 },
];

export function costOfCapitalOn(day: Day): number {
  return COST_OF_CAPITAL.find(({ from }) => day >= from)!.rate;
}
