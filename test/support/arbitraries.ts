import fc from 'fast-check';
import { addDays } from '#core';
import { deductible, policy, treaty } from './terms.js';

export const SEEDED = { seed: 20240630, numRuns: 200 };

const decimal = (min, max, digits) =>
  fc
    .integer({ min: min * 10 ** digits, max: max * 10 ** digits })
    .map((units) => (units / 10 ** digits).toFixed(digits));
export const money = (min, max) => decimal(min, max, 2);
const factor = (min, max) =>
  fc.integer({ min: Math.round(min * 1000), max: Math.round(max * 1000) }).map((units) => (units / 1000).toFixed(3));
const some = (terms) => fc.record(terms, { requiredKeys: [], noNullPrototype: true });
const merged = (make, ...parts) => fc.tuple(...parts).map((all) => make(Object.assign({}, ...all)));
const alae = fc.constantFrom('excluded', 'inside', 'outside', 'pro-rata');

export const retros = merged(
  policy,
  some({
    alae,
    lossConversionFactor: factor(1, 1.3),
    minimumPremiumFactor: factor(0.3, 0.9),
    maximumPremiumFactor: factor(1, 3),
    accidentLimit: money(10000, 80000),
    excessLossFactor: factor(0, 0.2),
    developmentFactors: fc.array(factor(0, 0.1), { maxLength: 2 }),
    lossDevelopmentFactors: fc.array(factor(1, 1.5), { maxLength: 2 }),
    minimumRatableLoss: money(0, 30000),
    maximumRatableLoss: money(100000, 200000),
    rounding: fc.constantFrom('1', '0.05'),
  }),
  fc.oneof(some({ taxMultiplier: factor(1, 1.1) }), some({ taxRate: factor(0, 0.1) })),
  fc.constantFrom({}, { lossBasis: 'paid', incurredFromAdjustment: 2 }),
);

export const deductibles = merged(
  deductible,
  some({
    alae,
    disappearsAt: money(60000, 120000),
    aggregateLimit: money(50000, 200000),
    lossConversionFactor: factor(1, 1.2),
    taxMultiplier: factor(1, 1.1),
  }),
);

export const participants = fc.array(fc.integer({ min: 1, max: 200 }), { minLength: 1, maxLength: 4 }).map((parts) =>
  [...parts, 1000 - parts.reduce((a, b) => a + b)].map((part, i) => ({
    name: `Re ${i}`,
    share: String(part / 1000),
  })),
);

export const treaties = merged(
  treaty,
  fc.oneof(
    fc.record({ premium: money(20000, 200000) }),
    fc.record({
      premium: fc.constant(null),
      subjectPremium: money(500000, 2000000),
      rate: factor(0.01, 0.2),
      minimumPremium: money(0, 60000),
    }),
    fc.record({
      premium: fc.constant(null),
      swing: fc.record({
        basic: money(0, 9000),
        loading: factor(1, 1.3),
        minimum: money(10000, 40000),
        maximum: money(60000, 150000),
      }),
    }),
  ),
  fc.oneof(
    some({ limit: money(10000, 60000) }),
    fc.record(
      {
        limit: money(10000, 60000),
        reinstatements: fc.array(factor(0, 1.5), { minLength: 1, maxLength: 3 }),
        unlimitedReinstatements: fc.boolean(),
        reinstatementTime: fc.constantFrom('days', 'months'),
      },
      { requiredKeys: ['limit', 'reinstatements'] },
    ),
  ),
  some({
    alae,
    side: fc.constantFrom('assumed', 'ceded'),
    share: factor(0.05, 1),
    retention: money(0, 30000),
    aggregateDeductible: money(0, 30000),
    aggregateLimit: money(50000, 300000),
    corridor: fc.record({ from: factor(0.3, 0.7), to: factor(0.8, 1.2), share: factor(0, 1) }),
    lossRatioCap: factor(0.9, 3),
    cedingCommission: factor(0, 0.35),
    slidingScale: fc.constant([
      [0.4, 0.4],
      [0.6, 0.3],
      [0.9, 0.15],
    ]),
    profitCommission: fc.record({ share: factor(0, 0.6), margin: factor(0, 0.15) }),
    brokerage: factor(0, 0.1),
    settleLosses: fc.boolean(),
    participants,
  }),
);

export const contracts = fc.oneof(retros, deductibles, treaties, treaties);

const claim = fc.record(
  {
    lossDate: fc.integer({ min: 0, max: 364 }).map((days) => addDays('2023-01-01', days)),
    paid: money(0, 60000),
    incurred: money(0, 130000),
    alaePaid: money(0, 5000),
    alaeIncurred: money(0, 9000),
    recovered: money(0, 20000),
    occurrence: fc.constantFrom('O1', 'O2'),
  },
  { requiredKeys: ['lossDate', 'paid', 'incurred'], noNullPrototype: true },
);

export const losses = fc.array(claim, { maxLength: 8 });
