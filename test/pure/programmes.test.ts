import fc from 'fast-check';
import { price } from '#rules/pricing';
import { brokenLinks, cessions, figuresOf, noticesOf, programmeAccount, rate } from '#rules/rating';
import { SEEDED } from '../support/arbitraries.js';
import { near } from '../support/near.js';
import { casesOf, modelled, moreClauses, programmeClaims, programmes } from '../support/programmes.js';
import { caseOf, cents, checked, faultsOf, figures, policy, sumOf, treaty } from '../support/terms.js';

const holds = (...parts) => fc.assert(fc.property(...parts), SEEDED);
const accountOf = (cases, by) => programmeAccount(cases, { basis: 'incurred', by, limit: 100 });
const cededBy = (subject) => figuresOf(rate(subject).worksheet).cededLoss;
const withAlae = programmeClaims(fc.integer({ min: 0, max: 30000 }).map((n) => n / 100));

describe('on random programmes', () => {
  it('each treaty takes of each claim what a separate model does', () => {
    holds(programmes(), programmeClaims(), (programme, claims) => {
      const cases = casesOf(programme, claims);
      const takes = modelled(programme, claims);
      for (const {
        claims: [claim],
        ceded,
      } of accountOf(cases, 'claim').rows)
        expect(programme.map(({ id }) => cents(ceded[id] ?? '0'))).toEqual(takes.map((each) => each.get(claim) ?? 0n));
      expect(cases.map(cededBy).map(cents)).toEqual(
        takes.map((each) => [...each.values()].reduce((a, b) => a + b, 0n)),
      );
    });
  });

  it('gross is ceded and net for every claim, no part is negative, and the parts are what is billed', () => {
    holds(programmes(moreClauses), withAlae, (programme, claims) => {
      const cases = casesOf(programme, claims);
      const { rows, total, warnings } = accountOf(cases, 'claim');
      const countsAlae = programme.some(({ alae }) => alae !== 'excluded');
      for (const {
        claims: [id],
        gross,
        ceded,
        net,
      } of rows) {
        const { incurred, alaeIncurred } = claims.find(({ claim }) => claim === id);
        const parts = [...Object.values(ceded), net].map(cents);
        expect(gross).toBe((incurred + (countsAlae ? alaeIncurred : 0)).toFixed(2));
        expect(parts.reduce((a, b) => a + b)).toBe(cents(gross));
        expect(parts.filter((part) => part < 0n)).toEqual([]);
      }
      expect(programme.map(({ id }) => total.ceded[id] ?? '0.00')).toEqual(cases.map(cededBy));
      expect(cases.map((each) => sumOf(cessions(each), 'ceded'))).toEqual(cases.map(cededBy).map(cents));
      expect([accountOf(cases, 'occurrence').total, warnings]).toEqual([total, []]);
    });
  });

  it('the order of the rows, and of the treaties in inuring, changes nothing', () => {
    const shuffled = withAlae.chain((claims) =>
      fc.tuple(fc.constant(claims), fc.shuffledSubarray(claims, { minLength: claims.length })),
    );
    holds(programmes(moreClauses), shuffled, (programme, [claims, inOtherOrder]) => {
      const reversed = programme.map((each) => ({ ...each, inuring: each.inuring?.toReversed() }));
      const byClaim = (cases) => accountOf(cases, 'claim').rows.sort((a, b) => a.claims[0].localeCompare(b.claims[0]));
      expect(byClaim(casesOf(reversed, inOtherOrder))).toEqual(byClaim(casesOf(programme, claims)));
    });
  });
});

const above = (below, terms, claims) => ({
  ...caseOf(treaty({ id: 'TOP', inuring: ['C-1'], ...terms }), claims),
  inuring: new Map([['C-1', caseOf(treaty(below), claims)]]),
});

