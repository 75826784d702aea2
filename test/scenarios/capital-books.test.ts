import { join } from 'node:path';
import { readZip } from '#platform/tables';
import { normalQuantile } from '#rules/statistics';
import { assumedBook, fixed, growing, loadTriangle, rowOf } from '../support/capital.js';
import { retro, retroJson } from '../support/cli.js';
import { claim, policy, reason, treaty, Y1, Y2 } from '../support/desk.js';
import { collect, folder, tool, withTool } from '../support/files.js';
import { balances } from '../support/journal.js';
import { near } from '../support/near.js';
import { refusal } from '../support/terms.js';
import { MERZ_WUETHRICH } from '../support/triangles.js';

/** Acme's ultimate is 810,000 and its premium 910,000. Invoice 1 asks for 50,000, on 15 July. */
async function billedInJuly(more) {
  const book = await assumedBook({ development: growing(0) }, more);
  await book.contracts([policy('A', 'Acme')]);
  await book.losses(Y1, [claim('A', 'K1', 450_000)]);
  await book.run(Y1, { issueDate: '2021-07-15' });
  return book;
}

it('counts bills, cash and a closing by their own dates', async () => {
  const book = await billedInJuly();
  const june = await book.snapshot();
  expect(june.counterparties).toMatchObject([{ unpaid: 0, accrued: expect.closeTo(410_000) }]);
  await book.do('recordCash', { type: 'payment', documents: [1], amount: '50000', date: '2021-08-10' });
  await book.do('close', { contract: 'A', reason });
  const again = await book.snapshot();
  expect([again.totals, again.standardFormula]).toEqual([june.totals, june.standardFormula]);
  expect((await book.snapshot('2021-07-31')).counterparties).toMatchObject([
    { unpaid: 50_000, accrued: expect.closeTo(360_000) },
  ]);
  expect((await book.snapshot(new Date().toISOString().slice(0, 10))).covered).toBe(0);
});

it('charges for catastrophe only while the cover runs, and earns the accrual with it', async () => {
  const model = { aggregate: { family: 'lognormal', mean: 300_000, cv: 0.5 } };
  const book = await assumedBook({ development: undefined, model, catastrophe: true });
  await book.contracts([policy('A', 'Acme')]);
  const { totals, standardFormula } = await book.snapshot('2020-01-31');
  near(totals.accrued, -100_000, 50);
  near(totals.accruedEarned, (totals.accrued * 31) / 366, 1e-6);
  expect(standardFormula.catastrophe).toBeGreaterThan(800_000);

  await book.losses(Y2, [claim('A', 'K1', 450_000)]);
  await book.regroup({ catastrophe: true });
  const later = await book.snapshot(Y2);
  expect([later.standardFormula.catastrophe, later.totals.accruedEarned]).toEqual([0, later.totals.accrued]);
  expect(later.standardFormula.nonLifePremiumReserve).toBeGreaterThan(0);
});

it('forecasts a policy with no claims from its group, or else from its premium, and says so', async () => {
  const book = await assumedBook();
  await book.contracts([policy('Young', 'Acme')]);
  await book.losses(Y1, [claim('Young', 'K0', 0)]);
  const alone = await book.snapshot();
  near(alone.totals.ultimateLoss, 0.65 * 500_000 * (1 - 1 / 1.8), 0.01);
  expect(alone.underwritingLoss.mean).toBeLessThan(0);
  expect(rowOf(alone, 'Young').standardError).toBeGreaterThan(100_000);
  expect(alone.gaps).toContainEqual(expect.stringContaining('For Young, there are no losses yet and nothing to go by'));

  await book.contracts([policy('Peer', 'Acme')]);
  await book.losses(Y1, [claim('Peer', 'K1', 200_000)]);
  // Two premiums have brought 200,000 so far, and so 100,000 each.
  near(rowOf(await book.snapshot(), 'Young').ultimateLoss, 80_000, 0.01);
});

it('lists each assumption that it did not use', async () => {
  const step = { creditQualityStep: 1, lossGivenDefault: 0.5 };
  const book = await billedInJuly({ currency: 'USD' });
  expect((await book.snapshot()).gaps).toEqual([]);
  await book.assume({
    exchangeRates: { EUR: 1.1 },
    counterparties: { 'Acme.': step },
    groups: { H: { contracts: ['X-*'], segment: 'fire', development: growing() } },
    selections: { G: [{ basis: 'paid', age: 12, factor: 2, reason }] },
  });
  const { gaps, complete } = await book.snapshot();
  expect([complete, ...gaps]).toEqual([
    false,
    ...[/group H names no/, /"Acme\." is not used.*Did you mean "Acme"/, /selected for G at 12/, /rate from EUR/].map(
      (words) => expect.stringMatching(words),
    ),
  ]);
});

