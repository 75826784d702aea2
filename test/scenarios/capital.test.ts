import {
  CompareSnapshots,
  ListSnapshots,
  ReproduceSnapshot,
  RunBacktest,
  ShowSnapshot,
  StateAssumptions,
  TakeSnapshot,
} from '#oversight/capital';
import { SetContractStatus } from '#book/adjustments';
import { startWorker } from '#apps/worker';
import { CancelContract } from '#book/contracts';
import { assumptionChanges } from '#rules/forecast';
import { AddEndpoint } from '#finance/delivery';
import { openBook } from '../support/book.js';
import { until } from '../support/cli.js';
import { near } from '../support/near.js';
import { policy, refusal, treaty } from '../support/terms.js';

const DAY = '2024-07-01';
const factors = {
  method: 'factors',
  incurred: [
    [18, 1.5],
    [30, 1],
  ],
  cv: 0.5,
};
const group = (more) => ({
  contracts: ['C-*'],
  segment: 'workers-compensation',
  expenses: 0,
  development: factors,
  ...more,
});
const WHOLE = {
  correlation: 0.2,
  market: 0,
  operational: 0,
  scenarios: 10000,
  groups: { G: group() },
  counterparties: { '*': { creditQualityStep: 4, lossGivenDefault: 0.5 } },
};

async function open(workers = ['rate', 'invoice', 'snapshot']) {
  const book = await openBook({ workers });
  return Object.assign(book, {
    assume: (changes) => book.send(StateAssumptions, { changes: assumptionChanges.parse(changes) }),
    snapshot: async (valuation = DAY) => book.ledger.snapshotFor((await book.send(TakeSnapshot, { valuation })).id),
    snapshots: async () => (await book.ask(ListSnapshots, { limit: 10 })).items,
  });
}

it('accrues premium, and sets exposure and collateral against it', async () => {
  const book = await open();
  await book.contracts(policy());
  await book.losses(DAY, [{ claim: 'K1', paid: 30000, incurred: 90000 }]);
  await book.run(DAY, { issueDate: DAY });
  await book.assume({
    ...WHOLE,
    counterparties: { Example: { creditQualityStep: 4, lossGivenDefault: 0.5, collateral: 15000 } },
  });
  const { complete, totals, standardFormula, riskAdjusted } = await book.snapshot();

  // The ultimate is 135,000. 110,000 was billed, of which 10,000 is unpaid.
  expect(complete).toBe(true);
  const expected = {
    accruedAdditional: 45000,
    nextAdjustments: 45000,
    exposure: 55000,
    collateralShortfall: 40000,
    expectedCreditLoss: 0.012 * 0.5 * 40000,
  };
  for (const [name, value] of Object.entries(expected)) near(totals[name], value, 1e-6);
  near(standardFormula.segments[0].reserve, 105000, 1e-6);
  near(standardFormula.segments[0].premium, (155000 * 183) / 365, 1e-6);
  near(standardFormula.default, 0.15 * 40000, 1e-6);
  near(riskAdjusted.price, 155000 + 0.06 * standardFormula.scr, 1e-6);
});

it('lists what is not covered and what is lacking, and converts currencies', async () => {
  const book = await open();
  await book.contracts([
    policy(),
    policy({ id: 'C-2', currency: 'EUR' }),
    policy({ id: 'C-3' }),
    treaty({ id: 'T-1' }),
  ]);
  await book.losses(
    DAY,
    ['C-1', 'C-2'].map((id) => ({ policy: id, claim: id, incurred: 1000 })),
  );
  expect((await book.snapshot()).notCovered).toHaveLength(4);
  expect(await refusal(book.assume({ exchangeRates: { EUR: 2 } }))).toMatch(/need a reporting currency/);
  await book.assume({ currency: 'USD', groups: { G: group() } });
  const reasons = (await book.snapshot()).notCovered.map(({ reason }) => reason);
  await book.assume({ exchangeRates: { EUR: 2 } });
  const { totals, gaps, complete } = await book.snapshot();

  expect(reasons).toEqual(
    [/no exchange rate from EUR/, /No loss run/, /No group/].map((words) => expect.stringMatching(words)),
  );
  near(totals.ultimateLoss, 1500 + 3000, 1e-9);
  expect([complete, gaps[0]]).toEqual([false, expect.stringMatching(/No correlation/)]);
});

it('follows a run that changed something, without holding it up', async () => {
  const book = await open(['rate', 'invoice']);
  await book.contracts(policy());
  await book.losses(DAY, { K1: 90000 });
  await book.assume(WHOLE);
  const run = await book.run(DAY);
  await book.run(DAY);
  expect(await book.snapshots()).toEqual([]);

  await book.ledger.jobs.stop();
  await book.ledger.jobs.connect(['snapshot']);
  await book.ledger.jobs.work(1);
  await book.ledger.idle();
  expect(await book.snapshots()).toMatchObject([{ number: 1, run: run.id, valuation: DAY }]);
});

it('comes out the same after the ledger has moved on, and names what drove a change', async () => {
  const book = await open();
  await book.contracts([policy({ maximumPremium: 150000 }), policy({ id: 'C-2', maximumPremium: 150000 })]);
  const losses = (second, more) =>
    book.losses(
      DAY,
      [
        { claim: 'K1', incurred: 80000 },
        { policy: 'C-2', claim: 'K2', incurred: second },
      ],
      more,
    );
  await losses(20000);
  await book.assume(WHOLE);
  const first = await book.snapshot();
  await losses(95000, { reason: 'Reserve raised' });
  await book.assume({ market: 5 });
  await book.snapshot();
  const { contracts, figures, assumptions } = await book.ask(CompareSnapshots, { from: 1, to: 2 });

  expect(await book.ask(ReproduceSnapshot, { number: 1 })).toEqual({ number: 1, identical: true, differences: [] });
  expect(await book.ask(ShowSnapshot, { number: 1 })).toEqual(first);
  expect([contracts[0].contract, assumptions]).toEqual(['C-2', ['market']]);
  near(contracts[0].allocatedEs + contracts[1].allocatedEs, figures.find(({ name }) => name === 'es995').change, 1e-6);
});