describe('inuring', () => {
  it('takes paid recoveries off paid losses, and incurred off incurred', () => {
    // The layer takes 600 of 1,000 incurred, and 100 of 500 paid.
    const top = above({ retention: 400 }, { share: 0.5, settleLosses: true }, [{ paid: 500, incurred: 1000 }]);
    expect(figuresOf(rate(top).worksheet)).toMatchObject({
      losses: '1000.00',
      inuringRecoveries: '600.00',
      cededLoss: '200.00',
      paidLoss: '200.00',
    });
  });

  it('leaves recovered expense out of a treaty that excludes ALAE', () => {
    // Half of 800 and of 200 is recovered, which leaves a loss of 400.
    expect(cededBy(above({ share: 0.5 }, { alae: 'excluded' }, [{ incurred: 800, alaeIncurred: 200 }]))).toBe('400.00');
  });

  it('lays an aggregate deductible on the earliest occurrence', () => {
    const claims = [
      { incurred: 300, lossDate: '2023-09-01' },
      { incurred: 500, lossDate: '2023-02-01' },
    ];
    expect(cessions(above({ aggregateDeductible: 450 }, {}, claims))).toMatchObject([
      { occurrence: 'K2', gross: '500.00', inuring: '50.00', ceded: '450.00', net: '0.00' },
      { occurrence: 'K1', gross: '300.00', inuring: '300.00', ceded: '0.00', net: '0.00' },
    ]);
  });

  it('never takes more than an occurrence lost, though lines are rounded to thousands', () => {
    const ceded = cessions(caseOf(treaty({ share: 0.5, rounding: 1000 }), [600, 600, 600, 600])).map(
      (row) => row.ceded,
    );
    expect(ceded).toEqual(['0.00', '600.00', '400.00', '0.00']);
  });

  it('warns when claims have one number under two policies, as nothing then inures', () => {
    const top = above({}, {}, [{ incurred: 100, policy: 'A' }]);
    const rating = rate({ ...top, claims: [{ ...top.claims[0], policy: 'B' }] });
    expect([figuresOf(rating.worksheet).cededLoss, rating.warnings]).toEqual([
      '100.00',
      [expect.stringMatching(/under another policy/)],
    ]);
  });

  it('warns of treaties that together take more than the loss', () => {
    const both = ['A', 'B'].map((id) => caseOf(treaty({ id, share: 0.6 }), [100]));
    expect(accountOf(both, 'occurrence')).toMatchObject({
      total: { net: '-20.00' },
      warnings: [expect.stringMatching(/take more than the loss/)],
    });
  });

  it.each([
    [
      [treaty({ inuring: ['B'] }), treaty({ id: 'B', inuring: ['D'] }), treaty({ id: 'D', inuring: ['C-1'] })],
      /loop: C-1 → B → D → C-1/,
    ],
    [[treaty({ inuring: ['B'] }), treaty({ id: 'B', side: 'ceded' })], /B is ceded, and this treaty is assumed/],
    [[treaty({ inuring: ['B'] }), treaty({ id: 'B', currency: 'EUR' })], /B is in EUR/],
    [[treaty({ inuring: ['B'] }), policy({ id: 'B' })], /B is not a treaty/],
    [[treaty({ inuring: ['B'] })], /no contract B/],
  ])('refuses a broken link: %#', (all, message) => {
    const [fault] = brokenLinks(new Map(all.map((terms) => [terms.id, checked(terms)])));
    expect(fault).toMatchObject({ contract: 'C-1', term: 'inuring', message: expect.stringMatching(message) });
  });
});

