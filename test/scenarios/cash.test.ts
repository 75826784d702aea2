import { DisputeDocument, entryInput, ListStatement, RecordCash, ReverseEntry } from '#finance/cash';
import { CloseMonth, CutBatch, ListVouchers, ShowJournal, writeJournal } from '#finance/journal';
import { ChangeSettings } from '#book/settings';
import { openBook } from '../support/book.js';
import { file, tool, withTool } from '../support/files.js';
import { policy, refusal, treaty } from '../support/terms.js';

/** Invoice 1 is for 10,000, due 2024-08-09. Credit note 2 is for 4,000, issued 2025-07-10. */
async function billed() {
  const book = await openBook();
  await book.contracts(policy());
  for (const [year, loss] of [
    [2024, 90000],
    [2025, 86000],
  ]) {
    await book.losses(`${year}-07-01`, { K1: loss });
    await book.run(`${year}-07-01`, { issueDate: `${year}-07-10` });
  }
  const enter = (type, entry) =>
    book.send(RecordCash, { entry: entryInput.parse({ type, date: '2025-08-01', ...entry }) });
  const open = async () =>
    (await book.rows('listOpenItems')).map(({ number, balance, currency }) => `${number ?? currency} ${balance}`);
  return { book, enter, open };
}

it('settles documents by payment, offset and write-off', async () => {
  const { book, enter, open } = await billed();
  await enter('payment', { documents: [1], amount: 5990, date: '2024-09-01', reference: 'W-1' });
  await enter('offset', { documents: [1, 2] });
  expect(await open()).toEqual(['1 10.00']);
  expect(await book.rows('listOpenItems', { documents: [1] })).toMatchObject([{ number: 1, balance: '10.00' }]);
  expect(await book.rows('listOpenItems', { documents: [2] })).toEqual([]);
  expect(await refusal(enter('write-off', { documents: [1] }))).toMatch(/needs a reason/);
  expect(await refusal(enter('write-off', { documents: [1], amount: 11, reason: 'Bank charge' }))).toMatch(
    /Only 10.00 USD is open/,
  );
  await enter('write-off', { documents: [1], reason: 'Bank charge' });

  expect(await open()).toEqual([]);
  const lines = await book.ask(ListStatement, { payer: 'Example', from: '2025-01-01' });
  expect(lines.map(({ type, balance }) => `${type} ${balance}`)).toEqual([
    'brought-forward 4010.00',
    'credit-note 10.00',
    'offset 10.00',
    'write-off 0.00',
  ]);
});

it('holds an overpayment on account, to be refunded', async () => {
  const { book, enter, open } = await billed();
  expect((await enter('payment', { documents: [1], amount: 10250 })).warnings).toMatchObject([
    { code: 'held-on-account' },
  ]);
  expect(await open()).toEqual(['2 -4000.00', 'USD -250.00']);
  expect(await refusal(enter('refund', { payer: 'Example', currency: 'USD', amount: 251 }))).toMatch(/Only 250.00 USD/);
  await enter('refund', { payer: 'Example', currency: 'USD', amount: 250 });
  await enter('refund', { documents: [2], amount: 4000 });
  expect(await open()).toEqual([]);
  expect(await refusal(book.send(ReverseEntry, { number: 1, reason: 'Bounced' }))).toMatch(/has since been used/);
});

it('never converts a currency', async () => {
  const { enter, open } = await billed();
  expect(await refusal(enter('payment', { documents: [1], amount: 9000, currency: 'EUR' }))).toMatch(
    /is in USD, not EUR.*hold the EUR on account/,
  );
  expect(await refusal(enter('payment', { documents: [1], amount: 1.001 }))).toMatch(/more decimals than USD/);
  expect(await refusal(enter('payment', { payer: 'Exampel', amount: 9000, currency: 'EUR' }))).toMatch(
    /Did you mean "Example"/,
  );
  await enter('payment', { payer: 'Example', amount: 9000, currency: 'EUR' });
  expect(await open()).toEqual(['EUR -9000.00', '1 10000.00', '2 -4000.00']);
});

it('counts a bank line once, even after it is reversed', async () => {
  const { book, enter, open } = await billed();
  const bank = (more = '') =>
    book.send(RecordCash, {
      sources: [
        file(
          'bank.csv',
          `Value date;Amount;Invoice no;Bank ref\n13.08.2024;1.000,50;1;W-1\n13.08.2024;1.000,50;1;W-1\n${more}`,
        ),
      ],
    });
  expect(await refusal(bank('14.08.2024;5,00;77;W-2\n14.08.2024;€ 5,00;1;W-3'))).toMatch(
    /row 4: There is no document 77[^]*row 5: The amount is in €/,
  );
  expect(await bank()).toMatchObject({ recorded: [{ amount: '1000.50', source: { row: 2 } }], repeated: 1 });
  expect(await bank()).toMatchObject({ recorded: [], repeated: 2 });
  expect(await refusal(enter('payment', { documents: [1], amount: 7, reference: 'W-1' }))).toMatch(/already entry 1/);

  await book.send(ReverseEntry, { number: 1, reason: 'Bounced' });
  await bank();
  expect(await open()).toEqual(['1 10000.00', '2 -4000.00']);
});

