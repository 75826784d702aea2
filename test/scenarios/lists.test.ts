import fc from 'fast-check';
import { isList } from '#platform/operations';
import { OPERATIONS } from '#ledger';
import { openBook } from '../support/book.js';
import { claim, policy, treaty, Y1, Y2 } from '../support/desk.js';
import { csv } from '../support/files.js';

const PAYERS = ['Northlight Re', 'acme', 'Söhne (50%) & Co.', 'Zed'];

/** Ties, both signs, two currencies, cash on account, a dispute and an old document. */
async function mixedBook() {
  const book = await openBook();
  const ids = Array.from({ length: 14 }, (_, i) => `P${i}`);
  await book.contracts(
    ids.map((id, i) =>
      policy(id, PAYERS[i % 4], { currency: i % 5 ? 'USD' : 'JPY', standardPremium: 500_000 + 1000 * (i % 3) }),
    ),
  );
  await book.losses(
    Y1,
    ids.map((id, i) => claim(id, `K${i}`, 380_000 + 10_000 * (i % 6))),
  );
  await book.run(Y1, { issueDate: '2021-07-15' });
  await book.losses(
    Y2,
    ids.map((id, i) => claim(id, `K${i}`, 390_000 + 7000 * (i % 4))),
  );
  await book.run(Y2, { issueDate: '2022-07-15' });
  await book.do('importOpenItems', {
    sources: [csv([{ number: 'OLD-7', payer: 'Zed', balance: '12.50', date: '2019-02-01', currency: 'USD' }])],
  });
  for (const [i, payer] of PAYERS.entries())
    await book.do('recordCash', {
      type: 'payment',
      payer,
      currency: 'USD',
      amount: 100 + (i % 2),
      date: `2021-08-0${4 - i}`,
    });
  await book.do('dispute', { number: 2, reason: 'Contested' });
  // The reconciliation is a list that is arranged in memory.
  const taken = ids.map((id, i) =>
    policy(`T${id}`, PAYERS[i % 4], { opening: { adjustment: 1, billed: 99_990 + 7 * (i % 5) } }),
  );
  await book.contracts(taken);
  await book.losses(
    Y1,
    taken.map(({ id }) => claim(id, `K${id}`, 5)),
  );
  return book;
}

async function pagesOf(book, name, input) {
  const pages = [await book.page(name, input)];
  while (pages.at(-1).next) pages.push(await book.page(name, { ...input, after: pages.at(-1).next }));
  return pages;
}

it('sorts, filters and pages both ways as a plain sort of the whole list does, and adds up what matches', async () => {
  const book = await mixedBook();
  const sortable = {
    listContracts: ['deposit', 'effective'],
    listAdjustments: ['amount', 'period'],
    listInvoices: ['amount', 'issued', 'due', 'number'],
    listEntries: ['amount', 'date'],
    listOpenItems: ['balance', 'amount', 'due', 'daysOverdue'],
    listAgeing: ['total', 'over90', 'onAccount'],
    listJournal: ['amount', 'date'],
    reconcile: ['difference', 'valuation'],
  };
  const whole = {};
  for (const name of Object.keys(sortable)) whole[name] = await book.rows(name, { limit: 1000 });
  const keyOf = (value) => (value === null ? -Infinity : Number(String(value).replace(/(?<=\d)-/g, '')));
  const texts = (rows) => rows.map((row) => JSON.stringify(row)).sort();
  const choice = fc.constantFrom(
    ...Object.entries(sortable).flatMap(([name, columns]) => columns.map((column) => ({ name, column }))),
  );

  await fc.assert(
    fc.asyncProperty(
      choice,
      fc.boolean(),
      fc.integer({ min: 1, max: 9 }),
      fc.option(fc.nat()),
      async ({ name, column }, descending, limit, pick) => {
        const least = pick === null ? null : whole[name][pick % whole[name].length][column];
        const where = least === null ? [] : [`${column}=${least}..`];
        const expected = whole[name].filter((row) => keyOf(row[column]) >= keyOf(least));
        const input = { sort: `${descending ? '-' : ''}${column}`, where, limit };
        const pages = await pagesOf(book, name, input);
        const rows = pages.flatMap(({ items }) => items);

        expect(texts(rows)).toEqual(texts(expected));
        const keys = expected.map((row) => keyOf(row[column])).sort((a, b) => (a > b) - (a < b));
        expect(rows.map((row) => keyOf(row[column]))).toEqual(descending ? keys.reverse() : keys);
        expect(pages[0].previous).toBeUndefined();
        for (const [i, { previous }] of pages.entries())
          if (i > 0) expect(await book.page(name, { ...input, before: previous })).toEqual(pages[i - 1]);

        const { count, totals } = (await book.page(name, { where, summary: true })).summary;
        const [summed] = sortable[name];
        const units = (text) => BigInt(text.replace('.', ''));
        expect(count).toBe(expected.length);
        expect(Object.fromEntries(totals.map(({ currency, amounts }) => [currency, units(amounts[summed])]))).toEqual(
          expected.reduce(
            (sums, row) => ({ ...sums, [row.currency]: (sums[row.currency] ?? 0n) + units(row[summed]) }),
            {},
          ),
        );
      },
    ),
    { seed: 19, numRuns: 60 },
  );
});

