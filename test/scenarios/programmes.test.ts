import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import fc from 'fast-check';
import { ImportContracts } from '#book/contracts';
import { rateFiles } from '#book/intake';
import { ImportLosses } from '#book/losses';
import { SEEDED } from '../support/arbitraries.js';
import { openBook } from '../support/book.js';
import { retro } from '../support/cli.js';
import { csv, file, shared, sourceAt, withShared, withTool } from '../support/files.js';
import { modelled, moreClauses, programmeClaims, programmes, termsOf } from '../support/programmes.js';
import { cents, policy, refusal, treaty } from '../support/terms.js';
import { recalculatedAmounts } from '../support/workbook.js';

const [FIRST, SECOND] = ['2024-07-01', '2025-07-01'];
const reason = 'Checked';
const match = { policy: 'C-1' };
const cededLosses = (adjustments) =>
  Object.fromEntries(adjustments.map(({ contract, figures }) => [contract, figures.cededLoss]));

/** A quota share, and above it a layer whose reinstatement premium is what it takes. */
const QS = treaty({ id: 'QS', match, share: 0.5 });
const XL = treaty({ id: 'XL', match, inuring: ['QS'], retention: 100, limit: 1000, reinstatements: [1] });

async function billed(contracts = [XL, QS]) {
  const book = await openBook();
  await book.contracts(contracts);
  await book.losses(FIRST, { K1: 1000, K2: 150 });
  await book.run(FIRST);
  return book;
}

withShared('the programmes that Oasis publishes', () => {
  it('give each treaty its ceded loss, and the published net, through the ledger and without one', async () => {
    const cases = JSON.parse(readFileSync(shared('cases/programmes.json'), 'utf8'));
    const contracts = cases.flatMap((each) => each.contracts);
    const losses = csv(cases.flatMap((each) => each.losses));
    const expected = Object.fromEntries(
      cases.flatMap(({ cededLoss }) => Object.entries(cededLoss).map(([id, amount]) => [id, amount.toFixed(2)])),
    );
    // Half of 1,420,230.23 is 710,115.115. The file rounds that down, and the rules round a half away from zero.
    expected['O2-T4'] = '710115.12';
    const book = await openBook();
    await book.contracts(contracts);
    await book.send(ImportLosses, { sources: [losses] });
    expect(await book.run('2021-12-31')).toMatchObject({ waiting: [], failed: [] });
    expect([cases.length, cededLosses(await book.adjustments())]).toEqual([49, expected]);
    expect(cededLosses((await rateFiles(file('contracts.json', contracts), [losses], {})).adjustments)).toEqual(
      expected,
    );

    const { total } = await book.do('showProgramme', { contract: 'O1-T1' });
    expect(Math.abs(total.net - cases[0].publishedNet)).toBeLessThan(20);
  });
});

/** Random programmes in one book, each on rows of its own. */
function randomBook(arbitrary, count, more = {}) {
  const samples = fc.sample(arbitrary, { ...SEEDED, numRuns: count });
  const contracts = samples.flatMap(([programme], i) =>
    programme.map(({ id, inuring, sites, ...terms }) =>
      termsOf({
        ...terms,
        ...more,
        id: `${i}-${id}`,
        inuring: inuring?.map((below) => `${i}-${below}`),
        match: { book: i, ...(sites && { site: sites }) },
      }),
    ),
  );
  return {
    samples,
    contracts,
    rows: samples.flatMap(([, claims], i) => claims.map((claim) => ({ book: i, ...claim }))),
  };
}

it('bills random programmes as the model does, whatever the order of contracts and rows', async () => {
  const { samples, contracts, rows } = randomBook(fc.tuple(programmes(), programmeClaims()), 40);
  const book = await openBook();
  await book.contracts(contracts.toReversed());
  await book.losses(
    FIRST,
    rows.toReversed().map((row) => ({ ...row, alaeIncurred: undefined })),
    { complete: true },
  );
  expect(await book.run(FIRST)).toMatchObject({ waiting: [], failed: [] });
  const ceded = cededLosses(await book.adjustments());
  samples.forEach(([programme, claims], i) =>
    expect(programme.map(({ id }) => cents(ceded[`${i}-${id}`]))).toEqual(
      modelled(programme, claims).map((takes) => [...takes.values()].reduce((a, b) => a + b, 0n)),
    ),
  );
});

