import { readFileSync } from 'node:fs';
import { normalQuantile, seeded } from '#rules/statistics';
import { assumedBook, ceded, fixed, growing, rowOf } from '../support/capital.js';
import { claim, treaty, Y1, Y2 } from '../support/desk.js';
import { shared, withShared } from '../support/files.js';
import { near } from '../support/near.js';

const SIGMA = Math.sqrt(Math.log1p(((0.5 * 0.8) / 1.8) ** 2));
const grown = (z) => 1.8 * Math.exp(SIGMA * z - SIGMA ** 2 / 2);
const MODEL = { frequency: { family: 'poisson', mean: 4 }, severity: { family: 'lognormal', mean: 60_000, cv: 1 } };

const COVERS = {
  'a quota share': (ids) => [ceded('QS', ids, { premium: 900_000 })],
  'a tower': (ids) => [ceded('L1', ids, { limit: 700_000 }), ceded('L2', ids, { retention: 700_000 })],
  'a layer that inures to a quota share': (ids) => [
    ceded('XL', ids, { retention: 700_000, limit: 300_000 }),
    ceded('QS', ids, { inuring: ['XL'] }),
  ],
  'a tower that can be used up, a capped quota share, and a last one': (ids) => [
    ceded('L1', ids, { retention: 700_000, limit: 100_000, reinstatements: [0] }),
    ceded('L2', ids, { retention: 800_000, aggregateDeductible: 50_000, aggregateLimit: 300_000 }),
    ceded('A1', ids, { inuring: ['L1', 'L2'], share: 0.5, lossRatioCap: 20 }),
    ceded('A0', ids, { inuring: ['L1', 'L2', 'A1'] }),
  ],
  'two quota shares, of which one has a term for each risk': (ids) => [
    ceded('Q1', ids, { share: 0.25, riskLimit: 800_000 }),
    ceded('Q2', ids, { inuring: ['Q1'] }),
  ],
};

it.each(
  Object.keys(COVERS).flatMap((name) => [
    [name, 1],
    [name, 3],
  ]),
)('has no risk left under %s that takes all of %i policies', async (name, count) => {
  const book = await assumedBook();
  const ids = ['A', 'B', 'C'].slice(0, count);
  await book.contracts([...ids.map((id) => fixed(id)), ...COVERS[name](ids)]);
  await book.losses(
    Y1,
    ids.map((id) => claim(id, `K${id}`, 500_000)),
  );
  const { totals, underwritingLoss: net, grossUnderwritingLoss: gross, oneYear, notCovered } = await book.snapshot();

  expect(notCovered).toEqual([]);
  near(totals.knownLoss, count * 500_000, 0.01);
  near(totals.ultimateLoss, count * 900_000, 0.01);
  near(totals.cededLoss, count * 900_000, 5);
  for (const risk of [net.var995 - net.mean, net.standardDeviation, oneYear.var995]) near(risk, 0, 10);
  if (count === 1) near(gross.var995, 500_000 * grown(normalQuantile(0.995)) - 900_000, gross.errors.var995);
  if (count === 1 && name === 'a quota share') near(net.var995, 0, 1);
});

it("meets an aggregate deductible with the sum of its policies' losses, as a plain simulation does", async () => {
  const book = await assumedBook();
  const known = { A: 500_000, B: 300_000, C: 400_000 };
  const ids = Object.keys(known);
  await book.contracts([
    ...ids.map((id) => fixed(id)),
    ceded('SL', ids, { retention: 200_000, aggregateDeductible: 1_700_000, aggregateLimit: 400_000 }),
  ]);
  await book.losses(
    Y1,
    ids.map((id) => claim(id, `K${id}`, known[id])),
  );
  const snapshot = await book.snapshot();

  const random = seeded(18);
  const score = () => normalQuantile(random());
  const draws = Array.from({ length: 200_000 }, () => {
    const common = score();
    const losses = ids.map((id) => known[id] * grown(Math.sqrt(0.2) * common + Math.sqrt(0.8) * score()));
    const taken = Math.min(
      400_000,
      Math.max(0, losses.reduce((sum, loss) => sum + Math.max(0, loss - 200_000), 0) - 1_700_000),
    );
    return { taken, net: losses[0] + losses[1] + losses[2] - taken - 2_600_000 };
  });
  const { underwritingLoss: u, totals, contracts } = snapshot;
  near(totals.cededLoss, draws.reduce((sum, { taken }) => sum + taken, 0) / draws.length, 2000);
  near(u.var995, draws.map(({ net }) => net).sort((a, b) => a - b)[199_000], 1.5 * u.errors.var995);
  near(
    contracts.reduce((sum, each) => sum + each.ceded.ultimate, 0),
    rowOf(snapshot, 'SL').recoveries.ultimate,
    1e-6,
  );
});

it('follows the model of its policies into a treaty, before any loss run', async () => {
  const book = await assumedBook({ development: undefined, model: MODEL, catastrophe: true });
  await book.contracts([fixed('A'), fixed('B'), ceded('QS', ['A', 'B'], { share: 0.5 })]);
  const { totals, underwritingLoss, grossUnderwritingLoss } = await book.snapshot('2020-01-31');
  near(totals.ultimateLoss, 480_000, 200);
  near(totals.cededLoss, 240_000, 100);
  near(underwritingLoss.standardDeviation / grossUnderwritingLoss.standardDeviation, 0.5, 1e-4);
});