it('ages what was open on a day', async () => {
  const { book, enter } = await billed();
  await enter('payment', { documents: [1], amount: 1000, date: '2024-10-01' });
  await book.send(DisputeDocument, { number: 1, reason: 'Contests K1' });
  const aged = async (asOf) =>
    Object.entries((await book.rows('listAgeing', { asOf }))[0])
      .filter(([name, value]) => !['payer', 'currency', 'total', 'disputed'].includes(name) && value !== '0.00')
      .join(' ');

  expect([
    await aged('2024-08-09'),
    await aged('2024-09-08'),
    await aged('2024-09-09'),
    await aged('2024-11-07'),
    await aged('2025-07-10'),
  ]).toEqual([
    'notDue,10000.00 debits,10000.00',
    'days1To30,10000.00 debits,10000.00',
    'days31To60,10000.00 debits,10000.00',
    'days61To90,9000.00 debits,9000.00',
    'notDue,-4000.00 over90,9000.00 debits,9000.00 credits,-4000.00',
  ]);
  expect(await book.rows('listAgeing')).toMatchObject([{ total: '5000.00', disputed: '9000.00' }]);
});

it('locks a closed month, and gives the same batch each time', async () => {
  const { book, enter } = await billed();
  await book.send(CloseMonth, { month: '2025-07' });
  const [july, cut] = [await book.ask(ShowJournal, { month: '2025-07' }), await book.send(CutBatch)];
  const batch = await book.ask(ShowJournal, { batch: 1 });
  expect(cut.batch).toMatchObject({ entries: 2, totals: [{ debits: '14000.00', credits: '14000.00' }] });

  await book.send(ChangeSettings, { changes: { retroAccount: 'income:4100' } });
  await enter('payment', { documents: [1], amount: 100, date: '2025-07-20' });
  await book.losses('2025-07-01', { K1: 86001 }, { reason: 'Corrected' });
  await book.run('2025-07-01', { issueDate: '2025-07-31' });

  expect([await book.ask(ShowJournal, { month: '2025-07' }), await book.ask(ShowJournal, { batch: 1 })]).toEqual([
    july,
    batch,
  ]);
  await book.send(CutBatch);
  expect((await book.ask(ShowJournal, { batch: 2 })).entries).toMatchObject([
    {
      date: '2025-08-01',
      documentDate: '2025-07-20',
      debit: 'assets:bank',
      credit: 'assets:receivable',
      amount: '100.00',
    },
    { date: '2025-08-01', debit: 'assets:receivable', credit: 'income:4100', amount: '1.00' },
  ]);
  expect((await book.send(CutBatch)).batch).toBeNull();
  expect(await refusal(book.send(CloseMonth, { month: '2199-01' }))).toMatch(/has not begun/);
});

withTool('hledger')('writes a journal that hledger accepts, whatever the names and currencies', async () => {
  const book = await openBook();
  await book.contracts(
    ['JPY', 'KWD'].map((currency) =>
      treaty({ id: currency, currency, counterparty: '* (A);  date:x | Brûlé', settleLosses: true }),
    ),
  );
  await book.losses(
    '2024-07-01',
    ['JPY', 'KWD'].map((currency) => ({ policy: currency, claim: 'K1', paid: '1.2340', incurred: '1.2340' })),
  );
  await book.run('2024-07-01');
  const path = file('book.journal', [...writeJournal(await book.ask(ListVouchers), 'hledger')].join('')).path;

  tool('hledger', '-f', path, 'check', '--strict');
  expect(tool('hledger', '-f', path, 'balance', 'receivable', '--no-total').replace(/\s+/g, ' ')).toBe(
    ' -1 JPY -1.234 KWD assets:receivable ',
  );
});

it('moves the balance to a new receivable account', async () => {
  const { book } = await billed();
  await book.send(ChangeSettings, { changes: { receivableAccount: 'assets:1200' } });
  expect((await book.ask(ShowJournal)).entries.at(-1)).toMatchObject({
    debit: 'assets:1200',
    credit: 'assets:receivable',
    amount: '6000.00',
  });
});