withTool('soffice')('writes workbooks whose formulas give the same amounts', async () => {
  const arbitrary = fc.tuple(programmes(moreClauses), programmeClaims(fc.integer({ min: 0, max: 300 })));
  const { contracts, rows } = randomBook(arbitrary, 6, {
    settleLosses: true,
    exchangeRates: { EUR: 1.0837, JPY: 0.0067 },
  });
  const running = {
    premium: null,
    match: { book: 0 },
    facts: ['subjectPremium', 'earnedPremium', 'ibnr'],
    exchangeRates: { EUR: 1.1, JPY: 0.01 },
  };
  const accounts = [
    treaty({
      ...running,
      id: 'A',
      cedingCommission: 0.27,
      slidingScale: [
        [0.1, 0.36],
        [0.9, 0.24],
      ],
      profitCommission: { share: 0.3 },
    }),
    treaty({
      ...running,
      id: 'B',
      rate: 0.1,
      aggregateDeductibleRatio: 0.01,
      aggregateLimitRatio: 0.05,
      settleLosses: true,
    }),
    treaty({
      ...running,
      id: 'C',
      limit: 900,
      reinstatements: [1],
      reinstatementBasis: 'paid',
      reinstatementTime: 'months',
      cedingCommission: 0.1,
      instalments: [
        ['2023-01-01', 300.01],
        ['2023-07-01', 200],
      ],
    }),
  ];
  const book = await openBook();
  await book.contracts([...contracts, ...accounts]);
  const claims = rows.map(({ alaeIncurred, ...row }, i) => ({
    ...row,
    paid: (row.incurred * 0.6).toFixed(2),
    alaePaid: alaeIncurred,
    currency: ['USD', 'EUR', 'JPY'][i % 3],
    excluded: i % 7 === 6 ? 'yes' : '',
  }));
  await book.losses(FIRST, claims, { complete: true });
  const facts = { subjectPremium: 20000.01, earnedPremium: 15000, ibnr: 123.45 };
  await book.facts(
    accounts.flatMap(({ id }) =>
      Object.entries(facts).map(([name, value]) => ({ contract: id, date: FIRST, name, value })),
    ),
  );
  expect(await book.run(FIRST)).toMatchObject({ waiting: [], failed: [], instalments: 2 });
  const documents = await book.invoices();
  expect(documents.length).toBeGreaterThan(10);
  expect(await recalculatedAmounts(book, documents)).toEqual(documents.map(({ amount }) => amount));
});

it('corrects every treaty above one that changes, and names it as the cause', async () => {
  const top = treaty({ id: 'TOP', match, inuring: ['QS', 'XL'], settleLosses: true, alae: 'excluded' });
  const book = await billed([XL, QS, top]);
  // The layer takes 500 − 100 of K1, and the top treaty settles the 100 and 75 that are left.
  expect([await book.amounts({ contract: 'XL' }), await book.amounts({ contract: 'TOP' })]).toEqual([
    ['400.00'],
    ['-175.00'],
  ]);
  expect(await book.causes('XL')).toEqual(['deposit -1000.00', 'fixed-charges 1000.00', 'new-claim K1 400.00']);
  const before = await book.now();

  await book.endorse({ share: 0.2 }, 'QS');
  expect(await book.run(FIRST)).toMatchObject({ corrections: 3 });
  // Now 700 of K1, and 20 of K2.
  expect(await book.causes('XL')).toEqual(['inuring QS 320.00']);
  expect(await book.amounts({ contract: 'TOP' })).toEqual(['-175.00', '-25.00']);

  await book.do('excludeClaim', { contract: 'QS', claim: 'K1', reason });
  await book.run(FIRST);
  expect(await book.causes('XL')).toEqual(['inuring QS 200.00']);
  expect(await book.run(FIRST)).toMatchObject({ adjustments: 0 });
  expect((await book.do('showProgramme', { contract: 'XL', knownAt: before })).total).toEqual({
    gross: '1150.00',
    ceded: { QS: '575.00', XL: '400.00', TOP: '175.00' },
    net: '0.00',
  });
});

it('waits for the treaties below, and is taken back with their losses', async () => {
  const book = await openBook();
  await book.contracts([{ ...QS, match: { site: 'A' } }, XL]);
  await book.losses(FIRST, [{ claim: 'K1', incurred: 1000, site: 'B' }]);
  const { waiting } = await book.run(FIRST);
  expect(waiting.find(({ contract }) => contract === 'XL').message).toMatch(
    /QS inures to XL. No loss run values QS.*--complete/,
  );
  expect(await book.do('listNotices')).toMatchObject([
    { loss: '1000.00', note: expect.stringMatching(/Before inuring/) },
  ]);

  await book.losses(FIRST, [{ claim: 'K1', incurred: 1000, site: 'A' }]);
  await book.run(FIRST);
  expect(await book.owed()).toEqual({ 'Example USD': '400.00' });
  expect(await refusal(book.do('withdrawContract', { contract: 'QS', reason }))).toMatch(/read by XL/);
  await book.do('withdrawLosses', { valuation: FIRST, contracts: ['QS'], reason });
  expect((await book.run(FIRST)).waiting).toHaveLength(2);
  expect(await book.owed()).toEqual({});
});

it('keeps what a commuted treaty last took, and gives notice of what is new', async () => {
  const book = await billed();
  await book.do('commute', { contract: 'QS', date: '2024-12-31', amount: '575', reason });
  await book.losses(SECOND, { K1: 1200, K2: 150, K3: 60 });
  await book.run(SECOND);
  // K1 is 1,200 less the 500 of before.
  expect((await book.adjustments({ contract: 'XL' })).at(-1).figures.cededLoss).toBe('600.00');
  const notices = await book.do('listNotices');
  expect(notices.map(({ occurrence, loss, isNew }) => [occurrence, loss, isNew])).toEqual([
    ['K1', '700.00', false],
    ['K2', '75.00', false],
    ['K3', '60.00', true],
  ]);
});

