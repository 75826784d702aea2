import { readFileSync } from 'node:fs';
import { discount, lossesOf, planOf, price } from '#rules/pricing';
import { near } from '../support/near.js';
import { checked, treaty } from '../support/terms.js';

const json = (path) => JSON.parse(readFileSync(path, 'utf8'));
const example = (name) => json(`examples/pricing/${name}.json`);

it.each(json('test/fixtures/pricing-cases.json'))('$source', ({ request, expected, within }) => {
  const result = price(request);
  for (const [path, value] of Object.entries(expected))
    near(
      path.split('.').reduce((part, name) => part[name], result),
      value,
      within,
    );
});

describe('Campana, Carleo and Ferretti (2024)', () => {
  // An exponential of mean 1,000, for which φ(r) = exp(−r).
  const model = { aggregate: { family: 'gamma', mean: 1000, cv: 1 } };
  const [phi, psi] = [(r) => Math.exp(-r), (r) => Math.exp(-r) + r - 1];
  const solve = { for: 'basicPremium' };
  const bounded = { kind: 'retro', lossConversionFactor: 1.1, minimumRatableLoss: 400, maximumRatableLoss: 1500 };

  it('gives the basic premium of equations 17 and 18', () => {
    const basic = (contract) => price({ model, contract, expenses: 250, solve }).solved;
    near(basic(bounded), 250 - 100 + 1100 * (phi(1.5) - psi(0.4)), 1e-5);
    near(basic({ ...bounded, coverageLimit: 3000 }), 250 - 100 + 1100 * (phi(1.5) - phi(3) - psi(0.4)), 1e-5);
  });

  it('solves the balance equations from a minimum and a maximum premium, with tax', () => {
    const contract = {
      kind: 'retro',
      lossConversionFactor: 1.1,
      taxMultiplier: 1.05,
      minimumPremium: 800,
      maximumPremium: 2400,
    };
    const { balance, expected } = price({ model, contract, expenses: 250, solve });
    const [alpha, beta] = [balance.minimumEntryRatio, balance.maximumEntryRatio];

    near(beta - alpha, 1600 / (1.05 * 1100), 1e-8);
    near(phi(alpha) - phi(beta), (1250 - 800 / 1.05) / 1100, 1e-7);
    near(expected.premium, 1250 * 1.05, 1e-5);
  });

  it('finds the premiums that both sides accept, by variance and by exponential utility', () => {
    const range = (carrier, counterparty) =>
      price({ model, contract: { kind: 'treaty' }, expenses: 50, acceptance: { carrier, counterparty } }).acceptable;
    const byVariance = range({ varianceLoading: 1e-4 }, { varianceLoading: 3e-4 });
    const byUtility = range({ riskAversion: 4e-4 }, { riskAversion: 1e-4 });

    near(byVariance.lowest.value, 1150, 1e-4);
    near(byVariance.highest.value, 1300, 1e-4);
    near(byUtility.lowest.value, 50 - Math.log(0.6) / 4e-4, 0.05);
    near(byUtility.highest.value, -Math.log(0.9) / 1e-4, 0.05);
    expect([byVariance.agreed, byUtility.agreed]).toEqual([true, false]);
  });

  it('finds no premium for an unlimited lognormal under exponential utility', () => {
    const acceptance = { carrier: { riskAversion: 1e-6 }, counterparty: { varianceLoading: 1 } };
    const { acceptable } = price({ ...example('campana-2026'), alternatives: [], acceptance });
    expect(acceptable).toMatchObject({ lowest: null, agreed: false });
  });
});

describe('Mahler', () => {
  it('gives the four areas of four risks worked by hand', () => {
    // E = 100 and k = 0.2. Table M balances a minimum of 70 and a maximum of 130 at entry ratios of 0.7 and 1.3.
    const model = { observed: [20, 80, 120, 180], observedLimited: [20, 70, 120, 110] };
    const { overlap } = price({
      model,
      contract: { kind: 'retro', basicPremium: 0, minimumPremium: 70, maximumPremium: 130, accidentLimit: 50 },
    });
    const areas = { M: 0.125, V: 0.025, D: 0.05, Q: 0 };

    for (const [name, size] of Object.entries(areas)) near(overlap.areas[name], size, 1e-9);
    // With 20 added for the limit, they pay 70, 90, 130 and 130.
    near(overlap.amount, 105 - 100, 1e-7);
  });

  it('overcharges by (M − V) − (D − Q) with Table M and an excess loss factor, and by nothing with Table L', () => {
    const request = { ...example('mahler'), numerics: { scenarios: 5000 }, diagrams: true };
    const { overlap, solved, expected, lossEliminationRatio: k, diagrams } = price(request);
    const imbalance = (more) =>
      price({ ...request, solve: undefined, contract: { ...request.contract, ...more } }).balance.imbalance;

    near(
      1.04 * imbalance({ basicPremium: overlap.basicPremium, excessLossPremium: 1.1 * k * expected.loss }),
      overlap.amount,
      0.05,
    );
    near(imbalance({ basicPremium: solved }), 0, 0.01);
    expect(overlap.error).toBeGreaterThan(0);
    for (const name of 'MVDQ') expect(diagrams.overlap).toContain(`>${name}</text><text x="750"`);
    expect(diagrams.overlap).toContain(`>${overlap.areas.M.toFixed(4)}<`);
  });
});