describe('terms for each risk', () => {
  const at = (site, incurred, more) => ({ occurrence: 'STORM', incurred, columns: { site }, ...more });
  const perRisk = treaty({ risk: 'site', riskRetention: 100, riskLimit: 300 });

  it('add up a risk within an occurrence, and not across two', () => {
    // A gives 50 in the storm and 0 later, and B is held at 300.
    const claims = [at('A', 70), at('A', 80), at('B', 900), at('A', 90, { occurrence: 'LATER' })];
    expect(figures(perRisk, claims)).toMatchObject({ riskLosses: '350.00', cededLoss: '350.00' });
    expect(figures({ ...perRisk, retention: 30, limit: 250 }, claims).cededLoss).toBe('250.00');
    expect(figures({ ...perRisk, risk: null }, claims).cededLoss).toBe('300.00');
  });

  it.each([
    ['excluded', '100.00'],
    ['inside', '140.00'],
    ['outside', '140.00'],
    ['pro-rata', '120.00'],
  ])('count ALAE %s', (alae, ceded) => {
    expect(figures({ ...perRisk, alae }, [at('A', 200, { alaeIncurred: 40 })]).cededLoss).toBe(ceded);
  });

  it('know a risk in any case and spacing', () => {
    expect(figures(perRisk, [at('Mill Lane', 70), at('MILL\u00a0 lane', 80)]).cededLoss).toBe('50.00');
  });

  it('do not guess at a blank risk that may be shared', () => {
    expect(figures(perRisk, [at('', 150)]).cededLoss).toBe('50.00');
    expect(() => figures(perRisk, [at('', 150), at('A', 1)])).toThrow(/Claim K1 has no site/);
  });

  it('give notice of risks and occurrences from a part of their retentions', () => {
    const subject = caseOf({ ...perRisk, retention: 400, noticeAt: 0.75 }, [at('A', 75), at('B', 74.99), at('C', 500)]);
    const listed = (at) => noticesOf(subject, 'incurred', at).map(({ risk, loss, part }) => [risk, loss, part]);
    expect(listed()).toEqual([
      [undefined, '300.00', '0.75'],
      ['A', '75.00', '0.75'],
      ['C', '500.00', '5'],
    ]);
    expect(listed('1')).toEqual([['C', '500.00', '5']]);
  });
});

describe('a running account', () => {
  const reported = (terms, facts, claims) => {
    const subject = { ...caseOf(treaty({ premium: null, facts: Object.keys(facts), ...terms }), claims), facts };
    return { subject, figures: figuresOf(rate(subject).worksheet) };
  };

  it('strikes the corridor, the cap and the profit on earned premium', () => {
    const terms = {
      share: 0.5,
      cedingCommission: 0.2,
      corridor: { from: 0.5, to: 0.6 },
      profitCommission: { share: 0.5, margin: 0.1 },
    };
    // E is 300. Of 190 the cedant keeps 150 to 180. The profit is 300 − 160 − 60 − 30.
    expect(reported(terms, { subjectPremium: '1000', earnedPremium: '600' }, [380]).figures).toMatchObject({
      premium: '500.00',
      premiumEarned: '300.00',
      cededLoss: '160.00',
      commission: '100.00',
      profitCommission: '25.00',
      total: '375.00',
    });
    expect(
      reported({ lossRatioCap: 1.5 }, { subjectPremium: '1000', earnedPremium: '200' }, [900]).figures.cededLoss,
    ).toBe('300.00');
  });

  it('cedes IBNR, but neither settles nor reinstates it', () => {
    const terms = { premium: 100, limit: 1000, reinstatements: [1], settleLosses: true };
    const { subject, figures } = reported(terms, { ibnr: '1700' }, [{ paid: 100, incurred: 400 }]);
    expect(figures).toMatchObject({
      cededLoss: '2000.00',
      reinstatementPremium: '40.00',
      paidLoss: '100.00',
      total: '40.00',
    });
    expect(cessions(subject).map(({ occurrence, ceded }) => [occurrence, ceded])).toEqual([
      ['K1', '400.00'],
      ['(IBNR)', '1600.00'],
    ]);
    expect(
      reported({ ...terms, lossBasis: 'paid' }, { ibnr: '1700' }, [{ paid: 100, incurred: 400 }]).figures.cededLoss,
    ).toBe('100.00');
  });

  it('moves aggregate ratios with an adjusted subject premium, beside a flat premium too', () => {
    const stopLoss = treaty({
      subjectPremium: 1000,
      aggregateDeductibleRatio: 0.7,
      aggregateLimitRatio: 0.2,
      aggregateLimit: 230,
    });
    const ceded = (premium, loss) => figures(stopLoss, [loss], { audit: premium && { premium } }).cededLoss;
    expect([ceded(undefined, 950), ceded('1200', 950), ceded('1200', 5000)]).toEqual(['200.00', '110.00', '230.00']);
  });

  it('reinstates on paid losses, for the time that was left', () => {
    const terms = treaty({
      retention: 1000,
      limit: 2000,
      reinstatements: [1],
      reinstatementTime: 'days',
      reinstatementBasis: 'paid',
    });
    // 1,000 × 1,000 / 2,000 × 73 / 365.
    expect(figures(terms, [{ paid: 2000, incurred: 9000, lossDate: '2023-10-20' }])).toMatchObject({
      cededLoss: '2000.00',
      reinstatementPremium: '100.00',
    });
  });
});

