import { readFileSync } from 'node:fs';
import * as forecast from '#rules/forecast';
import { normalQuantile, normalTail } from '#rules/statistics';
import { near } from '../support/near.js';
import { checked, deductible, policy, treaty } from '../support/terms.js';

const { projectAll, scr, simulatePortfolio, statedPattern, tableOne } = forecast;
const json = (path) => JSON.parse(readFileSync(path, 'utf8'));

describe('the standard formula', () => {
  it('gives the reference figures', () => {
    const result = scr(json('examples/capital/scr.json'));
    const expected = {
      nonLifePremiumReserve: 4324571.77,
      healthPremiumReserve: 8526776.88,
      nonLife: 4918876.89,
      default: 1389915.68,
      bscr: 11420651.62,
      scr: 11820651.62,
    };
    for (const [name, value] of Object.entries(expected)) near(result[name], value, 0.01);
  });

  it('lowers the premium risk from 30 January 2027 only where there is non-proportional cover', () => {
    const charge = (date, nonProportionalCover) =>
      scr({ date, segments: [{ segment: 'general-liability', premium: 100e6, nonProportionalCover }] }).scr;
    const charges = [charge('2027-01-29'), charge(undefined), charge('2027-01-30', true), charge('2027-01-30')];
    expect(charges.map(Math.round)).toEqual([33.6e6, 33.6e6, 33.6e6, 42e6]);
  });

  it('joins every pair of segments by Annex IV', () => {
    const { segments, correlation } = json('test/fixtures/scr-correlations.json');
    const charge = (...names) =>
      scr({ segments: names.map((segment) => ({ segment, premium: 100 })) }).nonLifePremiumReserve;
    for (const [i, a] of segments.entries()) {
      for (const [j, b] of segments.entries())
        near(
          (charge(a, b) ** 2 - charge(a) ** 2 - charge(b) ** 2) / (2 * charge(a) * charge(b)),
          correlation[i][j],
          1e-9,
        );
    }
  });

  it.each([
    [2, 3 * Math.sqrt(0.0005 * 0.9995)],
    [4, 5 * Math.sqrt(0.012 * 0.988)],
    [6, 1],
  ])('charges one reinsurer of step %i by its own standard deviation', (creditQualityStep, part) => {
    // Its loss is 50% × (1,000 + 50% × 400) − 50% × 200.
    near(
      scr({ counterparties: [{ creditQualityStep, recoverables: 1000, riskMitigation: 400, collateral: 200 }] })
        .default,
      500 * part,
      1e-9,
    );
  });

  it("takes catastrophe as the VaR of the carrier's loss", () => {
    near(
      scr({ catastropheModel: { model: { aggregate: { family: 'lognormal', mean: 1000, cv: 0.8 } } } }).nonLife,
      3379.58 + 1400,
      0.01,
    );
  });
});

it('reproduces Table 1 of Campana and Sardellitti (2026), and simulates it within the stated error', () => {
  const exact = [1500, 3379.58, 4713.98, 1040.97, 3338.61, 4673.02, 894.9, 205.1, 205.1, 894.9, -72.14, -71.62, 108.2];
  const rows = tableOne();
  expect(rows.map((row) => Number(row.exact.toFixed(2)))).toEqual(exact);
  for (const [i, { simulated, error }] of rows.entries()) near(simulated, exact[i], error);
});

/** At 12 months, with as much again to come, give or take 60% of that. So the ultimate is lognormal with a cv of 0.3. */
function exposure(terms, losses, more = {}) {
  const known = {
    occurrences: losses.map((loss) => ({ loss, alae: 0, elapsed: 0.5 })),
    pattern: statedPattern(
      [
        [12, 2],
        [24, 1.25],
        [36, 1],
      ],
      0.6,
    ),
  };
  const group = { development: { method: 'factors' }, expenses: 0 };
  return {
    agreement: { terms: checked(terms) },
    groupName: 'G',
    group,
    rate: 1,
    valuation: '2023-12-31',
    age: 12,
    known: { incurred: known },
    billed: 0,
    next: { number: 1, date: '2024-12-31', age: 24 },
    ...more,
  };
}
const project = (...all) => projectAll(all, { seed: 1 });
const SIGMA = Math.sqrt(Math.log(1.09));
const stopLoss = (mean, x) =>
  mean * normalTail(Math.log(x / mean) / SIGMA - SIGMA / 2) - x * normalTail(Math.log(x / mean) / SIGMA + SIGMA / 2);
