import { periodsAfter, rate } from '#rules/rating';
import { caseOf, checked, deductible, faultsOf, figures, policy } from '../support/terms.js';

describe('published policy cases', () => {
  it('rates CAS Exam 8, 2012, question 19', () => {
    const plan = policy({
      standardPremium: 2000000,
      basicPremium: 360000,
      lossConversionFactor: 1.1,
      taxMultiplier: 1.05,
      minimumPremium: 1000000,
      maximumPremium: 3000000,
      accidentLimit: 500000,
      excessLossFactor: 0.15,
      developmentFactors: [0.07, 0.07],
    });
    expect(figures(plan, [500000, 500000, 700000], { adjustment: 2 }).premium).toBe('2618700.00');
  });

  it.each([
    [463800, 943485],
    [527400, 1015608],
    [563400, 1056433],
    [584400, 1080247],
    [593400, 1090454],
    [598200, 1095897],
    [600000, 1097938],
  ])('grosses up for tax at losses of %d (Fisher et al., chapter 2 appendix)', (loss, premium) => {
    const plan = policy({
      standardPremium: 1100000,
      basicPremium: 405000,
      lossConversionFactor: 1.1,
      taxRate: 0.03,
      rounding: '1',
    });
    expect(figures(plan, [loss]).premium).toBe(`${premium}.00`);
  });

  it('holds the premium at the maximum (Fisher et al., chapter 3, question 10)', () => {
    const plan = policy({
      standardPremium: 200000,
      basicPremium: 30000,
      excessLossPremium: 10000,
      lossConversionFactor: 1.1,
      taxMultiplier: 1.05,
      accidentLimit: 100000,
      maximumPremium: 250000,
    });
    expect(figures(plan, [75000, 75000]).premium).toBe('215250.00');
    expect(figures(plan, [100000, 150000])).toMatchObject({ taxedPremium: '273000.00', premium: '250000.00' });
  });

  it('stops a deductible at its aggregate (Fisher et al., chapter 3, section 5.1)', () => {
    const first = [20000, 30000, 45000, 55000, 100000, 120000];
    expect(figures(deductible({ aggregateLimit: 250000 }), first).total).toBe('245000.00');
    expect(figures(deductible({ aggregateLimit: 250000 }), [...first, 10000]).total).toBe('250000.00');
  });

  it('applies the accident limit and the maximum together (Mahler, section 8)', () => {
    const plan = policy({
      standardPremium: 1000000,
      basicPremium: 0,
      accidentLimit: 100000,
      maximumRatableLoss: 1200000,
    });
    expect(figures(plan, [...Array(13).fill(100000), 2000000])).toMatchObject({
      losses: '3300000.00',
      ratableLosses: '1200000.00',
    });
  });
});

