import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { rate } from '#apps/library';
import { ImportContracts, ImportFacts, ImportPlans } from '#book/contracts';
import { rateFiles } from '#book/intake';
import { ImportLosses } from '#book/losses';
import { ChangeSettings } from '#book/settings';
import { openBook } from '../support/book.js';
import { csv, file, sourceAt, withTool } from '../support/files.js';
import { rated, read, rowsOf } from '../support/read.js';
import { policy, refusal, treaty } from '../support/terms.js';
import { recalculatedAmounts } from '../support/workbook.js';

const [FIRST, SECOND] = ['2024-07-01', '2025-07-01'];
const reason = 'Checked';
const documents = async (book) => (await book.invoices()).map(({ payer, amount }) => `${payer} ${amount}`);

describe('instalments', () => {
  const instalments = [
    ['2023-01-01', 400],
    ['2023-07-01', 400],
  ];
  async function opened(more) {
    const book = await openBook();
    await book.contracts(treaty({ instalments, ...more }));
    return book;
  }

  it('are billed on their dates, once and by participant, and the first adjustment bills the rest', async () => {
    const participants = [
      { name: 'A', share: 0.3 },
      { name: 'B', share: 0.2 },
    ];
    const book = await opened({ share: 0.5, cedingCommission: 0.25, participants });
    expect(await book.run('2022-12-31')).toMatchObject({ instalments: 0 });
    expect(await book.run('2023-06-30')).toMatchObject({ instalments: 1, adjustments: 0 });
    expect(await book.run('2023-06-30')).toMatchObject({ instalments: 0 });
    expect((await book.do('listPeriods')).items).toMatchObject([{ number: 0, date: '2023-07-01', state: 'overdue' }]);
    await book.losses(FIRST, { K1: 10 });
    expect(await book.run(FIRST)).toMatchObject({ instalments: 1, adjustments: 1, corrections: 0 });
    // Each is 400 × 0.5 × 0.75, of a whole 375.
    expect(await documents(book)).toEqual(['A 90.00', 'B 60.00', 'A 90.00', 'B 60.00', 'A 45.00', 'B 30.00']);
    expect((await book.invoices()).map(({ instalment, corrects }) => instalment ?? corrects)).toEqual([
      1,
      1,
      2,
      2,
      undefined,
      undefined,
    ]);
    expect(await book.adjustments()).toMatchObject([{ number: 1, total: '375.00', billed: '300.00' }]);
    expect(await book.causes()).toEqual(['deposit -300.00', 'fixed-charges 375.00']);
    expect(await book.causes('C-1', { number: 0 })).toEqual(['instalment 150.00']);
  });

  it('lapse at the first adjustment, but not while that waits', async () => {
    const book = await opened({ firstValuation: '2023-03-31', instalments: [...instalments, ['2023-10-01', 200]] });
    expect(await book.run('2023-07-01')).toMatchObject({ instalments: 2, waiting: [{ needs: 'losses' }] });
    await book.losses('2023-03-31', { K1: 10 });
    await book.run('2023-12-31');
    await book.run('2023-12-31');
    expect(await book.amounts()).toEqual(['400.00', '400.00', '200.00']);
    expect(await book.adjustments()).toMatchObject([{ billed: '800.00' }]);
  });

  it('follow an endorsement, and are credited once the deposit is said to be billed elsewhere', async () => {
    const book = await opened();
    await book.run('2023-07-01');
    await book.endorse({ share: 0.5 });
    await book.run('2023-07-01');
    expect((await book.invoices()).at(-1)).toMatchObject({ amount: '-400.00', corrects: 2 });
    expect((await book.endorse({ instalments: null })).warnings).toMatchObject([{ code: 'deposit-moved' }]);
    await book.losses(FIRST, { K1: 10 });
    await book.run(FIRST);
    expect(await book.amounts()).toEqual(['400.00', '400.00', '-400.00', '-400.00']);
    expect(await book.adjustments()).toMatchObject([{ total: '500.00', amount: '0.00' }]);
  });

  it('need approval as adjustments do, and can be withdrawn and billed again', async () => {
    const book = await opened();
    await book.send(ChangeSettings, { changes: { approvalThreshold: '399' } });
    expect(await book.run('2023-07-01')).toMatchObject({ invoices: 0, waiting: [{ needs: 'approval' }] });
    expect(await book.adjustments({ status: 'awaiting-approval' })).toMatchObject([{ number: 0, instalment: 1 }]);
    await book.do('approve', { contract: 'C-1', reason }, { actor: 'ben' });
    await book.send(ChangeSettings, { changes: { approvalThreshold: '400' } });
    const { id } = await book.run('2023-07-01');
    await book.do('withdrawRun', { id, reason });
    expect(await book.owed()).toEqual({ 'Example USD': '400.00' });
    await book.run('2023-07-01');
    expect(await book.owed()).toEqual({ 'Example USD': '800.00' });
    await book.do('withdrawContract', { contract: 'C-1', reason });
    expect(await book.owed()).toEqual({});
  });

  it('are within an opening, and count as billed without a ledger', async () => {
    const book = await opened({ opening: { adjustment: 1, billed: 900 } });
    await book.losses(SECOND, { K1: 10 });
    await book.run(SECOND);
    expect(await book.amounts()).toEqual(['100.00']);
    const losses = csv([{ policy: 'C-1', claim: 'K1', valuation: FIRST, incurred: 10 }]);
    expect((await rateFiles(file('c.json', treaty({ instalments })), [losses], {})).adjustments).toMatchObject([
      { billed: '800.00', amount: '200.00' },
    ]);
  });
});