const at995 = (mean) => mean * Math.exp(SIGMA * normalQuantile(0.995) - SIGMA ** 2 / 2);

describe('a forecast', () => {
  it('takes the premium over the distribution, and not at the mean', () => {
    const [{ forecast: f }] = project(exposure(policy({ maximumPremium: 130000 }), [50000], { billed: 100000 }));

    near(f.accrued, 20000 - stopLoss(100000, 110000), 1);
    near(f.standardError, 30000, 2);
    near(f.underwritingLoss.var995, at995(100000) - 130000, 2);
    near(f.underwritingLoss.es995, at995(100000) + 200 * stopLoss(100000, at995(100000)) - 130000, 30);
    near(f.guaranteedCost.var995, at995(100000) - f.expectedPremium, 2);
  });

  it('holds each occurrence at its limit as it grows, and forecasts the next adjustment at its own age', () => {
    const [limited, open] = project(
      exposure(deductible({ lossBasis: 'incurred' }), [10000, 30000]),
      exposure(policy(), [50000], { billed: 100000 }),
    );
    near(limited.forecast.accrued, 80000 - stopLoss(20000, 50000) - stopLoss(60000, 50000), 1);
    near(open.forecast.nextAdjustment.amount, 20000 + 50000 * 1.6 - 100000, 1e-6);
  });

  it('adds the part of a model that has yet to emerge to what is known', () => {
    const model = { frequency: { family: 'poisson', mean: 8 }, severity: { family: 'gamma', mean: 5000, cv: 1 } };
    const [{ forecast: f }] = project(
      exposure(deductible({ deductible: 5000 }), [7000], { group: { development: { method: 'factors' }, model } }),
    );
    near(f.ultimateLoss, 7000 + 4 * 5000, 0.5);
    near(f.standardError, Math.sqrt(4 * 2 * 5000 ** 2), 10);
    near(f.accrued, 5000 + 4 * 5000 * (1 - Math.exp(-1)), 0.5);
  });

  it('names what it cannot forecast', () => {
    expect(project(exposure(policy(), [1], { age: 6 }), exposure(policy(), [], { valuation: undefined }))).toEqual([
      expect.stringMatching(/6 months old/),
      expect.stringMatching(/No loss run/),
    ]);
  });
});

describe('a portfolio', () => {
  const flat = (id, more) => exposure(treaty({ id, premium: 100000, ...more }), [50000]);
  const simulate = (contracts, correlation, seed = 1) =>
    simulatePortfolio(project(...contracts), { correlation, seed, scenarios: 200000 }, async (name, ...args) =>
      forecast[name](...args),
    );

  it.each([0, 0.4, 1])(
    'has the variance of lognormals at a correlation of %d, and allocates all of its ES',
    async (rho) => {
      const { underwritingLoss: u, allocated } = await simulate(
        ['A', 'B', 'C', 'D'].map((id) => flat(id)),
        rho,
      );
      near(u.standardDeviation, 1e5 * Math.sqrt(4 * 0.09 + 12 * (1.09 ** rho - 1)), u.errors.standardDeviation);
      near(
        allocated.reduce((a, b) => a + b),
        u.es995,
        1e-6,
      );
      expect(u.es995).toBeGreaterThan(u.var995);
      if (rho === 1) near(u.var995, 4 * (at995(1e5) - 1e5), u.errors.var995);
    },
  );

  it('is left with no risk when it cedes what it assumed', async () => {
    near((await simulate([flat('In'), flat('Out', { side: 'ceded' })], 1)).underwritingLoss.es995, 0, 1e-6);
  });

  it('draws the same scenarios however they are shared out', () => {
    const { values, draws } = project(flat('A'))[0].table;
    const book = { tables: values, units: [{ at: 0, draws }], slots: 0, correlation: 0.3, seed: 5 };
    expect([...forecast.scenarioSums(book, 0, 1234), ...forecast.scenarioSums(book, 1234, 5000)]).toEqual([
      ...forecast.scenarioSums(book, 0, 5000),
    ]);
  });
});