it.each([
  [{ inuring: ['C-1'] }, /inuring.*loop/],
  [{ inuring: ['A', 'A'] }, /A stands twice/],
  [{ cession: 25 }, /cession.*out of range/],
  [{ cession: { colum: 'x' } }, /Did you mean "column"/],
  [{ cession: { column: 'x' }, columns: { x: 'amount' } }, /gives the cession/],
  [{ aggregateLimitRatio: 0.2 }, /nothing without subjectPremium/],
  [{ subjectPremium: 5 }, /premium and subjectPremium contradict/],
  [{ facts: ['subjectPremium'], rate: 0.1 }, /premium and rate contradict/],
  [{ subjectPremium: 5, aggregateDeductible: 1, aggregateDeductibleRatio: 0.2 }, /contradict/],
  [{ reinstatementBasis: 'paid' }, /nothing without reinstatements/],
  [{ limit: 5, reinstatements: [1], reinstatementTime: 'days', coverBasis: 'claims-made' }, /before the term/],
  [{ instalments: [['2023-01-01', 400]], depositPremium: 800 }, /add up to 400/],
  [
    {
      instalments: [
        ['2023-02-01', 1],
        ['2023-01-01', 1],
      ],
    },
    /out of order at 2023-01-01/,
  ],
  [{ exchangeRates: { EURO: 1.1 } }, /"EURO" is not a currency/],
  [{ exchangeRates: { USD: 1.1 } }, /own currency/],
  [{ exchangeRates: { EUR: 0 } }, /It is 0/],
])('refuses %j', (terms, message) => expect(faultsOf(treaty(terms))).toMatch(message));

describe('pricing', () => {
  // Ten losses a year, each exponential with a mean of 100. A layer l xs r then has the mean 100 (e^(−r/100) − e^(−(r+l)/100)).
  const model = { frequency: { family: 'poisson', mean: 10 }, severity: { family: 'gamma', mean: 100, cv: 1 } };
  const layer = (retention, limit) => 1000 * (Math.exp(-retention / 100) - Math.exp(-(retention + limit) / 100));
  const priced = (terms, given = model) =>
    price({ model: given, contract: { kind: 'treaty', premium: 100, ...terms } });

  it('prices a cession and a layer for each risk', () => {
    near(priced({ cession: 0.4, retention: 40, limit: 80 }).expected.cededLoss, 0.4 * layer(100, 200), 1e-3);
    near(priced({ riskRetention: 50, riskLimit: 120, retention: 20 }).expected.cededLoss, layer(70, 100), 1e-3);
    const reinstated = (terms) =>
      priced({ ...terms, reinstatements: [1], unlimitedReinstatements: true }).expected.reinstatementPremium;
    near(reinstated({ cession: 0.5, limit: 50, reinstatementBasis: 'paid' }), (100 * 0.5 * layer(0, 100)) / 50, 1e-2);
  });

  it('prices aggregate ratios', () => {
    const terms = { subjectPremium: 200, aggregateDeductibleRatio: 0.5, aggregateLimitRatio: 1 };
    near(priced(terms, { aggregate: model.severity }).expected.cededLoss, layer(100, 200) / 10, 1e-4);
  });

  it.each([
    [{ inuring: ['QS'] }, /reads what QS takes/],
    [{ cession: { column: 'surplus' } }, /column surplus/],
    [{ riskLimit: 10, retention: 10 }, /several risks/],
    [{ premium: null, facts: ['subjectPremium'] }, /fact subjectPremium/],
    [{ facts: ['ibnr'] }, /fact ibnr/],
    [{ cession: 0.5, lines: [{ name: 'total', formula: 'subjectLosses' }] }, /own lines/],
  ])('refuses to price %j', (terms, message) => expect(() => priced(terms)).toThrow(message));
});