it("ties the book's deviation to its triangle's errors, and takes a selected factor", async () => {
  const book = await assumedBook({ development: { method: 'chain-ladder' } }, { correlation: 0, scenarios: 200_000 });
  await loadTriangle(book, MERZ_WUETHRICH);
  const snapshot = await book.snapshot('2019-12-31');
  const { underwritingLoss, oneYear, triangles } = snapshot;
  expect(triangles).toMatchObject([{ oneYearError: expect.closeTo(81080.55, 1), rows: { length: 9 } }]);
  near(underwritingLoss.standardDeviation, 108_401.39, underwritingLoss.errors.standardDeviation);
  near(oneYear.standardDeviation, 81_080.55, 0.05 * 81_080);
  const { ultimateLoss, standardError, ultimateRange } = rowOf(snapshot, 'P2019');
  const sigma = Math.sqrt(Math.log1p((standardError / ultimateLoss) ** 2));
  for (const [name, level] of Object.entries({ low99: 0.005, low: 0.05, high: 0.95, high99: 0.995 }))
    near(ultimateRange[name], ultimateLoss * Math.exp(sigma * normalQuantile(level) - sigma ** 2 / 2), 20);

  expect(await refusal(book.do('selectFactor', { triangle: 'G', age: 13, factor: 2, reason }))).toContain(
    'Give one of 12, 24',
  );
  await retroJson(['select-factor', 'G', '--age', '12', '--factor', '2', '--reason', 'Slower now'], book.env);
  near(
    rowOf(await book.snapshot('2019-12-31'), 'P2019').ultimateLoss,
    (ultimateLoss * 2) / triangles[0].factors[0].factor,
    0.01,
  );
  await book.do('selectFactor', { triangle: 'G', age: 12, withdraw: true, reason });
  expect((await book.snapshot('2019-12-31')).assumptions).toEqual(snapshot.assumptions);
  expect(await book.do('reproduceSnapshot', { number: 2 })).toMatchObject({ identical: true });
});

it('discounts on a stated curve, and pays for the capital until the reserves have run off', async () => {
  const paid = [
    [18, 4],
    [30, 2],
    [42, 1],
  ];
  const book = await assumedBook(
    { development: { ...growing(0), paid } },
    {
      discountCurve: [
        [1, 0.04],
        [2, 0.06],
      ],
    },
  );
  await book.contracts([fixed('A')]);
  await book.losses(Y1, [claim('A', 'K1', 500_000, { paid: 300_000 })]);
  const { discounting, standardFormula } = await book.snapshot();
  // Of the 600,000 that is unpaid, a third goes in the first year and the rest in the second.
  near(discounting.net, 200_000 / 1.04 ** 0.5 + 400_000 / 1.05 ** 1.5, 0.01);
  near(discounting.riskMargin, 0.06 * standardFormula.scr * (1 / 1.04 + 2 / 3 / 1.06 ** 2), 0.01);
});

it('rolls the accrual forward, with each cause on its own line', async () => {
  const book = await assumedBook({ development: growing(0) }, { currency: 'USD', exchangeRates: { EUR: 2 } });
  await book.contracts([policy('A', 'Acme', { currency: 'EUR' })]);
  await book.losses(Y1, [claim('A', 'K1', 450_000)]);
  await book.run(Y1, { issueDate: '2021-07-15' });
  await book.snapshot();
  await book.contracts([policy('N', 'Acme')]);
  await book.losses(Y2, [claim('A', 'K1', 700_000, { paid: 100_000 }), claim('N', 'K2', 500_000)]);
  await book.assume({ exchangeRates: { EUR: 3 } });
  await book.regroup({
    development: {
      ...growing(0),
      incurred: [
        [30, 1.3],
        [42, 1],
      ],
    },
  });
  await book.snapshot(Y2);

  const { rollForward, reserveRollForward } = await book.do('compareSnapshots', { from: 1, to: 2 });
  const whole = (lines) =>
    Object.fromEntries(Object.entries(lines).map(([name, amount]) => [name, Math.round(amount)]));
  // A's ultimate goes from 810,000 to 840,000 euros, and to 910,000 under the new factor. N's is 600,000, and then 650,000.
  const moves = { experience: 60_000, assumptions: 140_000 + 50_000 };
  expect(whole(rollForward)).toEqual({
    opening: 820_000,
    billed: -100_000,
    newContracts: 200_000,
    ...moves,
    exchange: 460_000,
    closing: 1_630_000,
  });
  expect(whole(reserveRollForward)).toEqual({
    opening: 1_620_000,
    paid: -200_000,
    newContracts: 600_000,
    ...moves,
    exchange: 810_000,
    closing: 3_080_000,
  });
});