it('counts each loss once, and of an assumed treaty only our part, also in the back-test', async () => {
  const book = await assumedBook();
  const own = { side: 'ceded', premium: 10_000, match: { policy: 'Outside' } };
  await book.contracts([
    treaty('QS', { premium: 1_000_000, share: 0.4 }),
    fixed('A'),
    ceded('XL', ['A'], { retention: 100_000 }),
    treaty('L1', { ...own, retention: 10_000, limit: 10_000 }),
    treaty('L2', { ...own, retention: 20_000, limit: 10_000 }),
  ]);
  const losses = (day, by) =>
    book.losses(day, [
      claim('QS', 'K1', 1_000_000 * by),
      claim('A', 'K2', 200_000 * by),
      claim('Outside', 'K3', 30_000 * by),
    ]);
  await losses(Y1, 1);
  await losses(Y2, 2);
  const { totals, gaps } = await book.snapshot();
  near(totals.knownLoss, 630_000, 0.01);
  near(totals.ultimateLoss, 1.8 * 630_000, 0.01);
  expect(gaps).toEqual([expect.stringMatching(/^For L1, L2, no covered contract carries/)]);
  const { loss } = await book.do('backtest', { valuation: Y1 });
  near(loss.forecast, 1.5 * 630_000, 0.01);
  near(loss.actual, 2 * 630_000, 0.01);
});

it('has the ALAE that it cedes in the gross too', async () => {
  const book = await assumedBook({ development: growing(0) });
  await book.contracts([fixed('A'), ceded('QS', ['A'], { share: 0.5 })]);
  await book.losses(Y1, [claim('A', 'K1', 500_000, { paid: 150_000, alaeIncurred: 200_000, alaePaid: 0 })]);
  const snapshot = await book.snapshot();
  near(snapshot.standardFormula.segments[0].reserve, 555_000, 0.01);
  const rounded = (reserves) => Object.values(reserves).map(Math.round);
  const { gross, net } = rowOf(snapshot, 'A');
  expect([rounded(gross), rounded(net)]).toEqual([
    [150_000, 550_000, 560_000, 1_260_000],
    [75_000, 275_000, 280_000, 630_000],
  ]);
  expect(snapshot.reserves.net).toEqual(net);
});

it.each([
  ['closed', undefined, 0],
  ['closed', ['QS'], 0],
  ['open', undefined, 220_000],
])(
  'grows a claim of 400,000 into a layer above 500,000 only while it is open (%s, inuring %s)',
  async (status, inuring, taken) => {
    const book = await assumedBook({ development: growing(0) });
    await book.contracts([
      fixed('A'),
      ...(inuring ? [ceded('QS', ['A'], { share: 0.01 })] : []),
      ceded('XL', ['A'], { retention: 500_000, inuring }),
    ]);
    await book.losses(Y1, [claim('A', 'K1', 400_000, { status })]);
    const snapshot = await book.snapshot();
    near(snapshot.totals.ultimateLoss, 720_000, 0.01);
    near(rowOf(snapshot, 'XL').recoveries.ultimate, taken, 0.01);
  },
);

it('takes new losses through a programme, in either order', async () => {
  const model = { frequency: { family: 'poisson', mean: 4 }, severity: { family: 'gamma', mean: 50_000, cv: 1 } };
  const book = await assumedBook({ development: undefined, model });
  const layer = { retention: 60_000, limit: 100_000 };
  await book.contracts([fixed('A'), ceded('XL', ['A'], layer), ceded('QS', ['A'], { inuring: ['XL'] })]);
  const whole = await book.snapshot('2020-01-31');
  // An exponential loss has 50,000 × exp(−x ÷ 50,000) above x.
  const inLayer = (from, to) => 4 * 50_000 * (Math.exp(-from / 50_000) - Math.exp(-to / 50_000));
  near(rowOf(whole, 'XL').recoveries.ultimate, inLayer(60_000, 160_000), 50);
  near(whole.totals.cededLoss, 200_000, 50);
  near(whole.underwritingLoss.standardDeviation, 0, 50);

  await book.endorse({ inuring: null, share: 0.5 }, 'QS');
  await book.endorse({ inuring: ['QS'] }, 'XL');
  near(rowOf(await book.snapshot('2020-01-31'), 'XL').recoveries.ultimate, inLayer(120_000, 320_000) / 2, 50);
});

withShared('the programmes that Oasis publishes', () => {
  it('are each forecast to take what they have, when nothing is left to develop', async () => {
    const cases = JSON.parse(readFileSync(shared('cases/programmes.json'), 'utf8'));
    const book = await assumedBook(
      { development: { method: 'factors', incurred: [[1, 1]], cv: 0 } },
      { scenarios: 10_000 },
    );
    await book.contracts(cases.flatMap(({ contracts }) => contracts));
    await book.losses(
      undefined,
      cases.flatMap(({ losses }) => losses),
    );
    const snapshot = await book.snapshot('2021-12-31');
    expect(snapshot.notCovered).toEqual([]);
    for (const [id, amount] of cases.flatMap(({ cededLoss }) => Object.entries(cededLoss))) {
      const { recoveries, gross } = rowOf(snapshot, id);
      expect([id, (recoveries ?? gross).ultimate]).toEqual([id, expect.closeTo(amount, -1)]);
    }
  });
});
