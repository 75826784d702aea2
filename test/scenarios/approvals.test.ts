import { ShowSchedule, ShowToday } from '#oversight/agenda';
import { SetContractStatus } from '#book/adjustments';
import { ExplainAdjustment } from '#oversight/audit';
import { DecideApproval } from '#finance/invoicing';
import { ChangeSettings } from '#book/settings';
import { openBook } from '../support/book.js';
import { policy, refusal } from '../support/terms.js';

/** The first adjustment would bill 10,000, and the second 500 more. */
async function waiting(approvalThreshold = '5000') {
  const book = await openBook();
  await book.send(ChangeSettings, { changes: { approvalThreshold } });
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  await book.losses('2025-07-01', { K1: 90500 });
  const run = await book.run('2025-07-01');
  const decide = (approve, actor = 'ben', more = {}) =>
    book.send(DecideApproval, { contract: 'C-1', approve, reason: 'Checked', ...more }, { actor });
  const statuses = async () => (await book.adjustments()).map(({ status }) => status);
  return { book, run, decide, statuses };
}

it('holds a large adjustment for another person, and later periods behind it', async () => {
  const { book, run, decide, statuses } = await waiting();
  expect(run).toMatchObject({ adjustments: 1, invoices: 0, waiting: [{ needs: 'approval' }] });
  expect(await book.run('2025-07-01')).toMatchObject({ adjustments: 0, waiting: [{ needs: 'approval' }] });
  expect(await refusal(decide(true, 'Ana'))).toMatch(/Another person must approve/);

  expect((await decide(true)).documents).toMatchObject([{ number: 1, amount: '10000.00' }]);
  expect(await refusal(decide(true))).toMatch(/it is invoiced/);
  await book.run('2025-07-01');
  expect([await book.amounts(), await statuses()]).toEqual([
    ['10000.00', '500.00'],
    ['invoiced', 'invoiced'],
  ]);
});

it.each([
  ['10000', 2],
  ['USD 10000; 1', 2],
  ['9999.99', 0],
  ['EUR 99999', 0],
])('with a threshold of %s issues %d', async (threshold, invoices) => {
  expect((await waiting(threshold)).run.invoices).toBe(invoices);
});

it('does not approve figures whose inputs have changed, and replaces them at the next run', async () => {
  const { book, decide, statuses } = await waiting();
  await book.losses('2024-07-01', { K1: 89000 }, { reason: 'Corrected' });
  expect(await refusal(decide(true))).toMatch(/inputs that have changed/);
  await book.run('2024-07-01');
  expect(await refusal(decide(true, 'ben', { number: 1, revision: 1 }))).toMatch(/it is replaced/);
  await decide(true);
  expect([await book.amounts(), await statuses()]).toEqual([['9000.00'], ['replaced', 'invoiced']]);
});

it('never bills a rejected adjustment, so the next one carries its amount', async () => {
  const { book, decide, statuses } = await waiting();
  await decide(false);
  await book.run('2025-07-01');
  expect(await refusal(decide(true, 'ben', { number: 1 }))).toMatch(/it is rejected/);
  await decide(true);
  expect([await book.amounts(), await statuses()]).toEqual([['10500.00'], ['rejected', 'invoiced']]);
  expect((await book.ask(ExplainAdjustment, { contract: 'C-1' })).since).toBeUndefined();
});

it('bills nothing on a held contract until it is released', async () => {
  const { book, decide } = await waiting();
  const set = (action) => book.send(SetContractStatus, { contract: 'C-1', action, reason: 'Query from the broker' });
  await set('hold');
  expect(await refusal(decide(true))).toMatch(/is held: Query from the broker/);
  expect((await book.run('2025-07-01')).waiting).toMatchObject([{ needs: 'release' }]);
  await set('release');
  await decide(true);
  expect(await book.amounts()).toEqual(['10000.00']);
});

it('corrects the billed period behind a rejected one, and then puts the rejected one up again', async () => {
  const { book, decide } = await waiting('100');
  await decide(true);
  await book.run('2025-07-01');
  await decide(false);
  await book.losses('2024-07-01', { K1: 80000 }, { reason: 'Corrected' });
  expect((await book.run('2025-07-01')).waiting[0].message).toMatch(/Adjustment 1, revision 2 awaits approval/);
  expect(await refusal(book.send(SetContractStatus, { contract: 'C-1', action: 'close', reason: 'Done' }))).toMatch(
    /Adjustment 1, revision 2 awaits approval. Approve or reject it first/,
  );
  await decide(true);
  await book.run('2025-07-01');
  expect(await book.amounts()).toEqual(['10000.00', '-10000.00']);
  await decide(true);
  expect(await book.amounts()).toEqual(['10000.00', '-10000.00', '10500.00']);
});

it('keeps the billed figures in the schedule while a correction waits, and counts what is to be done', async () => {
  const book = await openBook();
  await book.contracts([policy({ adjustments: 2 }), policy({ id: 'C-2' }), policy({ id: 'C-3' })]);
  await book.losses('2024-07-01', [
    { claim: 'K1', incurred: 90000 },
    { policy: 'C-2', claim: 'K2', incurred: 1 },
  ]);
  await book.run('2024-07-01', { contracts: ['C-1'] });
  await book.send(ChangeSettings, { changes: { approvalThreshold: '100' } });
  await book.losses('2024-07-01', { K1: 95000 }, { reason: 'Reserve raised' });
  await book.run('2024-07-01', { contracts: ['C-1'] });

  expect((await book.ask(ShowSchedule, { contract: 'C-1' })).periods).toMatchObject([
    { total: '110000.00', status: 'invoiced', correction: 'awaiting-approval' },
    { date: '2025-07-01', status: 'waiting' },
  ]);
  expect(await book.ask(ShowToday)).toMatchObject({
    periods: { overdue: 1, waiting: 2 },
    awaitingApproval: 1,
    unpaid: [{ owedToUs: '10000.00' }],
  });
});