it('sorts and filters by every column that a stored list offers, today and in the past', async () => {
  const book = await mixedBook();
  const knownAt = await book.now();
  const anything = { money: '-999,999,999..', count: '-9..', day: '1900-01-01..', instant: '1900-01-01..' };
  for (const { name, sql, columns } of OPERATIONS.filter(isList).filter((list) => list.sql)) {
    const { count } = (await book.page(name, { summary: true })).summary;
    for (const column of columns.filter((each) => each.name in sql)) {
      const limit = Math.ceil(count / 2) || 1;
      const rows = (await pagesOf(book, name, { sort: column.name, limit })).flatMap(({ items }) => items);
      const where = [`${column.name}=${anything[column.type] ?? 'e'}`];

      expect([name, column.name, rows.length]).toEqual([name, column.name, count]);
      expect(await book.page(name, { where, knownAt })).toEqual(await book.page(name, { where }));
    }
  }
});

it('finds text in any case, takes its marks as they are, and follows a merge', async () => {
  const book = await mixedBook();
  const payersFor = async (name, input) => [...new Set((await book.rows(name, input)).map(({ payer }) => payer))];
  for (const name of ['listInvoices', 'listEntries', 'listOpenItems', 'listAgeing', 'listJournal']) {
    expect(await payersFor(name, { search: 'northlight' })).toEqual(['Northlight Re']);
    expect(await payersFor(name, { where: 'payer=SÖHNE (50%' })).toEqual(['Söhne (50%) & Co.']);
    expect(await payersFor(name, { search: 'n.rth' })).toEqual([]);
  }
  expect(
    (await book.rows('reconcile', { search: 'SÖHNE (', sort: '-difference:size' })).map(({ difference }) => difference),
  ).toEqual(['15.00', '8.00', '1.00']);
  await book.do('describeParty', { name: 'Zed', mergeInto: 'Omega', reason: 'Renamed' });

  expect(await payersFor('listInvoices', { search: 'OMEGA' })).toEqual(['Zed']);
  expect(await payersFor('listAgeing', { search: 'omega' })).toEqual(['Omega']);
  expect((await book.rows('listContracts', { payer: 'Omega' })).map(({ id }) => id)).toEqual([
    'P11',
    'P3',
    'P7',
    'TP11',
    'TP3',
    'TP7',
  ]);
});

it('tells unpaid and overdue documents, with their balances, and sorts by size', async () => {
  const book = await openBook();
  await book.contracts([policy('A', 'Acme'), policy('B', 'Acme'), policy('C', 'Acme')]);
  await book.losses(Y1, [claim('A', 'K1', 400_100), claim('B', 'K2', 399_700), claim('C', 'K3', 400_200)]);
  await book.run(Y1, { contracts: ['A', 'B'], issueDate: '2021-07-15' });
  await book.run(Y1);
  await book.do('recordCash', { type: 'payment', documents: [1], amount: 100 });
  await book.do('recordCash', { type: 'payment', documents: [3], amount: 50 });
  const shown = async (input) =>
    (await book.rows('listInvoices', { columns: 'contract,balance', ...input })).map(
      ({ contract, balance }) => `${contract} ${balance}`,
    );

  expect(await shown({ unpaid: true })).toEqual(['B -300.00', 'C 150.00']);
  expect(await shown({ overdue: true })).toEqual(['B -300.00']);
  expect(await shown({ sort: '-amount:size' })).toEqual(['B -300.00', 'C 150.00', 'A 0.00']);
  expect((await book.invoices())[0]).not.toHaveProperty('balance');
});

it.each([
  [{ sort: 'amuont' }, /sort: "amuont" is not among .* Did you mean "amount"/],
  [{ where: 'amount=1.000,50..' }, /amount: "1.000,50" is not a number/],
  [{ where: 'issued=31.12.2025' }, /issued: "31.12.2025" is not a day/],
  [{ where: 'amount>5' }, /where: .* Write it like amount=1000..5000/],
  [{ columns: 'number,secret' }, /columns: "secret" is not among/],
  [{ sort: 'issued', after: Buffer.from('x\n1').toString('base64url') }, /after: Give the "next"/],
  [{ sort: 'issued', after: 'MQ' }, /after: Give the "next"/],
])('refuses %j with its cure', async (input, message) => {
  await expect((await openBook({ workers: false })).page('listInvoices', input)).rejects.toThrow(message);
});

