import fc from 'fast-check';
import { addDays, messageOf } from '#core';
import { fit, lossesOf, planOf, price } from '#rules/pricing';
import { gamma, gammaTail, lognormal, lomax, pareto, seeded } from '#rules/statistics';
import { contracts, money, SEEDED } from '../support/arbitraries.js';
import { near } from '../support/near.js';
import { checked, figures } from '../support/terms.js';

const between = (low, high) => fc.integer({ min: 0, max: 1000 }).map((i) => low + (i / 1000) * (high - low));
const simple = fc.oneof(
  fc.record({ family: fc.constantFrom('lognormal', 'gamma'), mean: between(5000, 40000), cv: between(0.3, 2) }),
  fc.record({ family: fc.constant('pareto'), shape: between(2.5, 5), threshold: between(3000, 20000) }),
  fc.record({ family: fc.constant('lomax'), shape: between(2.5, 5), scale: between(20000, 60000) }),
  fc.record({
    family: fc.constant('empirical'),
    values: fc.array(between(100, 90000), { minLength: 3, maxLength: 9 }),
  }),
);
const severity = fc.oneof(
  { weight: 4, arbitrary: simple },
  fc.tuple(simple, simple).map(([a, b]) => ({
    family: 'mixture',
    components: [
      { weight: 0.3, distribution: a },
      { weight: 0.7, distribution: b },
    ],
  })),
);
const frequency = fc
  .record({ mean: between(0.5, 8), size: fc.option(between(1, 9), { nil: undefined, freq: 2 }) })
  .map(({ mean, size }) => (size ? { family: 'negative-binomial', mean, size } : { family: 'poisson', mean }));
const compound = fc.record({ frequency, severity });
const quick = { scenarios: 5000, points: 4096 };
const few = (numRuns) => ({ ...SEEDED, numRuns, endOnFailure: true });

it('settles any losses as the ledger rates them, but for rounding', () => {
  const claims = fc.array(fc.record({ loss: money(0, 130000), day: fc.integer({ min: 0, max: 364 }) }), {
    maxLength: 8,
  });
  fc.assert(
    fc.property(contracts, claims, fc.integer({ min: 1, max: 3 }), ({ rounding, ...terms }, losses, adjustment) => {
      const rated = figures(
        terms,
        losses.map(({ loss, day }) => ({ paid: loss, incurred: loss, lossDate: addDays('2023-01-01', day) })),
        { adjustment },
      );
      const plan = planOf({ terms: checked(terms) }, adjustment);
      const priced = plan.settle(
        lossesOf(
          plan,
          losses.map(({ loss, day }) => ({ loss: Number(loss), elapsed: (day + 0.5) / 365 })),
        ),
      );

      near(priced.premium, Number(rated.premium ?? rated.total), rounding ? 0.03 : 0.02);
      for (const name of ['cededLoss', 'reinstatementPremium', 'commission', 'profitCommission', 'brokerage']) {
        if (name in rated) near(priced[name], Number(rated[name]), 0.15);
      }
    }),
    { ...SEEDED, numRuns: 1000 },
  );
});

it('has a charge that is convex and falls from 1, and savings of φ + r − 1, in Tables M and L', () => {
  const entryRatios = Array.from({ length: 13 }, (_, i) => i / 4);
  fc.assert(
    fc.property(compound, fc.option(between(10000, 60000), { nil: undefined }), (model, accidentLimit) => {
      const { charges } = price({
        model,
        contract: { kind: 'retro', basicPremium: 0, accidentLimit },
        entryRatios,
        numerics: quick,
      });
      near(charges[0].charge, 1, 1e-6);
      for (const [i, { entryRatio, charge, savings }] of charges.entries()) {
        near(savings, charge + entryRatio - 1, 1e-6);
        if (i > 0) expect(charge).toBeLessThanOrEqual(charges[i - 1].charge + 1e-12);
        if (i > 1) expect(charge + charges[i - 2].charge).toBeGreaterThanOrEqual(2 * charges[i - 1].charge - 1e-12);
      }
    }),
    few(12),
  );
});

