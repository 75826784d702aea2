import { ListVouchers, writeJournal } from '#finance/journal';
import { openBook } from '../support/book.js';
import { billAcme, claim, codes, policy, reason, treaty, Y1, Y2 } from '../support/desk.js';
import { collect, file, parseCsv, withTool } from '../support/files.js';
import { balances } from '../support/journal.js';

const SPLIT = {
  commissionAccount: 'commission',
  lossAccount: 'losses',
  assumedAccount: 'premium',
  cededAccount: 'premium',
};
const set = (book, changes) => book.do('changeSettings', { changes });
const withHledger = withTool('hledger');

/** The premium is audited up by 100,000, which earns 30,000 of commission, and 45,000 of losses are paid. */
async function billQuotaShare(book, more) {
  await book.contracts([
    treaty('QS', { subjectPremium: 900_000, rate: 1, cedingCommission: 0.3, settleLosses: true, ...more }),
  ]);
  await book.do('subjectPremium', { contract: 'QS', premium: '1000000', reason });
  await book.losses(Y1, [claim('QS', 'K1', 80_000, { paid: 45_000 })]);
  await book.run(Y1);
}

withHledger("posts a treaty's account as premium, commission and losses, on either side", async () => {
  const assumed = await openBook();
  await set(assumed, SPLIT);
  await billQuotaShare(assumed);
  expect(await balances(assumed)).toEqual({
    'assets:receivable': '25000.00 USD',
    premium: '-100000.00 USD',
    commission: '30000.00 USD',
    losses: '45000.00 USD',
  });
  const { entries, control } = await assumed.do('showJournal');
  expect([entries.map(({ debit, credit, amount }) => `${debit} ${credit} ${amount}`), control]).toEqual([
    ['assets:receivable premium 25000.00', 'commission premium 30000.00', 'losses premium 45000.00'],
    { entries: 1, totals: [{ currency: 'USD', debits: '100000.00', credits: '100000.00' }] },
  ]);

  const ceded = await openBook();
  await set(ceded, { ...SPLIT, payableAccount: 'payable' });
  await billQuotaShare(ceded, {
    side: 'ceded',
    participants: [
      { name: 'Alpha', share: 0.6 },
      { name: 'Beta', share: 0.4 },
    ],
  });
  expect(await balances(ceded, 'payee:Beta')).toEqual({
    payable: '-10000.00 USD',
    premium: '40000.00 USD',
    commission: '-12000.00 USD',
    losses: '-18000.00 USD',
  });

  // Beta leaves and gets all back, its part of the deposit too. Then that is undone.
  await ceded.endorse({ participants: [{ name: 'Alpha', share: 1 }] }, 'QS');
  await ceded.losses(Y2, [claim('QS', 'K1', 80_000, { paid: 80_000 })]);
  const run = await ceded.run(Y2);
  expect(await balances(ceded, 'payee:Beta', 'premium', 'commission', 'losses')).toEqual({
    premium: '-360000.00 USD',
    commission: '108000.00 USD',
  });
  expect(await balances(ceded, 'losses')).toEqual({ losses: '-80000.00 USD' });
  await ceded.do('withdrawRun', { id: run.id, reason });
  expect(await balances(ceded)).toEqual({
    payable: '-25000.00 USD',
    premium: '100000.00 USD',
    commission: '-30000.00 USD',
    losses: '-45000.00 USD',
  });
});

withHledger('leaves what was posted as it is, and cancels a document as it was posted', async () => {
  const book = await openBook();
  await billQuotaShare(book);
  await book.do('cutBatch');
  const batch = await book.do('showJournal', { batch: 1 });
  await set(book, { commissionAccount: 'commission', lossAccount: 'losses' });
  expect(await book.do('showJournal')).toEqual(batch);
  await book.do('reissue', { number: 1, reason });
  expect(await balances(book)).toEqual({
    'assets:receivable': '25000.00 USD',
    'revenues:assumed reinsurance': '-100000.00 USD',
    commission: '30000.00 USD',
    losses: '45000.00 USD',
  });
  expect(await book.do('showJournal', { batch: 1 })).toEqual(batch);
});

