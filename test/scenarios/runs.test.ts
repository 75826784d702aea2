import { ListJobs, RetryJob } from '#platform/jobs';
import { Ledger } from '#ledger';
import { StartRun } from '#finance/runs';
import { openBook } from '../support/book.js';
import { until } from '../support/cli.js';
import { policy, refusal } from '../support/terms.js';

const many = (count) => Array.from({ length: count }, (_, i) => `P-${i}`);

it('bills each period that is due, in order, and nothing more when run again', async () => {
  const book = await openBook();
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 50000 });
  await book.losses('2025-07-01', { K1: 95000.5 });
  await book.losses('2026-07-01', { K1: 95000.5 });

  expect(await book.run('2024-06-30')).toMatchObject({ adjustments: 0, waiting: [] });
  expect(await book.run('2026-07-01')).toMatchObject({
    adjustments: 3,
    invoices: 1,
    creditNotes: 1,
    totals: [{ billed: '45000.50', returned: '30000.00', net: '15000.50' }],
  });
  expect(await book.invoices()).toMatchObject([
    { number: 1, type: 'credit-note', amount: '-30000.00', adjustment: 1 },
    { number: 2, type: 'invoice', amount: '45000.50', adjustment: 2 },
  ]);
  const events = await book.events();
  expect(await book.run('2026-07-01')).toMatchObject({ contracts: 0, adjustments: 0 });
  expect(await book.events()).toEqual(events);
});

it('rates on the nearest valuation within 15 days, the earlier on a tie, and otherwise waits', async () => {
  const book = await openBook();
  await book.contracts(policy());
  for (const [day, loss] of [
    ['2024-07-16', 2],
    ['2024-06-16', 1],
    ['2025-07-17', 3],
    ['2026-07-01', 4],
  ])
    await book.losses(day, { K1: loss });

  expect(await book.run('2026-12-31')).toMatchObject({
    status: 'done',
    adjustments: 1,
    waiting: [{ contract: 'C-1', needs: 'losses', period: '2025-07-01' }],
  });
  expect(await book.adjustments()).toMatchObject([
    { valuation: '2024-06-16', period: '2024-07-01', total: '20001.00' },
  ]);
  await book.losses('2025-06-30', { K1: 3 });
  expect(await book.run('2026-12-31')).toMatchObject({ adjustments: 2, waiting: [] });
});

it('parks a contract that cannot be rated, and bills the others', async () => {
  const book = await openBook();
  const timed = {
    kind: 'treaty',
    standardPremium: null,
    basicPremium: null,
    premium: 10,
    limit: 10,
    reinstatements: [1],
    reinstatementTime: 'days',
  };
  await book.contracts([policy({ id: 'BAD', ...timed }), policy()]);
  await book.losses('2024-07-01', [
    { policy: 'BAD', claim: 'K9', incurred: 5 },
    { claim: 'K1', incurred: 5 },
  ]);

  const run = await book.run('2024-07-01');
  expect(run).toMatchObject({
    status: 'failed',
    creditNotes: 1,
    failed: [{ contract: 'BAD', message: expect.stringMatching(/K9 has no loss date/) }],
  });
});

it('previews a run without recording it', async () => {
  const book = await openBook();
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  const events = await book.events();

  expect(await book.send(StartRun, { valuation: '2024-07-01' }, { dryRun: true })).toMatchObject({
    dryRun: true,
    documents: [{ number: 1, amount: '10000.00' }],
  });
  expect(await book.events()).toEqual(events);
  expect(await refusal(book.run('2024-07-01', { contracts: ['C-2'] }))).toMatch(/no contract "C-2"/);
});

it('bills once when several processes run at once', async () => {
  const book = await openBook();
  await book.contracts(many(1200).map((id) => policy({ id })));
  await book.losses(
    '2024-07-01',
    many(1200).map((id) => ({ policy: id, claim: 'K1', incurred: 80001 })),
  );
  const other = await Ledger.open(book.options);
  try {
    await other.jobs.connect();
    await other.jobs.work();
    const elsewhere = async () =>
      other.finish((await other.send(new StartRun({ valuation: '2024-07-01' }, { actor: 'ben' }))).id);
    const runs = await Promise.all([book.run('2024-07-01'), elsewhere(), book.run('2024-07-01')]);
    expect(runs.reduce((count, { invoices }) => count + invoices, 0)).toBe(1200);
  } finally {
    await other.close();
  }
  expect(await book.amounts()).toEqual(Array(1200).fill('1.00'));
});

it('does work whose wake-up was lost', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  const { id } = await book.send(StartRun, { valuation: '2024-07-01' });
  expect((await book.ask(ListJobs, { limit: 9 })).items).toMatchObject([{ kind: 'rate', state: 'due' }]);

  await book.ledger.jobs.connect();
  await book.ledger.jobs.work();
  expect(await book.ledger.finish(id)).toMatchObject({ invoices: 1 });
});

it('reports a job that keeps failing, and finishes it when it is retried', async () => {
  const book = await openBook();
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  await book.sql('ALTER TABLE invoices ADD CONSTRAINT broken CHECK (false)');

  expect(await book.run('2024-07-01')).toMatchObject({
    status: 'failed',
    adjustments: 1,
    invoices: 0,
    failed: [{ contract: 'C-1' }],
  });
  await book.sql('ALTER TABLE invoices DROP CONSTRAINT broken');
  await book.send(RetryJob, { id: (await book.ask(ListJobs, { state: 'failed', limit: 9 })).items[0].id });
  await until(async () => (await book.invoices()).length > 0);
  expect(await book.amounts()).toEqual(['10000.00']);
});