it('refuses a loop or another side when it is recorded or endorsed', async () => {
  const book = await billed();
  expect(await refusal(book.endorse({ inuring: ['XL'] }, 'QS'))).toMatch(/loop: QS → XL → QS/);
  expect(await refusal(book.endorse({ side: 'ceded' }, 'QS', { restateDeposit: true }))).toMatch(
    /QS is ceded, and this treaty is assumed/,
  );
  expect(await refusal(book.contracts({ ...XL, id: 'NEW', side: 'ceded' }))).toMatch(/on one side/);
});

it('nets the policies that ceded treaties cover, and carries forward a year that was net too', async () => {
  const ceded = { side: 'ceded', match: null, subjectContracts: ['C-1'], firstValuation: FIRST };
  const profitCommission = { share: 0.5 };
  const book = await billed([
    policy(),
    { ...QS, ...ceded },
    treaty({ ...ceded, id: 'OLD', effective: '2022-12-01', inuring: ['QS'], premium: 500, profitCommission }),
    treaty({ ...ceded, id: 'NEW', retention: 5000, carryForwardFrom: 'OLD', profitCommission }),
  ]);
  // OLD lost 575 on 500.
  expect((await book.adjustments({ contract: 'NEW' }))[0].figures).toMatchObject({
    deficitCarriedIn: '75.00',
    profitCommission: '462.50',
  });
});

it('holds a treaty for the facts of one below only where those bound its recoveries', async () => {
  const reporting = { ...QS, premium: null, facts: ['subjectPremium'] };
  const book = await billed([XL, reporting]);
  expect(await book.amounts()).toEqual(['400.00']);
  await book.endorse({ lossRatioCap: 1 }, 'QS');
  expect((await book.run(FIRST)).waiting).toMatchObject([{ needs: 'facts' }, { needs: 'facts' }]);
  await book.facts([{ contract: 'QS', date: FIRST, name: 'subjectPremium', value: 600 }]);
  await book.run(FIRST);
  // The cap of 300 falls on K1, which leaves 700 and 150.
  expect(await book.causes('XL')).toEqual(['inuring QS 250.00']);
});

it('reads its terms from a table, and refuses a cession that is no ratio', async () => {
  const book = await openBook();
  const table = [
    { ...treaty({ id: 'A' }), match: 'policy: C-1', cession: 'column: Ceded %', 'Exchange rates.EUR': '1.25' },
    {
      ...treaty({ id: 'B' }),
      match: 'policy: C-1',
      'cession.column': 'Ceded %',
      inuring: 'A',
      instalments: '2023-01-01: 500; 2023-07-01: 500',
    },
    { ...treaty({ id: 'D' }), match: 'policy: C-1', cession: '10%', inuring: 'A; B' },
  ];
  await book.send(ImportContracts, { sources: [csv(table, 'contracts.csv')] });
  const row = { claim: 'K1', incurred: 1000 };
  expect(await refusal(book.losses(FIRST, [{ ...row, 'Ceded %': 20 }]))).toMatch(/row 2.*20 cannot be ceded/);
  expect(await refusal(book.losses(FIRST, [row]))).toMatch(/keeps the column Ceded %/);
  const { warnings } = await book.losses(FIRST, [
    { ...row, 'Ceded %': '20%' },
    { claim: 'K2', incurred: 0 },
  ]);
  expect(warnings.map(({ code }) => code)).toContain('blank-cession');
  await book.run(FIRST);
  expect(cededLosses(await book.adjustments())).toEqual({ A: '200.00', B: '160.00', D: '64.00' });
});

it('shows the example programme on the terminal, and the same in its bordereau', async () => {
  const book = await openBook();
  await book.send(ImportContracts, { sources: [sourceAt(resolve('examples/programme/contracts.json'))] });
  await book.send(ImportLosses, { sources: [sourceAt(resolve('examples/programme/losses.csv'))] });
  await book.run('2025-03-31');
  // The storm: 420,000 to the surplus, 400,000 of Dock Road, a quarter of 1,600,000, and 1,200,000 through the tower.
  const { stdout } = await retro(['programme', 'QUOTA'], book.env);
  expect(stdout).toMatch(
    /STORM-0912 +2024-09-12 +2,420,000.00 +420,000.00 +400,000.00 +400,000.00 +400,000.00 +200,000.00 +600,000.00/,
  );
  expect(stdout).toMatch(/CAT-1 +400,000 xs 600,000 each occurrence +·+█+░+·+ +50% of its cover for the term/);

  const { rows } = await book.do('showProgramme', { contract: 'SURPLUS' });
  const bordereau = await book.do('listCessions');
  expect(bordereau).toHaveLength(15);
  for (const { contract, occurrence, gross, ceded, net } of bordereau) {
    const row = rows.find((each) => each.occurrence === occurrence);
    expect([gross, ceded, net]).toEqual([row.gross, row.ceded[contract] ?? '0.00', row.net]);
  }
});