withHledger('keeps what we owe in payables, from the day that the account is named', async () => {
  const book = await openBook();
  await billAcme(book, policy('B', 'Acme'));
  await book.losses(Y1, [claim('B', 'C2', 380_000)]);
  await book.run(Y1);
  await book.do('recordCash', { type: 'payment', payer: 'Acme', currency: 'USD', amount: '700' });
  const held = () => balances(book, 'receivable', 'payable');
  expect(await held()).toEqual({ 'assets:receivable': '29300.00 USD' });
  await set(book, { payableAccount: 'payable' });
  expect(await held()).toEqual({ 'assets:receivable': '50000.00 USD', payable: '-20700.00 USD' });
  await book.do('recordCash', { type: 'offset', documents: [1, 2], amount: '5000' });
  await book.do('reissue', { number: 1, reason });
  expect(await held()).toEqual({ 'assets:receivable': '45000.00 USD', payable: '-15700.00 USD' });
  await set(book, { payableAccount: null });
  expect(await held()).toEqual({ 'assets:receivable': '29300.00 USD' });
});

withHledger('tags each line with its contract, year and own tags, and cash with its documents', async () => {
  const book = await openBook();
  await set(book, { journalTags: 'yes' });
  const tags = { 'line of business': 'Marine, [2001-01-01] date:x' };
  await book.contracts([policy('A', 'Acme', { tags }), policy('B', 'Acme', { tags: { 'line of business': 'Motor' } })]);
  await book.losses(Y1, [claim('A', 'C1', 450_000), claim('B', 'C2', 380_000)]);
  await book.run(Y1);
  await book.endorse({ tags: { 'line of business': 'Aviation' } }, 'A');
  await book.do('recordCash', { type: 'payment', documents: [1, 2], amount: '29000' });

  expect(await balances(book, 'receivable', 'tag:year=2020', '--pivot', 'contract')).toEqual({ A: '1000.00 USD' });
  expect(await balances(book, 'receivable', 'tag:line-of-business=Marine', '-b', '2002')).toEqual({
    'assets:receivable': '1000.00 USD',
  });
  expect(await balances(book, 'tag:document=2')).toEqual({
    'assets:bank': '29000.00 USD',
    'assets:receivable': '20000.00 USD',
  });
  const rows = parseCsv((await collect(writeJournal(await book.ask(ListVouchers), 'csv'))).join(''));
  expect(
    rows
      .filter(({ code }) => code === 'C1')
      .map((row) => [row.account, row.contract, row.documents, row['tag:line of business']]),
  ).toEqual([
    ['assets:bank', '', '1; 2', ''],
    ['assets:receivable', 'B', '2', 'Motor'],
    ['assets:receivable', 'A', '1', tags['line of business']],
  ]);
});

it('shows before a close that the accounts equal the open items, and what stands between them', async () => {
  const book = await openBook();
  await book.contracts([policy('A', 'Acme')]);
  await book.losses(Y1, [claim('A', 'C1', 450_000)]);
  await book.run(Y1, { issueDate: '2021-07-15' });
  await book.do('recordCash', { type: 'payment', documents: [1], amount: '1000', date: '2021-08-02' });
  const { review, warnings } = await book.do('closeMonth', { month: '2021-08' });
  expect([review.agrees, warnings]).toEqual([true, []]);
  expect(review.accounts.map((each) => Object.values(each).join(' '))).toEqual([
    'assets:bank USD 0.00 1000.00 0.00 1000.00',
    'assets:receivable USD 50000.00 0.00 1000.00 49000.00',
    'revenues:retro premium USD -50000.00 0.00 0.00 -50000.00',
  ]);

  await book.do('recordCash', { type: 'payment', documents: [1], amount: '200', date: '2021-08-30' });
  await set(book, { openingAccount: 'assets:receivable' });
  await book.do('importOpenItems', {
    sources: [file('old.csv', 'number,contract,date,balance\nOLD-1,A,2020-05-05,30\n')],
  });
  expect(await book.do('reviewMonth', { month: '2021-08' })).toMatchObject({
    entries: [{ code: 'C1' }],
    receivable: [
      { accounts: '49000.00', timing: '-200.00', takenOver: '30.00', openItems: '48830.00', difference: '0.00' },
    ],
  });

  await set(book, { receivableAccount: 'debtors', bankAccount: 'assets:receivable' });
  await book.do('recordCash', { type: 'payment', documents: [1], amount: '5', date: '2021-09-02' });
  expect(codes(await book.do('closeMonth', { month: '2021-09' }))).toEqual(['receivable-differs']);
});
