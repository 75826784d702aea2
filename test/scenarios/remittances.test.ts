import fc from 'fast-check';
import { openBook } from '../support/book.js';
import { retro, retroJson } from '../support/cli.js';
import { claim, codes, policy, reason, Y1 } from '../support/desk.js';
import { file } from '../support/files.js';
import { cents, refusal } from '../support/terms.js';

/** Acme has invoices 1 and 2 for 50,000 and 10,000, and credit note 3 for 20,000. Birch has invoice 4 for 5,000. */
async function billed() {
  const book = await openBook();
  await book.contracts([policy('A1', 'Acme'), policy('A2', 'Acme'), policy('A3', 'Acme'), policy('B', 'Birch')]);
  const losses = { A1: 450_000, A2: 410_000, A3: 380_000, B: 405_000 };
  await book.losses(
    Y1,
    Object.entries(losses).map(([id, amount]) => claim(id, `K-${id}`, amount)),
  );
  await book.run(Y1, { issueDate: '2021-07-15' });
  return Object.assign(book, {
    pay: (documents, amount, more, author) =>
      book.do('recordCash', { type: 'payment', documents, amount, ...more }, author),
    open: async () =>
      Object.fromEntries(
        (await book.rows('listOpenItems')).map(({ number, balance }) => [number ?? 'on account', balance]),
      ),
    bank: (...rows) =>
      book.do('importPayments', { sources: [file('bank.csv', ['date,reference,invoice,amount', ...rows].join('\n'))] }),
  });
}

it('pays invoices less a credit note, with amounts as they are printed, and shows that first', async () => {
  const book = await billed();
  const args = [
    'payment',
    '--invoice',
    '1=45,000.50',
    '--invoice',
    '2',
    '--credit-note',
    '3=−20,000.00',
    '--amount',
    'USD 34,000.50',
  ];
  const { stdout } = await retro([...args, '--dry-run'], book.env);
  expect(stdout).toMatch(
    /Invoice 1 +50,000.00 +45,000.50 +4,999.50\n.*Invoice 2 +10,000.00 +9,000.00 +1,000.00\n.*Credit note 3 +-20,000.00 +-20,000.00 +0.00/,
  );
  expect(await book.open()).toMatchObject({ 1: '50000.00' });

  expect((await retroJson(args, book.env)).recorded).toMatchObject([{ amount: '34000.50' }]);
  expect(await book.open()).toEqual({ 1: '4999.50', 2: '1000.00', 4: '5000.00' });
  expect(await retroJson(args, book.env)).toMatchObject({ recorded: [], repeated: 1 });
  await book.do('reverseEntry', { number: 1, reason });
  expect(await book.open()).toEqual({ 1: '50000.00', 2: '10000.00', 3: '-20000.00', 4: '5000.00' });

  await book.do('recordCash', { type: 'refund', documents: [3], less: [2], amount: '-10,000.00' });
  expect(await book.open()).toEqual({ 1: '50000.00', 4: '5000.00' });
});

it('refuses amounts that do not add up, and keeps an excess on account', async () => {
  const book = await billed();
  const cases = [
    [['1=50000.01'], undefined, 'No. 1 has only 50,000.00 USD open'],
    [['1=30000', '3=5000'], '24000', 'come to 25,000.00 USD, but the payment is of 24,000.00 USD'],
    [['2=10000', '3=20000'], undefined, 'leaves nothing to pay'],
    [['1=100', 3], undefined, 'needs its amount'],
    [['1=-100'], undefined, 'not above zero'],
    [['1=lots'], '5', 'no amount after its equals sign'],
    [['1=EUR 100'], undefined, 'is in EUR'],
    [[3, 4], '100', 'is to Birch'],
  ];
  for (const [documents, amount, words] of cases) expect(await refusal(book.pay(documents, amount))).toContain(words);
  expect(codes(await book.pay([1, 3], '30,100'))).toEqual(['held-on-account']);
  expect(await book.open()).toEqual({ 2: '10000.00', 4: '5000.00', 'on account': '-100.00' });
});

it('reads the rows of a remittance advice as one payment, but not a total that each row repeats', async () => {
  const book = await billed();
  expect(await refusal(book.bank('2021-08-01,W1,1,9000', '2021-08-01,W1,2,9000'))).toContain("or the whole payment's");
  const advice = [
    '2021-08-01,W1,1,"50,000.00"',
    '2021-08-01,W1,4,700',
    '2021-08-01,W1,3,"(20,000.00)"',
    'Total,,,30700',
  ];
  expect((await book.bank(...advice)).recorded.map(({ payer, amount }) => [payer, amount])).toEqual([
    ['Acme', '30000.00'],
    ['Birch', '700.00'],
  ]);
  expect(await book.bank(...advice)).toMatchObject({ recorded: [], repeated: 2 });
  expect(await book.open()).toEqual({ 2: '10000.00', 4: '4300.00' });
});

it("moves only the cash to another payer's reissue, and leaves Acme its credit", async () => {
  const book = await billed();
  await book.pay([1, 3], '30000');
  await book.endorse({ counterparty: 'Birch' }, 'A1');
  await book.do('reissue', { number: 1, reason });
  expect(await book.owed()).toEqual({ 'Acme USD': '-10000.00', 'Birch USD': '25000.00' });
});

it('allocates the whole of any remittance, and never more than a document has open', async () => {
  const book = await billed();
  const open = { 1: 50_000, 2: 10_000, 3: 20_000 };
  const stated = (number) => fc.option(fc.integer({ min: 1, max: open[number] }), { nil: undefined, freq: 2 });
  let allocated = 0;
  for (const [amount, ...own] of fc.sample(
    fc.tuple(fc.integer({ min: 1, max: 70_000 }), stated(1), stated(2), stated(3)),
    { seed: 17, numRuns: 60 },
  )) {
    const documents = own.map((each, i) => (each === undefined ? i + 1 : `${i + 1}=${each}`));
    const room = (own[0] ?? open[1]) + (own[1] ?? open[2]);
    const credit = own[2] ?? Math.min(room, open[3]);
    const paying = book.pay(documents, String(amount), {}, { dryRun: true });
    if (credit > room || amount + credit < (own[0] ?? 0) + (own[1] ?? 0)) {
      await expect(paying).rejects.toThrow();
      continue;
    }
    const { allocations } = (await paying).recorded[0];
    const on = (number) =>
      Number(cents(allocations.find(({ document }) => document === number)?.amount ?? '0.00')) / 100;
    expect([on(1) + on(2), on(3), on(undefined)]).toEqual([
      Math.min(room, amount + credit),
      -credit,
      Math.max(0, amount + credit - room),
    ]);
    for (const number of [1, 2]) expect(on(number)).toBe(own[number - 1] ?? Math.min(on(number), open[number]));
    allocated += 1;
  }
  expect(allocated).toBeGreaterThan(20);
});

it('ages debits and credits apart, with totals by currency', async () => {
  const book = await billed();
  expect(await book.rows('listAgeing', { payer: 'Acme' })).toMatchObject([
    { total: '40000.00', debits: '60000.00', credits: '-20000.00' },
  ]);
  expect(await book.rows('listAgeing', { totals: true, side: 'debits' })).toMatchObject([
    { currency: 'USD', over90: '65000.00' },
  ]);
});
