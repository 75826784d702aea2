import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { LOCKS } from '#platform/database';
import { ImportLosses, ListClaims } from '#book/losses';
import { openBook } from '../support/book.js';
import { file } from '../support/files.js';
import { deductible, policy, refusal } from '../support/terms.js';
import { workbook } from '../support/workbook.js';

const claims = async (book, contract = 'C-1') => (await book.ask(ListClaims, { contract, limit: 99 })).items;

it('records nothing from an import with a fault, and lists every fault', async () => {
  const book = await openBook({ workers: false });
  const faults = await refusal(
    book.contracts([
      policy(),
      policy({ id: 'C-2', minimumPremium: 900, maximumPremium: 100 }),
      policy({ id: 'C-3', expiry: 'soon' }),
    ]),
  );
  expect(faults).toMatch(/row 2, contract C-2, term minimumPremium.*\n.*row 3, contract C-3, term expiry/);
  expect(await book.events()).toEqual([]);

  await book.contracts(policy());
  expect(await refusal(book.losses('2024-07-01', { K1: 5, K2: 'five', K3: '1..2' }))).toMatch(
    /row 3, column "paid": "five"[^]*row 4, column "paid"/,
  );
  expect(await book.events()).toHaveLength(1);
});

it('stops at a claim that has vanished, until told to keep or drop it', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 10, K2: 20 });
  expect(await refusal(book.losses('2025-07-01', { K1: 11 }))).toMatch(
    /Claim K2 was in the valuation of 2024-07-01.*--missing keep/,
  );

  await book.losses('2025-07-01', { K1: 11 }, { missing: 'keep' });
  expect(await claims(book)).toMatchObject([
    { claim: 'K1', row: 2 },
    { claim: 'K2', incurred: '20.00', carriedFrom: '2024-07-01' },
  ]);
  for (const missing of [undefined, 'keep'])
    expect(await book.losses('2025-07-01', { K1: 11 }, { missing })).toMatchObject({ unchanged: 1 });
  await book.losses('2026-07-01', { K1: 12 }, { missing: 'drop' });
  expect(await claims(book)).toHaveLength(1);
});

it('values a contract without rows only when the run is complete', async () => {
  const book = await openBook();
  await book.contracts([
    policy(),
    policy({ id: 'C-2' }),
    policy({ id: 'LATER', effective: '2025-01-01', expiry: '2026-01-01' }),
  ]);
  await book.losses('2024-07-01', { K1: 10 });
  expect((await book.run('2024-07-01')).waiting).toMatchObject([{ contract: 'C-2' }]);
  expect(await book.losses('2024-07-01', { K1: 10 }, { complete: true })).toMatchObject({ valued: 1, unchanged: 1 });
  await book.run('2024-07-01');
  expect(await book.amounts({ contract: 'C-2' })).toEqual(['-80000.00']);
});

it('feeds a plan from several policies, reports rows that match nothing, and keeps names out of the log', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy({ match: { policy: ['WC', 'GL'] } }));
  const rows = [
    ['WC', 1],
    ['GL', 2],
    ['AL', 40],
    ['AL', 2.5],
  ].map(([number, incurred], i) => ({ policy: number, claim: `K${i}`, incurred, claimant: 'Jo Example' }));

  const { files } = await book.losses('2024-07-01', rows);
  expect(files[0]).toMatchObject({
    ignored: ['claimant'],
    totals: [
      { matched: true, rows: 2, incurred: '3.00' },
      { matched: false, rows: 2, incurred: '42.50' },
    ],
  });
  expect(await book.sql("SELECT FROM events, attachments WHERE concat(data, content) LIKE '%Jo Example%'")).toEqual([]);
  expect(await refusal(book.losses('2025-07-01', rows.slice(2)))).toMatch(/None of its 2 rows matches/);
});

it('names a contract whose basis the file cannot give', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(deductible());
  expect(await refusal(book.losses('2024-07-01', [{ claim: 'K1', incurred: 5 }]))).toMatch(
    /contract C-1: It is rated on paid losses/,
  );
});

