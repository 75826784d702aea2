import { SetContractStatus } from '#book/adjustments';
import { CancelContract, EndorseContract, RecordPremium } from '#book/contracts';
import { ExcludeClaim } from '#book/losses';
import { openBook } from '../support/book.js';
import { policy, refusal } from '../support/terms.js';

const change = { contract: 'C-1', reason: 'Agreed' };

/** Billed once, for 10,000: a basic premium of 20,000 and losses of 90,000, against a deposit of 100,000. */
async function billed(terms) {
  const book = await openBook();
  await book.contracts(policy({ basicPremium: null, basicPremiumFactor: 0.2, ...terms }));
  await book.losses('2024-07-01', [
    { claim: 'K1', lossDate: '2023-02-01', incurred: 60000 },
    { claim: 'K2', lossDate: '2023-09-01', incurred: 30000 },
  ]);
  await book.run('2024-07-01');
  return book;
}

async function nextBill(book) {
  const { id } = await book.run('2024-07-01');
  return book.amounts({ run: id });
}

it('bills the difference of a restated loss run, and links to what it corrects', async () => {
  const book = await billed();
  expect(await refusal(book.losses('2024-07-01', { K1: 61000, K2: 30000 }))).toMatch(/already valued.*--reason/);
  await book.losses('2024-07-01', { K1: 61000, K2: 30000 }, { reason: 'Keyed wrongly' });

  expect(await nextBill(book)).toEqual(['1000.00']);
  const [first, second] = await book.adjustments();
  expect(second).toMatchObject({
    number: 1,
    revision: 2,
    corrects: first.position,
    billed: '110000.00',
    total: '111000.00',
  });
  expect((await book.invoices())[1].corrects).toBe(1);
  expect(await nextBill(book)).toEqual([]);
});

it('rates an audited premium, and leaves the deposit as it was billed', async () => {
  const book = await billed();
  await book.send(RecordPremium, { contract: 'C-1', as: 'audit', premium: '150000' });
  expect(await nextBill(book)).toEqual(['10000.00']);
  expect(await refusal(book.send(RecordPremium, { contract: 'C-1', as: 'audit', premium: '140000' }))).toMatch(
    /--reason/,
  );
});

it('refuses an audit that puts the minimum above the maximum', async () => {
  const book = await billed({ minimumPremiumFactor: 0.9, maximumPremium: 120000 });
  expect(await refusal(book.send(RecordPremium, { contract: 'C-1', as: 'audit', premium: '150000' }))).toMatch(
    /above the maximum/,
  );
});

it('bills an endorsement, and does not undo it when the old file comes again', async () => {
  const book = await billed();
  await book.send(EndorseContract, { ...change, changes: { accidentLimit: 50000 } });
  expect(await nextBill(book)).toEqual(['-10000.00']);

  const original = policy({ basicPremium: null, basicPremiumFactor: 0.2 });
  expect(await book.contracts(original)).toMatchObject({ unchanged: 1, warnings: [{ code: 'outdated-terms' }] });
  expect(await refusal(book.contracts({ ...original, depositPremium: 90000 }))).toMatch(/Give --reason/);
  await book.contracts({ ...original, depositPremium: 90000 }, { reason: 'Deposit was 90,000' });
  // The deposit alone changes: the list's old accident limit does not come back with it.
  expect(await nextBill(book)).toEqual(['10000.00']);
  expect(await refusal(book.send(EndorseContract, { ...change, changes: { currency: 'EUR' } }))).toMatch(
    /cannot be endorsed/,
  );
});

it('waits for the loss run again when an endorsement widens the term', async () => {
  const book = await billed({ firstValuation: '2024-07-01' });
  await book.send(EndorseContract, { ...change, changes: { expiry: '2024-03-01' } });
  expect((await book.run('2024-07-01')).waiting[0].message).toMatch(/Import the loss run of 2024-07-01 again/);
  expect(await refusal(book.send(SetContractStatus, { ...change, action: 'close' }))).toMatch(/Run first/);
});

it('leaves out an excluded claim until it is included again', async () => {
  const book = await billed();
  expect(await refusal(book.send(ExcludeClaim, { ...change, claim: 'K3', excluded: true }))).toMatch(
    /No valuation has the claim/,
  );
  await book.send(ExcludeClaim, { ...change, claim: 'K2', excluded: true });
  expect(await nextBill(book)).toEqual(['-30000.00']);
  expect((await book.adjustments()).at(-1).excluded).toMatchObject([{ claim: 'K2', reason: 'Agreed' }]);
  await book.send(ExcludeClaim, { ...change, claim: 'K2', excluded: false });
  expect(await nextBill(book)).toEqual(['30000.00']);
});

it('cancels pro rata, dropping the later losses, and can withdraw that', async () => {
  const book = await billed({ firstValuation: '2024-07-01' });
  // 73 of 365 days: a basic premium of 4,000, and only the first claim.
  await book.send(CancelContract, { ...change, date: '2023-03-15' });
  expect(await nextBill(book)).toEqual(['-46000.00']);
  await book.send(CancelContract, { ...change, withdraw: true });
  expect(await nextBill(book)).toEqual(['46000.00']);
});

it('closes out only when nothing is left to bill, and then adjusts no more', async () => {
  const book = await billed();
  const close = () => book.send(SetContractStatus, { ...change, action: 'close' });
  await book.send(EndorseContract, { ...change, changes: { accidentLimit: 50000 } });
  expect(await refusal(close())).toMatch(/Run first/);
  await nextBill(book);
  await book.losses('2025-07-01', { K1: 1, K2: 1 });

  expect(await close()).toMatchObject({ changed: true, contract: { status: 'closed' } });
  expect(await close()).toMatchObject({ changed: false });
  expect(await book.run('2030-01-01')).toMatchObject({ adjustments: 0, waiting: [] });
  expect(await refusal(book.send(EndorseContract, { ...change, changes: { accidentLimit: 5 } }))).toMatch(
    /Reopen it first/,
  );
  await book.send(SetContractStatus, { ...change, action: 'reopen' });
  expect(await book.run('2025-07-01')).toMatchObject({ adjustments: 1 });
});

it("does not extend an exclusion to another policy's claim of the same number", async () => {
  const book = await billed({ match: { policy: ['C-1', 'GL'] } });
  await book.send(ExcludeClaim, { ...change, claim: 'K2', excluded: true });
  const rows = [
    { claim: 'K1', incurred: 60000 },
    { claim: 'K2', incurred: 30000 },
    { policy: 'GL', claim: 'K2', incurred: 5000 },
  ];
  await book.losses('2024-07-01', rows, { reason: 'Second policy added' });
  expect(await nextBill(book)).toEqual(['-25000.00']);
});

it('does not take a moved first valuation for the second', async () => {
  const book = await billed();
  await book.send(EndorseContract, { ...change, changes: { firstValuation: '2024-07-31' } });
  expect(await book.run('2025-07-31')).toMatchObject({ waiting: [{ period: '2025-07-31' }] });
});
