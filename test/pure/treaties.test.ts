import { bill, cessions, openContract, rate } from '#rules/rating';
import { caseOf, checked, figures, treaty } from '../support/terms.js';

const dated = (lossDate, incurred) => ({ lossDate, incurred });

describe('published treaty cases', () => {
  it.each([
    [500000, 37500],
    [550000, 25000],
    [600000, 12500],
    [650000, 0],
    [700000, 0],
    [750000, 0],
    [800000, 0],
  ])('pays profit commission at losses of %d (Silberbush)', (loss, commission) => {
    const terms = treaty({
      premium: null,
      subjectPremium: 1000000,
      share: 0.5,
      cedingCommission: 0.25,
      profitCommission: { share: 0.5, margin: 0.1 },
    });
    expect(figures(terms, [loss]).profitCommission).toBe(`${commission}.00`);
  });

  it.each([
    [[37890], 12890, 11291],
    [[47775], 22775, 14237],
    [[60000, 70000, 80000], 50000, 14900],
  ])('reinstates 25M xs 25M after %j (Silberbush)', (losses, ceded, total) => {
    const terms = treaty({ retention: 25000, limit: 25000, premium: 7450, reinstatements: [1], rounding: 1 });
    expect(figures(terms, losses)).toMatchObject({ cededLoss: `${ceded}.00`, total: `${total}.00` });
  });

  it('reinstates as to amount and time (CAS Exam 8, 2013, question 21)', () => {
    const terms = treaty({
      retention: 50e6,
      limit: 50e6,
      premium: 3e6,
      reinstatements: [1.2],
      unlimitedReinstatements: true,
      reinstatementTime: 'months',
    });
    const losses = [dated('2023-11-01', 115e6), dated('2023-06-01', 65e6), dated('2023-09-01', 85e6)];
    expect(figures(terms, losses).reinstatementPremium).toBe('2070000.00');
  });

  it.each([
    [350000, 450000],
    [550000, 375000],
    [680000, 270000],
    [800000, 200000],
  ])('slides the commission at losses of %d (CAS Exam 8, 2012, question 7)', (loss, commission) => {
    const terms = treaty({
      premium: 1e6,
      cedingCommission: 0.3,
      slidingScale: [
        [0.4, 0.45],
        [0.6, 0.35],
        [0.75, 0.2],
      ],
    });
    expect(figures(terms, [loss]).commission).toBe(`${commission}.00`);
  });

  it('strikes the reinstatement on the adjusted premium (CII M97, example 5.16)', () => {
    const terms = treaty({
      premium: null,
      retention: 100000,
      limit: 100000,
      subjectPremium: 1200000,
      rate: 0.01,
      minimumPremium: 10000,
      depositPremium: 10000,
      reinstatements: [1],
    });
    expect(figures(terms, [150000]).reinstatementPremium).toBe('6000.00');
  });
});