it('bills a quarterly account as its premium is reported and restated', async () => {
  const book = await openBook();
  await book.contracts(
    treaty({
      premium: null,
      facts: ['subjectPremium'],
      share: 0.5,
      cedingCommission: 0.2,
      firstValuation: '2023-03-31',
      valuationEveryMonths: 3,
    }),
  );
  const report = (date, value, more) => book.facts([{ date, name: 'subjectPremium', value }], more);
  for (const day of ['2023-03-31', '2023-06-30']) await book.losses(day, { K1: 10 });
  await report('2023-03-31', 1000);
  expect((await book.run('2023-06-30')).waiting).toMatchObject([{ needs: 'facts' }]);
  await report('2023-06-30', 2500);
  await book.run('2023-06-30');
  await report('2023-06-30', 2400, { reason });
  await book.run('2023-06-30');
  expect([await book.amounts(), await book.causes()]).toEqual([['400.00', '600.00', '-40.00'], ['facts -40.00']]);
  expect(await refusal(report('2023-09-30', -5))).toMatch(/below zero/);
});

describe('claims-made cover', () => {
  const claimsMade = treaty({ coverBasis: 'claims-made', settleLosses: true, alae: 'excluded' });

  it('counts the claims that were reported in the term, whenever they happened', async () => {
    const book = await openBook();
    await book.contracts([claimsMade, treaty({ id: 'C-2', match: { policy: 'C-1' } })]);
    const row = (claim, amount, lossDate, reportDate) => ({
      claim,
      paid: amount,
      incurred: amount,
      lossDate,
      reportDate,
    });
    // Only the last report date shows that the day comes first.
    await book.losses(FIRST, [
      row('K1', 1, '2019-05-05', '03/11/2023'),
      row('K2', 20, '2023-05-05', '01/02/2024'),
      row('K3', 300, '2023-05-05', '25/06/2023'),
    ]);
    await book.run(FIRST);
    expect((await book.adjustments()).map(({ figures }) => figures.cededLoss)).toEqual(['301.00', '320.00']);
    await book.endorse({ expiry: '2023-10-01', firstValuation: FIRST });
    await book.run(FIRST);
    expect((await book.adjustments({ contract: 'C-1' })).at(-1)).toMatchObject({
      amount: '1.00',
      excluded: [{ claim: 'K1', reason: expect.stringMatching(/reported on 2023-11-03/) }],
    });
    expect(await refusal(book.losses(SECOND, { K1: 1 }))).toMatch(/covers claims made.*HEADING=reportDate/);
  });

  it('reads every report date of a long file', async () => {
    const days = ['2023-03-01', '2024-03-01'];
    const rows = Array.from({ length: 3000 }, (_, i) => `K${i},2023-01-05,${days[i % 2]},1.00,1.00`);
    const terms = { ...claimsMade, standardPremium: null, basicPremium: null };
    const { claims } = await read(
      rowsOf('claim,lossDate,reportDate,paid,incurred', ...rows),
      { valuation: '2024-06-30' },
      { terms, inMemory: 100 },
    );
    expect([claims.length, new Set(claims.map(({ reportDate }) => reportDate))]).toEqual([1500, new Set([days[0]])]);
  });
});