it("develops by chain ladder from the ledger's valuations up to the day, and back-tests it", async () => {
  const book = await open();
  const years = { 2020: [100, 160, 176, 176], 2021: [200, 290, 319], 2022: [300, 480] };
  await book.contracts(
    Object.keys(years).map((year) =>
      policy({
        id: `C-${year}`,
        effective: `${year}-01-01`,
        expiry: `${+year + 1}-01-01`,
        firstValuation: `${year}-12-31`,
      }),
    ),
  );
  for (const at of [2020, 2021, 2022, 2023]) {
    const begun = Object.entries(years).filter(([year]) => +year <= at);
    await book.losses(
      `${at}-12-31`,
      begun.map(([year, amounts]) => ({ policy: `C-${year}`, claim: year, incurred: amounts[at - +year] })),
    );
  }
  await book.assume({ ...WHOLE, groups: { G: group({ development: { method: 'chain-ladder' } }) } });
  const { contracts } = await book.snapshot('2022-12-31');
  const { loss } = await book.ask(RunBacktest, { valuation: '2022-12-31' });

  // The factors are 450 / 300 and 176 / 160.
  expect(contracts.map(({ ultimateLoss }) => Math.round(ultimateLoss))).toEqual([176, 319, 495]);
  near(loss.bias, -30 / (176 + 319 + 480), 1e-9);
});

it('counts a reinsurer as type 1, with what it has yet to pay', async () => {
  const book = await open();
  await book.contracts([
    policy(),
    treaty({ id: 'C-XL', side: 'ceded', counterparty: 'Re', share: 0.5, subjectContracts: ['C-1'] }),
  ]);
  await book.losses(DAY, [{ claim: 'K1', paid: 30000, incurred: 90000 }]);
  await book.assume({ ...WHOLE, groups: { G: group({ development: { ...factors, cv: 0 } }) } });
  const { counterparties, standardFormula } = await book.snapshot();

  near(counterparties.find(({ counterparty }) => counterparty === 'Re').recoverable, 52500, 1e-6);
  near(standardFormula.segments[0].reserve, 52500, 1e-6);
  near(standardFormula.defaultType1, 5 * Math.sqrt(0.012 * 0.988) * 26250, 1e-6);
});

it('takes the losses that a bill was struck on, and rates a held period on its own', async () => {
  const book = await open();
  await book.contracts([policy(), policy({ id: 'C-2', adjustments: 1 })]);
  await book.send(SetContractStatus, { contract: 'C-2', action: 'hold', reason: 'Disputed' });
  const both = (day, incurred) =>
    book.losses(
      day,
      ['C-1', 'C-2'].map((id) => ({ policy: id, claim: id, incurred })),
    );
  await both(DAY, 40000);
  await both('2025-07-03', 90000);
  await book.run('2025-07-01', { issueDate: '2025-07-01' });
  await book.assume(WHOLE);

  expect((await book.snapshot('2025-07-01')).contracts[0]).toMatchObject({ knownLoss: 90000, accrued: 0 });
  expect((await book.snapshot('2025-12-31')).contracts[1]).toMatchObject({
    knownLoss: 90000,
    accrued: -40000,
    nextAdjustment: { amount: -40000 },
  });
});

it('models only the time in force, and keeps known claims in the reserve', async () => {
  const book = await open();
  await book.contracts([policy(), policy({ id: 'C-2' })]);
  await book.send(CancelContract, { contract: 'C-2', date: '2023-01-01', reason: 'Not taken up' });
  await book.losses('2023-06-30', [{ claim: 'K1', paid: 0, incurred: 90000 }]);
  await book.assume({
    ...WHOLE,
    currency: 'USD',
    market: 1,
    groups: { G: group({ development: undefined, model: { observed: [60000] } }) },
  });
  const { contracts, standardFormula } = await book.snapshot('2023-06-30');

  expect(contracts.map(({ ultimateLoss }) => Math.round(ultimateLoss))).toEqual([120000, 0]);
  near(standardFormula.segments[0].reserve, 90000 + (30000 * 181) / 365, 0.01);
  expect(await refusal(book.assume({ currency: 'EUR' }))).toMatch(/market would stay as stated in USD/);
});

it('is taken on a schedule, and announced to webhooks', async () => {
  const book = await open(false);
  await book.send(AddEndpoint, { url: 'http://127.0.0.1:1/never-called' });
  const scheduled = await startWorker(book.ledger, {
    concurrency: 0,
    capitalSchedule: '* * * * * *',
    log: { ...console, info: () => undefined },
  });
  await until(async () => (await book.sql('SELECT FROM work')).length > 0).finally(scheduled);
  await book.ledger.jobs.stop();
  await book.ledger.jobs.connect(['snapshot']);
  await book.ledger.jobs.work(1);
  await book.ledger.idle();
  const [{ payload }] = await book.sql("SELECT payload FROM work WHERE kind = 'webhook' ORDER BY id");

  expect((await book.snapshots()).at(-1)).toMatchObject({ number: 1, actor: 'schedule' });
  expect(JSON.parse(payload.body)).toMatchObject({ type: 'snapshot.taken', data: { number: 1 } });
});