it('shows what moved before it records anything', async () => {
  const book = await openBook({ workers: false });
  await book.contracts([policy(), policy({ id: 'C-2' })]);
  const row = (claim, status, paid, incurred, more) => ({
    claim,
    status,
    paid,
    incurred,
    lossDate: '2023-05-01',
    ...more,
  });
  await book.losses('2024-07-01', [row('A', 'Closed', 5, 5), row('B', 'Open', 90, 100), row('C', 'Open', 0, 7)]);
  const later = [
    row('A', 'Reopened', 5, 505),
    row('B', 'Open', 80, 100),
    row('C', 'Open', 0, 7, { policy: 'C-2' }),
    row('D', 'Open', 0, 1, { lossDate: '2024-02-01' }),
  ];

  const { movements, warnings } = await book.losses('2025-07-01', later, { missing: 'drop' }, { dryRun: true });
  const named = (group) => movements[group].examples.map(({ claim }) => claim).join();
  expect(['new', 'reopened', 'vanished', 'moved', 'changed', 'paidFell'].map(named)).toEqual([
    'C',
    'A',
    'C',
    'C',
    'A,B',
    'B',
  ]);
  expect(movements.largest[0]).toMatchObject({ claim: 'A', change: '500.00' });
  expect(warnings).toMatchObject([{ code: 'outside-term', count: 1 }]);
  expect(await book.events({ type: 'LossesValued' })).toHaveLength(1);
});

it("saves a sender's mapping by name", async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  const sent = (valuation, more) =>
    book.send(ImportLosses, {
      sources: [file('acme.csv', 'policy;Dossier;Charge\nC-1;K1;1.250\n')],
      valuation,
      ...more,
    });

  await sent('2024-07-01', { map: ['Dossier=claim', 'Charge=incurred'], decimal: 'comma', saveMapping: 'acme' });
  await sent('2025-07-01', { mapping: 'acme' });
  expect(await claims(book)).toMatchObject([{ valuation: '2025-07-01', incurred: '1250.00' }]);
  expect(await refusal(sent('2026-07-01', { mapping: 'acne' }))).toMatch(/Did you mean "acme"/);
});

it('offers a saved mapping when its headings come again, and notices when they change', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  const sent = (text, more) =>
    book.do(
      'importLosses',
      { sources: [file('acme.csv', text)], valuation: '2024-07-01', ...more },
      { dryRun: !more?.saveMapping },
    );
  const usual = 'policy,claim,Charge,Charge\nC-1,K1,900,20\n';
  await sent(usual, { map: ['#3=incurred'], saveMapping: 'acme' });
  await sent('policy,claim,paid,incurred\nC-1,K1,900,900', { map: ['paid=ignore'], saveMapping: 'plain' });

  const { faults } = await sent(usual).catch((error) => error);
  expect(faults[0].question.answers).toMatchObject([{ flags: '--mapping acme', totals: [{ losses: '900.00' }] }]);
  expect(await sent('policy,claim,paid,incurred\nC-1,K1,900,900', { reason: 'Again' })).toMatchObject({
    mappings: ['plain'],
    warnings: [{ code: 'mapping-unused', examples: ['plain'] }],
  });
  expect(
    (await sent('policy,claim,Charge,Charge,Unit\nC-1,K1,900,20,Yard', { mapping: 'acme' })).warnings,
  ).toMatchObject([{ code: 'layout-changed', examples: ['acme.csv: new: "Unit"'] }]);
  expect(await refusal(sent('policy,claim,Days,Charge,Charge\nC-1,K1,7,900,20', { mapping: 'acme' }))).toMatch(
    /reads column #3 as incurred. That was "Charge", and is now "Days"/,
  );
});

it('keeps the numbers of unnumbered claims from one valuation to the next, and names the sheet of each claim', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  const sheet = (...rows) => [['Loss Date', 'Incurred'], ...rows];
  const sent = async (valuation, sheets, more) =>
    book.do('importLosses', {
      sources: [file('large.xlsx', await workbook(sheets))],
      valuation,
      policy: 'C-1',
      ...more,
    });
  const first = { A: sheet(['2023-05-01', 5]), B: sheet(['2023-05-01', 6]) };
  await sent('2024-07-01', first, { rows: 'unnumbered', sheet: ['A', 'B'], saveMapping: 'large' });
  await sent('2025-07-01', { ...first, A: sheet(['2023-01-09', 1], ['2023-05-01', 7]) }, { mapping: 'large' });
  expect(await claims(book)).toMatchObject([
    { claim: '2023-01-09 #1', incurred: '1.00' },
    { claim: '2023-05-01 #1', incurred: '7.00', file: 'large.xlsx [A]', row: 3 },
    { claim: '2023-05-01 #2', incurred: '6.00', file: 'large.xlsx [B]', row: 2 },
  ]);
});