it("keeps today's answers equal to the past's own queries through every kind of change", async () => {
  const book = await openBook();
  const agree = async () => {
    const knownAt = await book.now();
    for (const name of ['listOpenItems', 'listAgeing', 'listPeriods', 'listJournal'])
      expect(await book.page(name)).toEqual(await book.page(name, { knownAt }));
    expect(await book.rows('listJournal')).toEqual((await book.do('showJournal')).entries);
    expect(await book.do('today')).toEqual(await book.do('today', { knownAt }));
  };
  const reason = 'Checked';
  const steps = [
    () =>
      book.contracts([
        policy('A', 'Acme'),
        policy('B', 'Birch'),
        treaty('T', { side: 'ceded', premium: 10, subjectContracts: ['A'] }),
      ]),
    () => book.losses(Y1, [claim('A', 'K1', 450_000), claim('B', 'K2', 300_000)]),
    () => book.run(Y1, { issueDate: '2021-07-15' }),
    () => book.do('recordCash', { type: 'payment', documents: [1], amount: 60_000 }),
    () => book.do('dispute', { number: 2, reason }),
    () => book.do('describeParty', { name: 'Birch', mergeInto: 'Acme', reason }),
    () => book.do('recordCash', { type: 'refund', documents: [2], amount: 5 }),
    () => book.do('withdrawMerge', { name: 'Birch', reason }),
    () => book.do('changeSettings', { changes: { journalTags: 'yes', approvalThreshold: '1' } }),
    () => book.losses(Y2, [claim('A', 'K1', 460_000), claim('B', 'K2', 310_000)]).then(() => book.run(Y2)),
    () => book.do('approve', { contract: 'B', reason }, { actor: 'ben' }),
    () => book.do('reissue', { number: 1, reason }),
    () => book.do('withdrawLosses', { valuation: Y1, contracts: ['A'], reason }),
    // As if it had been kept yesterday.
    () => book.sql('UPDATE kept_tables SET day = day - 1; UPDATE kept_ageing SET total = 1'),
    () => book.do('rebuild'),
  ];
  for (const step of steps) await step().then(agree);

  await book.sql('UPDATE kept_ageing SET total = 1');
  expect((await book.ledger.verify()).checks.flatMap(({ faults }) => faults)).toEqual([
    'kept_ageing differs from its query. Run retro rebuild.',
  ]);
  await book.do('rebuild');
  await agree();
});

it('finds a contract, a payer, a document and a claim with one search', async () => {
  const book = await openBook();
  await book.do('changeSettings', { changes: { documentPrefix: 'RL-' } });
  const participants = [{ name: 'Örn Re', share: 1 }];
  await book.contracts([policy('WC-1', 'Acme'), treaty('QS', { premium: 10, participants })]);
  const before = await book.now();
  await book.losses(Y1, [claim('WC-1', 'Ö"7', 450_000), claim('WC-1', 'K2', 5, { status: 'Reopened' })]);
  await book.run(Y1);
  const found = async (text, more) =>
    (await book.do('search', { text, ...more })).map(({ kind, name }) => `${kind} ${name}`);

  expect(await found('ACM')).toEqual(['contract WC-1', 'payer Acme']);
  expect(await found('ö')).toEqual(['payer Örn Re', 'claim Ö"7']);
  expect(await found('ö"')).toEqual(['claim Ö"7']);
  expect(await found('rl-1')).toEqual(['document No. RL-1']);
  expect(await found('No. 1')).toEqual(['document No. RL-1']);
  expect(await found('reopened')).toEqual([]);
  expect(await found('K2', { knownAt: before })).toEqual([]);
  expect((await book.rows('listContracts', { payer: 'Örn Re' })).map(({ id }) => id)).toEqual(['QS']);
});

it("gives a run's preview the count and the sums of what would await approval", async () => {
  const book = await openBook();
  await book.do('changeSettings', { changes: { approvalThreshold: '1000' } });
  await book.contracts([policy('A', 'Acme'), policy('B', 'Birch'), policy('C', 'Cedar')]);
  await book.losses(Y1, [claim('A', 'K1', 402_000), claim('B', 'K2', 100_000), claim('C', 'K3', 400_010)]);

  expect(await book.do('startRun', { valuation: Y1 }, { dryRun: true })).toMatchObject({
    totals: [{ net: '10.00' }],
    awaitingApproval: {
      count: 2,
      totals: [{ currency: 'USD', billed: '2000.00', returned: '300000.00', net: '-298000.00' }],
    },
    held: [
      { contract: 'B', counterparty: 'Birch', amount: '-300000.00' },
      { contract: 'A', amount: '2000.00' },
    ],
  });
});