describe('exchange rates', () => {
  const exchangeRates = { EUR: 1.1, JPY: 0.0065 };
  const converting = (content, options, rates = exchangeRates) =>
    rated(content, { policy: undefined, ...options }, { exchangeRates: rates });

  it('convert each claim before its limit, and again when they are endorsed', async () => {
    const book = await openBook();
    await book.contracts(policy({ exchangeRates, accidentLimit: 50000 }));
    const rows = [
      { claim: 'K1', incurred: 48000, currency: 'EUR' },
      { claim: 'K2', incurred: 1000001, currency: 'jpy' },
      { claim: 'K3', incurred: 100, currency: '' },
    ];
    await book.losses(FIRST, rows);
    await book.run(FIRST);
    const [{ figures, worksheet }] = await book.adjustments();
    expect(figures).toMatchObject({ claimsInEUR: '52800.00', claimsInJPY: '6500.01', limitedLosses: '56600.01' });
    expect(worksheet[0]).toMatchObject({
      label: 'Claims in EUR',
      formula: '1 claim of EUR 48,000.00 in all, each amount × 1.1',
    });

    await book.endorse({ exchangeRates: { ...exchangeRates, EUR: 1 } });
    await book.losses(FIRST, rows);
    await book.run(FIRST);
    expect(await book.causes()).toEqual(['exchange-rates -2000.00']);
    expect((await book.do('listClaims', { contract: 'C-1' })).items[0]).toMatchObject({
      incurred: '48000.00',
      original: { currency: 'EUR' },
    });

    expect(await refusal(book.losses(SECOND, [{ ...rows[0], currency: 'GBP' }]))).toMatch(
      /row 2.*no exchange rate for GBP/,
    );
    await book.endorse({ exchangeRates: { EUR: 1 } });
    expect((await book.run(FIRST)).failed).toMatchObject([{ message: expect.stringMatching(/Claim K2 is in JPY/) }]);
  });

  it.each([
    ['signs', rowsOf('claim,incurred', 'K1,€100.00', 'K2,$5.00'), {}, '115.00'],
    ['a heading', rowsOf('claim,Incurred (EUR)', 'K1,100'), {}, '110.00'],
    ['names', rowsOf('claim,currency,incurred', 'K1,Euro,100', 'K2,US dollars,5'), {}, '115.00'],
    [
      'parts, added up before they are converted',
      rowsOf('claim,currency,incurred', 'K1,EUR,0.05', 'K1,EUR,0.05'),
      { rows: 'parts' },
      '0.11',
    ],
    [
      'a long file',
      rowsOf(
        'claim,lossDate,currency,incurred',
        ...Array.from({ length: 3000 }, (_, i) => `K${i},2023-05-05,${i % 3 ? 'USD' : 'EUR'},10.00`),
      ),
      {},
      '31000.00',
    ],
  ])('follow %s', async (_, content, options, losses) => {
    expect((await converting(content, options)).losses).toBe(losses);
  });

  it('never guess at a currency', async () => {
    const said = async (...given) => (await converting(...given)).said;
    expect(await said(rowsOf('claim,incurred', 'K1,¥100'), {}, { JPY: 0.0065, CNY: 0.14 })).toMatch(/in ¥/);
    expect(await said(rowsOf('claim,currency,incurred', 'K1,JPY,€100'))).toMatch(/one currency/);
    expect(await said(rowsOf('claim,paid,reserve', 'K1,€100,$5'))).toMatch(/one currency/);
    expect(await said(rowsOf('claim,currency,incurred', 'K1,EUR,1', 'K1,USD,2'), { rows: 'parts' })).toMatch(
      /another currency/,
    );
    const { answers } = await converting(rowsOf('claim,Original Currency,incurred', 'K1,EUR,100'));
    expect(Object.values(answers)).toEqual(['110.00', '100.00']);
  });

  it('keep the cents of a claim under a contract in yen, in the library and on the disk', async () => {
    const terms = { currency: 'JPY', exchangeRates: { USD: 150 } };
    expect(
      rate({ contract: policy(terms), claims: [{ claim: 'K1', incurred: 0.5, currency: 'USD' }] }).figures.losses,
    ).toBe('75');
    const rows = Array.from({ length: 300 }, (_, i) => `K${i},USD,0.50`);
    const { claims } = await read(
      rowsOf('claim,currency,incurred', ...rows),
      { valuation: '2024-06-30' },
      { terms, inMemory: 10 },
    );
    expect(new Set(claims.map(({ incurred }) => incurred))).toEqual(new Set(['75']));
  });
});