// docs/treaties.md prints the same examples.
describe('clauses, worked by hand', () => {
  const layer = { retention: 1000, limit: 2000 };
  it.each([
    [
      'a quota share',
      { share: 0.4, cedingCommission: 0.3 },
      [500],
      { premium: '400.00', cededLoss: '200.00', total: '280.00' },
    ],
    ['an excess layer', layer, [800, 2500, 9000], { cededLoss: '3500.00' }],
    [
      'a stop-loss',
      { aggregateDeductible: 700, aggregateLimit: 500 },
      [600, 400],
      { cededLoss: '300.00', coverLeft: '200.00' },
    ],
    [
      'mixed reinstatements',
      { ...layer, reinstatements: [0, 0.5] },
      [2500, 9000],
      { reinstatementPremium: '375.00', coverLeft: '2500.00' },
    ],
    [
      'no reinstatement',
      { ...layer, reinstatements: [] },
      [2500, 9000],
      { cededLoss: '2000.00', reinstatementPremium: '0.00' },
    ],
    [
      'unlimited reinstatements',
      { ...layer, reinstatements: [1], unlimitedReinstatements: true },
      [9000, 9000, 9000],
      { reinstatementPremium: '3000.00' },
    ],
    [
      'time in days',
      { ...layer, reinstatements: [1], reinstatementTime: 'days' },
      [dated('2023-10-20', 2000)],
      { reinstatementPremium: '100.00' },
    ],
    [
      'a minimum premium',
      { premium: null, subjectPremium: 40000, rate: 0.02, minimumPremium: 900 },
      [],
      { premium: '900.00' },
    ],
    [
      'a swing',
      { premium: null, swing: { basic: 100, loading: 1.1, minimum: 500, maximum: 2000 } },
      [1000],
      { premium: '1200.00' },
    ],
    ['a corridor', { corridor: { from: 0.7, to: 0.8, share: 0.5 } }, [900], { cededLoss: '850.00' }],
    ['a cap', { lossRatioCap: 1.5 }, [1800], { cededLoss: '1500.00' }],
    [
      'a sliding scale',
      {
        slidingScale: [
          [0.5, 0.35],
          [0.7, 0.25],
        ],
      },
      [600],
      { commission: '300.00' },
    ],
    [
      'a profit commission',
      { cedingCommission: 0.25, profitCommission: { share: 0.5, margin: 0.1 } },
      [450],
      { profitCommission: '100.00' },
    ],
    ['brokerage', { brokerage: 0.1 }, [], { total: '900.00' }],
    ['brokerage, ceded', { brokerage: 0.1, side: 'ceded' }, [], { reinsurersBrokerage: '100.00', total: '-1000.00' }],
    [
      'settled losses',
      { settleLosses: true },
      [{ paid: 300, incurred: 800 }],
      { cededLoss: '800.00', total: '700.00' },
    ],
    [
      'yen',
      { currency: 'JPY', share: 0.333, cedingCommission: 0.25 },
      [],
      { premium: '333', commission: '83', total: '250' },
    ],
    [
      'dinars',
      { currency: 'KWD', share: 0.333, cedingCommission: 0.2555 },
      [],
      { commission: '85.082', total: '247.918' },
    ],
  ])('rates %s', (_, terms, losses, expected) => {
    expect(figures(treaty(terms), losses)).toMatchObject(expected);
  });

  it('carries a loss beyond the scale, and a deficit, through the years', () => {
    const scale = treaty({
      slidingScale: [
        [0.5, 0.35],
        [0.7, 0.25],
      ],
      carryForwardFrom: 'P',
    });
    const bad = caseOf(scale, [800]);
    expect(figures(scale, [500], { previous: bad })).toMatchObject({ lossCarriedIn: '100.00', commission: '300.00' });
    expect(figures(scale, [500], { previous: caseOf(scale, [650], { previous: bad }) }).lossCarriedIn).toBe('50.00');
    const profit = treaty({ profitCommission: { share: 0.5 }, carryForwardFrom: 'P' });
    expect(figures(profit, [400], { previous: caseOf(profit, [1200]) })).toMatchObject({
      deficitCarriedIn: '200.00',
      profitCommission: '200.00',
    });
  });

  it('covers risks by the day that their policy began', () => {
    const claims = [
      { ...dated('2024-05-01', 70), policyEffective: '2023-09-01' },
      { ...dated('2023-02-01', 5), policyEffective: '2022-09-01' },
    ];
    expect(figures(treaty({ coverBasis: 'risks-attaching' }), claims).cededLoss).toBe('70.00');
    expect(figures(treaty(), claims).cededLoss).toBe('5.00');
  });

  it('lets the aggregate deductible fall on the earliest occurrences', () => {
    const rows = cessions(
      caseOf(treaty({ ...layer, aggregateDeductible: 1800, share: 0.5 }), [
        dated('2023-09-01', 9000),
        dated('2023-03-01', 2500),
      ]),
    );
    expect(rows.map(({ inLayer, ceded, retained }) => [inLayer, ceded, retained])).toEqual([
      ['1500.00', '0.00', '2500.00'],
      ['2000.00', '850.00', '8150.00'],
    ]);
  });

  it('shows each line to date, before and now', () => {
    const terms = treaty({
      cedingCommission: 0.3,
      slidingScale: [
        [0.5, 0.35],
        [0.7, 0.25],
      ],
    });
    const contract = openContract(checked(terms));
    const first = bill(contract, rate(caseOf(terms, [500])));
    const second = bill(contract, rate(caseOf(terms, [700])), first);
    expect(first.account).toContainEqual({
      name: 'commission',
      toDate: '350.00',
      before: '300.00',
      now: '50.00',
      deposit: '300.00',
    });
    expect(second.account).toContainEqual({
      name: 'cededLoss',
      toDate: '700.00',
      before: '500.00',
      now: '200.00',
      deposit: '0.00',
    });
    expect([first.amount, second.amount]).toEqual(['-50.00', '100.00']);
  });
});