it('refuses a slipped row of contracts or of payments, and shows how it read the others', async () => {
  const book = await openBook();
  const imported = (operation, text) => book.do(operation, { sources: [file('table.csv', text)] });
  const contracts = (premium) =>
    `id,kind,counterparty,currency,effective,expiry,basicPremium,Standard Premium,accidentLimit\nC-1,retro,Acme,USD,2023-01-01,2024-01-01,100,${premium},`;
  expect(await refusal(imported('importContracts', contracts('500,250')))).toMatch(/row 2.*such as 100,500 or 500,250/);
  expect((await imported('importContracts', contracts('500250'))).files).toMatchObject([
    { rows: 1, columns: { standardPremium: ['Standard Premium'] } },
  ]);
  await book.losses('2024-07-01', { K1: 900_000 });
  await book.run('2024-07-01');
  const payments = (amount) => `Date,Payer,Currency,Reference,Amount,Memo\n2024-08-01,Acme,USD,W1,${amount},`;
  expect(await refusal(imported('importPayments', payments('1,200')))).toMatch(/row 2.*such as 1,200/);
  expect((await imported('importPayments', payments('1200'))).files).toMatchObject([
    { columns: { amount: ['Amount'] }, ignored: ['Memo'] },
  ]);
});

it('takes the same file from two senders at once as one', async () => {
  const book = await openBook({ workers: false });
  await Promise.all([book.contracts(policy()), book.contracts(policy())]);
  await Promise.all([1, 2, 3].map(() => book.losses('2024-07-01', { K1: 5 })));
  expect((await book.events()).map(({ type }) => type)).toEqual(['ContractRecorded', 'LossesValued']);
});

it('takes valuations in any order, and restates any of them', async () => {
  const book = await openBook();
  await book.contracts(policy());
  for (const year of [2026, 2024, 2027, 2025]) await book.losses(`${year}-07-01`, { K1: 1 });
  for (const year of [2025, 2027, 2024, 2026])
    await book.losses(`${year}-07-01`, { K1: year }, { reason: 'Corrected' });
  await book.run('2027-07-01');
  expect((await book.adjustments()).map(({ figures }) => figures.losses)).toEqual([
    '2024.00',
    '2025.00',
    '2026.00',
    '2027.00',
  ]);
});

it('keeps only what a restatement itself lacks', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  await book.losses('2024-07-01', { X: 1, Y: 2, Z: 3 });
  await book.losses('2025-07-01', { Y: 2, Z: 3 }, { missing: 'drop' });
  await book.losses('2025-07-01', { Y: 4 }, { missing: 'keep', reason: 'Corrected' });
  expect((await claims(book)).map(({ claim }) => claim)).toEqual(['Y', 'Z']);
});

it('stores every claim of an import before it asks for the append lock, and leaves none after a dry run', async () => {
  const book = await openBook();
  const ids = ['C-1', 'C-2', 'C-3'];
  await book.contracts(ids.map((id) => policy({ id })));
  // Each contract is a batch of its own.
  const rows = ids.flatMap((id) => Array.from({ length: 20_000 }, (_, i) => `${id},K${i},2024-07-01,1`));
  const sources = [file('june.csv', ['policy,claim,valuation,incurred', ...rows].join('\n'))];
  await book.send(ImportLosses, { sources }, { dryRun: true });
  expect(await book.sql('SELECT FROM attachments')).toEqual([]);

  const holder = new pg.Client(book.env.DATABASE_URL);
  await holder.connect();
  await holder.query('SELECT pg_advisory_lock($1)', [LOCKS.append]);
  const importing = book.send(ImportLosses, { sources });
  const waiting = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
  while ((await book.sql(waiting)).length === 0) await sleep(20);
  expect(await book.sql('SELECT last_value::int AS stored FROM attachment_ids')).toEqual([{ stored: 6 }]);
  await holder.end();
  expect(await importing).toMatchObject({ valued: 3 });
});