withTool('hledger')('books an accrual once, reverses the one before, and takes one back', async () => {
  const book = await billedInJuly();
  const premium = async (end) => (await balances(book, 'revenues', '-e', end))['revenues:retro premium'];
  await book.snapshot();
  await retroJson(['journal', 'accrue', '1'], book.env);
  expect(await book.do('accrue', { number: 1 })).toMatchObject({ changed: false });
  expect(await balances(book, '-e', '2021-07-01')).toEqual({
    'assets:accrued premium': '410000.00 USD',
    'revenues:retro premium': '-410000.00 USD',
  });
  expect(await refusal(book.do('withdrawSnapshot', { number: 1, reason }))).toContain('is booked');

  await book.do('closeMonth', { month: '2021-06' });
  await book.do('changeSettings', { changes: { accrualAccount: 'accrued' } });
  await book.snapshot('2021-07-31');
  await book.do('accrue', { number: 2 });
  expect(await balances(book, 'accrued')).toEqual({ accrued: '360000.00 USD' });
  expect([await premium('2021-07-01'), await premium('2021-08-01')]).toEqual(['-410000.00 USD', '-410000.00 USD']);
  expect(await book.do('reviewMonth', { month: '2021-07' })).toMatchObject({ agrees: true });
  expect(await refusal(book.do('accrue', { number: 1 }))).toContain('this one is earlier');

  await book.do('withdrawAccrual', { number: 2, reason });
  expect(await balances(book, 'accrued')).toEqual({ 'assets:accrued premium': '410000.00 USD' });
  await book.do('reissue', { number: 1, issueDate: '2021-07-20', reason });
  expect(await refusal(book.do('accrue', { number: 2 }))).toContain('would count twice');
});

withTool('hledger')(
  "accrues a treaty's commission as commission, and instalments only as they are earned",
  async () => {
    const book = await assumedBook({ development: undefined, model: { observed: [600_000] } });
    await book.do('changeSettings', { changes: { commissionAccount: 'commission' } });
    const instalments = [
      ['2020-01-01', 91_500],
      ['2020-10-01', 274_500],
    ];
    await book.contracts([
      treaty('QS', {
        premium: 1_000_000,
        cedingCommission: 0.3,
        slidingScale: [
          [0.5, 0.4],
          [0.7, 0.3],
        ],
      }),
      treaty('XL', { premium: 366_000, instalments }),
    ]);
    await book.run('2020-01-01', { issueDate: '2020-01-01' });
    const snapshot = await book.snapshot('2020-07-01');
    await book.do('accrue', { number: 1 });
    // Half the year has run. The commission will be 35%, and half of the other premium is earned, of which a quarter is billed.
    expect(snapshot.contracts.map(({ accruedEarned }) => Math.round(accruedEarned))).toEqual([-25_000, 91_500]);
    expect(await balances(book, 'commission', 'revenues')).toEqual({
      commission: '25000.00 USD',
      'revenues:assumed reinsurance': '-183000.00 USD',
    });
  },
);

withTool('pdftotext')('writes a report that states its figures, method, assumptions, gaps and back-test', async () => {
  const book = await billedInJuly({ market: null });
  await book.losses(Y2, [claim('A', 'K1', 750_000)]);
  await book.snapshot();
  await book.snapshot(Y2);
  const [pdf, xlsx] = ['report.pdf', 'report.xlsx'].map((name) => join(folder(), name));
  for (const path of [pdf, xlsx])
    expect((await retro(['export', 'snapshot', '2', '-o', path], book.env)).status).toBe(0);
  const text = tool('pdftotext', '-layout', pdf, '-').replace(/\s+/g, ' ');
  for (const words of [
    'Ultimate 900,000 0 900,000',
    'Opening 410,000',
    'Gross losses 1 675,000 750,000',
    'No market risk is stated',
    'Stated factors develop',
    'Correlation 0.2',
  ])
    expect(text).toContain(words);
  const sheets = await collect(readZip(xlsx));
  expect(sheets.find(({ path }) => path.endsWith('sheet2.xml')).content.toString()).toContain('<v>900000.00</v>');
});