it('balances a plan to its losses and expenses, at the basic premium of Table L', () => {
  fc.assert(
    fc.property(compound, between(10000, 60000), between(1, 1.3), (model, accidentLimit, c) => {
      const { loss } = price({ model, numerics: quick }).expected;
      const contract = {
        kind: 'retro',
        accidentLimit,
        lossConversionFactor: c,
        taxMultiplier: 1.04,
        minimumPremium: 0.7 * loss,
        maximumPremium: 2 * loss,
      };
      const { expected, solved, balance } = price({
        model,
        contract,
        expenses: 0.2 * loss,
        solve: { for: 'basicPremium' },
        numerics: quick,
      });
      near(expected.premium / 1.04, 1.2 * loss, 1e-6 * loss);
      near(solved, 0.2 * loss + (1 - c) * loss + c * balance.netCharge * loss, 1e-5 * loss);
    }),
    few(8),
  );
});

it('gives the same by FFT and by simulation, within their stated errors, and an ES of at least the VaR', () => {
  let [checks, misses] = [0, 0];
  fc.assert(
    fc.property(compound, contracts, (model, contract) => {
      const [exact, simulated] = [quick, { method: 'simulation', scenarios: 10000, seed: 7 }].map((numerics) =>
        price({ model, contract, numerics }),
      );
      for (const { underwritingLoss: u } of [exact, simulated]) expect(u.es995).toBeGreaterThanOrEqual(u.var995);
      for (const [group, name] of [
        ['expected', 'premium'],
        ['expected', 'cededLoss'],
        ['underwritingLoss', 'mean'],
        ['underwritingLoss', 'var995'],
      ]) {
        const error = exact.accuracy.errors[`${group}.${name}`] + simulated.accuracy.errors[`${group}.${name}`];
        near(simulated[group][name], exact[group][name], 3 * error + 1e-5 * exact.expected.loss);
        checks++;
        if (Math.abs(simulated[group][name] - exact[group][name]) > error + 1e-6) misses++;
      }
    }),
    few(20),
  );
  expect(misses / checks).toBeLessThan(0.06);
});

it.each([
  [
    'Poisson',
    { family: 'poisson', mean: 3 },
    (n) => Math.exp(-3) * Array.from({ length: n }, (_, i) => 3 / (i + 1)).reduce((a, b) => a * b, 1),
  ],
  ['geometric', { family: 'negative-binomial', mean: 3, variance: 12 }, (n) => 0.25 * 0.75 ** n],
  ['fixed', { family: 'fixed', count: 3 }, (n) => Number(n === 3)],
])('agrees by FFT with the series for a %s count of exponential claims', (_, frequency, chance) => {
  // The sum of n exponentials exceeds x if a Poisson process has fewer than n events by then.
  const above = (n, x) =>
    Array.from({ length: n }).reduce(([sum, term], __, i) => [sum + term, (term * x) / (i + 1)], [0, Math.exp(-x)])[0];
  const over = (f) => Array.from({ length: 150 }, (__, n) => chance(n) * f(n)).reduce((a, b) => a + b);
  const { charges, underwritingLoss, accuracy } = price({
    model: { frequency, severity: { family: 'gamma', mean: 1, cv: 1 } },
    entryRatios: [2],
  });

  near(charges[0].charge, over((n) => n * above(n + 1, 6) - 6 * above(n, 6)) / 3, accuracy.errors['charges.charge']);
  near(
    over((n) => above(n, underwritingLoss.var995)),
    0.005,
    0.005 * accuracy.errors['underwritingLoss.var995'],
  );
});

it('has the gamma tail of SciPy 1.10, at large shapes too', () => {
  near(gammaTail(1e4, 1e4), 0.4986701916600448, 1e-10);
  near(gammaTail(1e6, 1e6 + 2000), 0.022804095898769836, 1e-9);
  near(gammaTail(25, 30), 0.1572420272383916, 1e-13);
});

it.each([
  ['lognormal', lognormal(8, 1.5), { mu: 8, sigma: 1.5 }],
  ['gamma', gamma(0.7, 900), { shape: 0.7, scale: 900 }],
  ['pareto', pareto(2.2, 500), { shape: 2.2, threshold: 500 }],
  ['lomax', lomax(2.5, 4000), { shape: 2.5, scale: 4000 }],
])('fits a %s to its own claims', (family, distribution, parameters) => {
  const draw = distribution.sampler(seeded(3));
  const { model } = fit([6000, 7000, 8000].map((length) => Array.from({ length }, draw)));
  expect([model.severity.family, model.frequency]).toEqual([
    family,
    { family: 'negative-binomial', mean: 7000, variance: 1e6 },
  ]);
  for (const [name, value] of Object.entries(parameters)) near(model.severity[name] / value, 1, 0.07);
});