describe('terms, worked by hand', () => {
  it.each([
    [5000, '10000.00'],
    [30000, '30000.00'],
    [70000, '50000.00'],
    [95000, '65000.00'],
  ])('gives the generalised loss of Campana (2024) at %d', (loss, ratable) => {
    expect(
      figures(policy({ minimumRatableLoss: 10000, maximumRatableLoss: 50000, coverageLimit: 80000 }), [loss])
        .ratableLosses,
    ).toBe(ratable);
  });

  it.each([
    ['excluded', '100.00'],
    ['inside', '100.00'],
    ['outside', '160.00'],
    ['pro-rata', '115.00'],
  ])('treats ALAE as %s', (alae, limited) => {
    expect(figures(policy({ accidentLimit: 100, alae }), [{ incurred: 400, alaeIncurred: 60 }]).limitedLosses).toBe(
      limited,
    );
  });

  it('limits an occurrence after recoveries, and counts one below zero as zero', () => {
    const claims = [
      { occurrence: 'A', incurred: 90 },
      { occurrence: 'A', incurred: 70, recovered: 20 },
      { incurred: 10, recovered: 25 },
    ];
    const rating = rate(caseOf(policy({ accidentLimit: 100 }), claims));
    expect(rating.total).toBe('20100.00');
    expect(rating.limited).toEqual([{ occurrence: 'A', claims: ['K1', 'K2'], loss: '140.00', counted: '100.00' }]);
    expect(rating.warnings).toEqual(['1 occurrence below zero counted as zero: K3']);
  });

  it('keeps apart two policies that use the same claim number', () => {
    const claims = ['P1', 'P2'].map((number) => ({ claim: '1', policy: number, incurred: 80 }));
    expect(figures(policy({ accidentLimit: 100 }), claims).limitedLosses).toBe('160.00');
  });

  it('runs development off, and switches from paid to incurred', () => {
    const plan = policy({
      developmentFactors: [0.05],
      lossDevelopmentFactors: [1.5],
      lossBasis: 'paid',
      incurredFromAdjustment: 3,
    });
    const premiums = [1, 2, 3].map(
      (adjustment) => figures(plan, [{ paid: 1000, incurred: 3000 }], { adjustment }).premium,
    );
    expect(premiums).toEqual(['26500.00', '21000.00', '23000.00']);
  });

  it('weights the states by their premium', () => {
    const states = [
      { state: 'NY', standardPremium: 75000, taxMultiplier: 1.08, excessLossFactor: 0.1 },
      { state: 'NJ', standardPremium: 25000, taxMultiplier: 1.04, excessLossFactor: 0.2 },
    ];
    expect(figures(policy({ states }), [7500])).toMatchObject({ excessLossPremium: '12500.00', premium: '42800.00' });
  });

  it('interpolates the basic premium factor to three decimals', () => {
    const plan = policy({
      basicPremium: null,
      basicPremiumSchedule: [
        [50000, 0.3],
        [200000, 0.2],
      ],
    });
    expect(figures(plan, []).basicPremium).toBe('26700.00');
    expect(() => figures(plan, [], { audit: { premium: '200000.01' } })).toThrow(/Endorse the schedule/);
  });

  it('lets a deductible disappear (Gillam and Snader)', () => {
    const borne = [800, 2000, 5000, 9000].map(
      (loss) => figures(deductible({ deductible: 1000, disappearsAt: 5000 }), [loss]).total,
    );
    expect(borne).toEqual(['800.00', '750.00', '0.00', '0.00']);
  });

  it('earns a cancelled policy pro rata, or short rate with that premium as its minimum', () => {
    const plan = policy({
      standardPremium: 365000,
      basicPremium: null,
      basicPremiumFactor: 0.2,
      maximumPremiumFactor: 1.5,
    });
    const [proRata, shortRate] = [{ method: 'pro-rata' }, { method: 'short-rate', earned: '0.4' }].map((how) => ({
      cancellation: { date: '2023-04-11', ...how },
    }));
    expect(figures(plan, [], proRata)).toMatchObject({
      standardPremium: '100000.00',
      premium: '20000.00',
      maximumPremium: '150000.00',
    });
    expect(figures(plan, [], shortRate)).toMatchObject({
      standardPremium: '146000.00',
      premium: '146000.00',
      maximumPremium: '547500.00',
    });
  });

  it('schedules periods from six months after expiry, keeping month ends', () => {
    const dates = (more) =>
      [...periodsAfter({ terms: checked(policy({ adjustments: 3, ...more })) })].map(({ date }) => date);
    expect(dates({})).toEqual(['2024-07-01', '2025-07-01', '2026-07-01']);
    expect(dates({ firstValuation: '2023-11-30', valuationEveryMonths: 3 })).toEqual([
      '2023-11-30',
      '2024-02-29',
      '2024-05-31',
    ]);
  });
});

it.each([
  [{ minimumPremium: 200, maximumPremium: 100 }, /minimum premium \(200.00\) is above the maximum/],
  [{ minimumPremiumFactor: 1.2, maximumPremium: 110000 }, /minimum premium \(120,000.00\)/],
  [{ maximumPremum: 5 }, /Did you mean "maximumPremium"/],
  [{ basicPremiumFactor: 0.2 }, /contradict each other/],
  [{ taxRate: 0.03, taxMultiplier: 1.03 }, /contradict each other/],
  [{ maximumRatableLoss: 5, coverageLimit: 10, maximumPremium: 90 }, /coverage limit has no maximum premium/],
  [{ expiry: '2023-01-01' }, /not after the effective date/],
  [{ effective: '2023-02-30' }, /is not a day/],
  [{ currency: 'DOLLAR' }, /ISO 4217/],
  [{ currency: 'JPY', rounding: '0.01' }, /cannot be billed in units/],
  [{ standardPremium: -1 }, /out of range/],
  [{ kind: 'retr' }, /Did you mean "retro"/],
])('refuses %j', (terms, message) => {
  expect(faultsOf(policy(terms))).toMatch(message);
});