describe('large accounts', () => {
  async function exampleBook() {
    const book = await openBook();
    const example = (name) => ({ sources: [sourceAt(resolve('examples/large-accounts', name))] });
    await book.send(ImportPlans, {
      sources: readdirSync('examples/plans').map((name) => sourceAt(resolve('examples/plans', name))),
    });
    await book.send(ImportContracts, example('contracts.json'));
    await book.send(ImportLosses, example('losses.csv'));
    await book.send(ImportFacts, example('facts.csv'));
    expect(await book.run('2025-06-30')).toMatchObject({ waiting: [], failed: [] });
    return book;
  }

  it('bill what their wordings say', async () => {
    const book = await exampleBook();
    const totals = async () =>
      Object.fromEntries((await book.adjustments()).map(({ contract, total }) => [contract, total]));
    expect(await totals()).toEqual({
      // (200,000 + 290,000 × 1.1 + 100,000 × 1.15 + 120,000 × 1.12) × 1.04. The crash meets two limits.
      MULTI: '799136.00',
      // 250,000 and 200,000 of one rollover are held at 350,000, and a lone claim adds 30,000.
      CLASH: '380000.00',
      // 20,800 paid, fees of 150 and 1,200, and 10% of the 800 in New York.
      FEES: '22230.00',
      // 110,000 within the deductible. Half of the fire is assessed, at 10% of 150,000 and 2% of 50,000, and 2% of 10,000.
      ASSESSED: '118200.00',
      // A loss ratio of 30% earns 15% of 500,000, and half is paid at first.
      DIVIDEND: '-37500.00',
      // 195,000 is held at 1.20 for each 100 of 15 million, and converted at 1.1.
      EXPOSURE: '198000.00',
      GROUP: '370000.01',
    });

    const [multi, exposure] = await Promise.all(
      ['MULTI', 'EXPOSURE'].map((contract) => book.do('showContract', { contract })),
    );
    await book.endorse({ values: { ...multi.terms.values, maximumFactor: 0.75 } }, 'MULTI');
    await book.endorse({ values: { ...exposure.terms.values, aggregateRate: 0.5 } }, 'EXPOSURE');
    await book.run('2025-06-30');
    expect(await totals()).toMatchObject({ MULTI: '750000.00', EXPOSURE: '165000.00' });
  });

  withTool('soffice')('have workbooks that give the same amounts', async () => {
    const book = await exampleBook();
    const issued = await book.invoices();
    expect(await recalculatedAmounts(book, issued)).toEqual(issued.map(({ amount }) => amount));
  });

  it("share a group's adjustment by its keys, and settle when those change", async () => {
    const book = await openBook();
    const members = (...keys) => keys.map((key, i) => ({ name: 'ABC'[i], key }));
    await book.contracts(policy({ members: members(50000, 50000, 50000) }));
    await book.losses(FIRST, { K1: 80000.01 });
    await book.run(FIRST);
    // The deposit's odd cent went to A, so the next goes to B.
    expect(await documents(book)).toEqual(['B 0.01']);
    await book.losses(SECOND, { K1: 100000 });
    await book.endorse({ members: members(3, 1) });
    await book.run(SECOND);
    // 90,000 and 30,000, against 33,333.34 each. C gets its deposit back.
    expect(await book.owed()).toEqual({ 'A USD': '56666.66', 'B USD': '-3333.33', 'C USD': '-33333.33' });
    expect(await refusal(book.endorse({ members: members(1, 0) }))).toMatch(/not above 0/);
  });
});