const poisson = (severity) => ({ frequency: { family: 'poisson', mean: 10 }, severity });
const claims = poisson({ family: 'lognormal', mean: 100, cv: 2 });
it.each([
  [{ model: poisson({ family: 'pareto', shape: 1, threshold: 5 }) }, /model.severity: Its mean is infinite/],
  [{ model: claims, numerics: { step: 1, points: 1024 } }, /grid is too short/],
  [{ model: claims, numerics: { step: 2000, points: 256 } }, /too coarse/],
  [{ model: poisson({ family: 'lognorml' }) }, /Did you mean "lognormal"/],
  [
    { model: { aggregate: claims.severity }, contract: { kind: 'treaty', premium: 1, retention: 5 } },
    /model of totals has none/,
  ],
  [{ model: claims, contract: { kind: 'treaty', premium: 1, retension: 5 } }, /Did you mean "retention"/],
  [
    { model: claims, contract: { kind: 'retro', maximumPremium: 900 }, solve: { for: 'basicPremium' } },
    /Raise the maximum/,
  ],
  [{ model: claims, contract: { kind: 'retro' }, solve: { for: 'premium' } }, /Solve for basicPremium/],
  [{ model: { observed: [1, 2], observedLimited: [2, 1] } }, /no larger/],
])('refuses %j', (request, cure) => {
  expect(() => {
    try {
      price(request);
    } catch (error) {
      throw new Error(`${error.name}: ${messageOf(error)}`, { cause: error });
    }
  }).toThrow(new RegExp(`^Refusal.*${cure.source}`));
});

describe('hard cases', () => {
  const layer = (frequency, severity, terms) => ({
    model: { frequency: { family: 'poisson', mean: frequency }, severity },
    contract: { kind: 'treaty', ...terms },
    solve: { for: 'premium' },
    numerics: { scenarios: 5000 },
  });
  // Far out, a Pareto's layer is λ t² (1/r − 1/(r + l)).
  const claim = { family: 'pareto', shape: 2, threshold: 1e4 };

  it('prices a layer that is hit once in 100,000 years, with dated reinstatements', () => {
    const { solved, expected } = price(
      layer(10, claim, { retention: 1e7, limit: 1e7, reinstatements: [1], reinstatementTime: 'days' }),
    );
    near(expected.cededLoss, 50, 1e-4);
    near(solved, 50, 1e-3);
  });

  it('prices a remote aggregate cover as one large claim', () => {
    near(price(layer(10, claim, { aggregateDeductible: 1e8 })).solved, 1e9 / (1e8 - 2e5), 0.01);
  });

  it('sees the small claims beside a rare catastrophe (835 ± 2 by a million years in NumPy)', () => {
    const components = [
      { weight: 0.9999, distribution: { family: 'lognormal', mean: 1000, cv: 1 } },
      { weight: 0.0001, distribution: { family: 'pareto', shape: 1.2, threshold: 1e7 } },
    ];
    const { solved, accuracy } = price({
      ...layer(20, { family: 'mixture', components }, { aggregateDeductible: 25000, aggregateLimit: 10000 }),
      entryRatios: [],
    });
    near(solved, 835, 6 + Math.min(accuracy.errors.solved, 20));
  });

  it('ends when the result is flat because premium and losses cancel', () => {
    const contract = { kind: 'retro', taxMultiplier: 1.04, basicPremium: 100 };
    near(
      price({ model: { aggregate: { family: 'lognormal', mean: 1000, cv: 2 } }, contract, expenses: 100 })
        .underwritingLoss.es995,
      0,
      1e-6,
    );
  });

  it('finds the premium of a capped treaty between two that lose less (664.21 by SciPy)', () => {
    const solve = { for: 'premium', expectedUnderwritingLoss: 100 };
    near(
      price({
        model: { aggregate: { family: 'lognormal', mean: 1000, cv: 0.3 } },
        contract: { kind: 'treaty', lossRatioCap: 1.2 },
        solve,
      }).solved,
      664.21,
      0.01,
    );
  });

  it('takes the mean at no risk aversion', () => {
    const acceptance = { carrier: { riskAversion: 1e-18 }, counterparty: { riskAversion: 1e-18 } };
    near(
      price({ model: { aggregate: { family: 'gamma', mean: 1000, cv: 1 } }, contract: { kind: 'treaty' }, acceptance })
        .acceptable.lowest.value,
      1000,
      1e-6,
    );
  });
});