it('keeps the captions of a Lee diagram apart where its lines coincide', () => {
  const [svg] = Object.values(price({ model: { observed: [1, 3] }, diagrams: true }).diagrams);
  const [upper, lower] = [...svg.matchAll(/y="([\d.]+)" dy="4">r[GH] = 1\.000</g)].map(([, y]) => Number(y));

  // The font is 12 high.
  expect(lower - upper).toBeGreaterThanOrEqual(12);
});

describe('Gillam and Snader (1992)', () => {
  const [straight, disappearing, caseOne, caseTwo, exMedical] = example('gillam-snader').map(discount);

  it('eliminates losses by formulas 1 and 2', () => {
    near(straight.lossEliminationRatio, (600 + 4 * 500) / 20000, 1e-12);
    near(disappearing.lossEliminationRatio, (600 + 2400 - (2400 - 500 * 2) * (2500 / 2000)) / 20000, 1e-12);
  });

  it('gives the discounts that the premium equations give', () => {
    // Each is 1 − P′, from formulas 7, 12, the one after 14, and 19, with e what is left of the premium.
    near(straight.discount, 1 - ((1 - 0.117) * 0.58 + 0.19) / 0.77, 1e-12);
    near(caseOne.discount, 1 - (0.64 * 0.6 + 0.07) / 0.67, 1e-12);
    near(caseTwo.discount, 1 - (0.64 * 0.6 * 1.1 + 0.11) / 0.77, 1e-12);
    near(exMedical.discount, 1 - (0.6 - 0.8 * 0.24 + 0.2) / 0.8, 1e-12);
    near(exMedical.lossConversionFactor, 1 + (0.12 * 0.6) / (0.76 * 0.8 - 0.2), 1e-12);
  });
});

describe('Silberbush (2019)', () => {
  const layer = { kind: 'treaty', retention: 25000, limit: 25000, premium: 7450, reinstatements: [1] };

  it.each([
    [[37890], 1599],
    [[47775], 8538],
    [[50000, 90000], 35100],
  ])('loses what the slide says on %j', (losses, result) => {
    const plan = planOf({ terms: checked(treaty(layer)) });
    const s = plan.settle(
      lossesOf(
        plan,
        losses.map((loss) => ({ loss, elapsed: 0 })),
      ),
    );
    near(s.cededLoss - s.premium - s.reinstatementPremium, result, 0.5);
  });

  it('allocates a limit loss less the premium at a limit loss, and earns on it after brokerage', () => {
    const { capital, expected } = price({
      ...example('silberbush'),
      alternatives: [],
      contract: { ...layer, brokerage: 0.1 },
    });
    near(capital.allocated, 10100, 1e-6);
    near(capital.returnOnCapital, (0.9 * (7450 + expected.reinstatementPremium) - expected.cededLoss) / 10100, 1e-8);
  });

  it('makes structures equivalent by expected premium and by return on capital', () => {
    const {
      capital,
      alternatives: [byPremium, byReturn, byRatio],
      lossRatio,
    } = price(example('silberbush'));
    near(byPremium.expected.premium + byPremium.expected.reinstatementPremium, 13000, 1e-4);
    near(byReturn.capital.returnOnCapital, capital.returnOnCapital, 1e-8);
    near(byRatio.lossRatio, lossRatio, 1e-8);
    // Matching the expected premium overstates what paid reinstatements need.
    expect(byReturn.solved).toBeLessThan(byPremium.solved);
  });

  it("gives the quota share's result for both sides by percentile, within the slide's simulation noise", () => {
    const contract = {
      kind: 'treaty',
      subjectPremium: 1e6,
      share: 0.5,
      cedingCommission: 0.25,
      profitCommission: { share: 0.5, margin: 0.1 },
    };
    const quotaShare = (model, terms = contract) =>
      price({ model, contract: terms, counterparty: { expenses: 300000 } });
    const {
      distributions: { levels, lines },
      expected,
    } = quotaShare({ aggregate: { family: 'lognormal', mean: 600000, cv: 0.25 } });

    near(expected.counterpartyLoss, -47294, 100);
    for (const [level, cedant, reinsurer] of [
      [0.1, -169552, -106517],
      [0.5, -50608, -66869],
      [0.9, 73955, 23955],
    ]) {
      near(lines.counterpartyLoss[levels.indexOf(level)], cedant, 1000);
      near(lines.underwritingLoss[levels.indexOf(level)], reinsurer, 1000);
    }
    near(quotaShare({ observed: [600000] }).expected.profitCommission, 12500, 1e-6);
    near(
      quotaShare({ observed: [600000] }, { ...contract, profitCommission: { share: 0.6, margin: 0.075 } }).expected
        .profitCommission,
      22500,
      1e-6,
    );
  });
});

it('prices for risk as Campana and Sardellitti (2026) do, at the cost of capital of the day', () => {
  const { contract, ...request } = { ...example('campana-2026'), alternatives: [] };
  const on = (effective) =>
    price({ ...request, contract: { ...contract, effective, expiry: '2028-01-01' } }).riskAdjusted.price;
  near(on('2027-01-29'), 1500 + 0.06 * 3379.58, 0.01);
  near(on('2027-01-30'), 1500 + 0.0475 * 3379.58, 0.01);
});
