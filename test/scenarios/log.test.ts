import { readFileSync, writeFileSync } from 'node:fs';
import { CompareInstants, TraceInvoice } from '#oversight/audit';
import { EndorseContract } from '#book/contracts';
import { EventStore, ExportEvents, RebuildReadModels, RestoreEvents, sha256 } from '#platform/event-store';
import { Ledger } from '#ledger';
import { ImportLosses } from '#book/losses';
import { openBook } from '../support/book.js';
import { file } from '../support/files.js';
import { policy, refusal } from '../support/terms.js';

const LOSS_RUN = 'policy,claim,valuation,incurred\nOTHER,K0,2024-07-01,1\nC-1,K1,2024-07-01,90000\n';

async function billed() {
  const book = await openBook();
  await book.contracts(policy({ counterparty: 'Tab\\t "Quoté" \\N 株式会社' }));
  await book.send(ImportLosses, { sources: [file('june.csv', LOSS_RUN)] }, { actor: 'ben' });
  await book.run('2024-07-01', {}, { actor: 'cy' });
  return book;
}

const faults = async (book, options) =>
  (await book.ledger.verify(options)).checks.flatMap((check) => check.faults).join('\n');

async function tamper(book, statement) {
  book.damaged = true;
  const set = (state) =>
    ['events', 'attachments'].map((table) => `ALTER TABLE ${table} ${state} TRIGGER ${table}_are_final`);
  await book.sql([...set('DISABLE'), statement, ...set('ENABLE ALWAYS')].join('; '));
}

it('refuses to change the log', async () => {
  const book = await billed();
  for (const statement of [
    "UPDATE events SET actor = 'x'",
    'DELETE FROM events',
    'TRUNCATE events',
    "UPDATE attachments SET content = ''",
    'DELETE FROM attachments',
    'TRUNCATE attachments',
  ])
    await expect(book.sql(statement)).rejects.toThrow(/never changed/);
});

it.each([
  [
    'edited data',
    "UPDATE events SET data = replace(data, '20000.00', '2000.00') WHERE position = 1",
    /Event 1 does not match/,
  ],
  ['edited claims', "UPDATE attachments SET content = replace(content, '90000', '9000')", /Event 2 does not match/],
  ['removed claims', 'DELETE FROM attachments', /Event 2 does not match/],
  ['another actor', "UPDATE events SET actor = 'eve' WHERE position = 3", /Event 3 does not match/],
  ['a removed event', 'DELETE FROM events WHERE position = 3', /Event 3 is missing/],
  [
    'a swap',
    'UPDATE events SET position = -position WHERE position IN (2, 3); UPDATE events SET position = 5 + position WHERE position < 0',
    /Event 2 does not match/,
  ],
])('finds %s', async (_, statement, message) => {
  const book = await billed();
  await tamper(book, statement);
  expect(await faults(book)).toMatch(message);
  await expect(book.send(RebuildReadModels)).rejects.toThrow(message);
  expect(await book.sql('SELECT FROM invoices')).toHaveLength(1);
});

it('finds a removed tail by a head that was saved', async () => {
  const book = await billed();
  const { head } = await book.ledger.verify();
  await tamper(book, 'DELETE FROM events WHERE position = 5');
  await book.send(RebuildReadModels);
  expect([await faults(book), await faults(book, { head })]).toEqual(['', expect.stringMatching(/cut or rewritten/)]);
});

it('finds a damaged read model, and rebuilds it', async () => {
  const book = await billed();
  await book.sql('UPDATE invoices SET amount = 1, number = 2');
  expect(await faults(book)).toMatch(
    /invoices differs[^]*C-1 has 100001[^]*do not match its parts[^]*Document 2 stands where 1 should/,
  );
  await book.send(RebuildReadModels);
  expect(await faults(book)).toBe('');
});

it('finds a guard that is switched off', async () => {
  const book = await billed();
  book.damaged = true;
  await book.sql('ALTER TABLE attachments DISABLE TRIGGER attachments_are_final');
  expect(await faults(book)).toBe('The trigger attachments_are_final is missing or disabled.');
});

it('reports an adjustment whose total is not that of its worksheet', async () => {
  const book = await billed();
  book.damaged = true;
  const { stream, type, version, data } = (await book.events()).find(({ type }) => type === 'AdjustmentCalculated');
  const wrong = { ...data, revision: 2, total: '1.00' };
  await book.ledger.app
    .get(EventStore)
    .write({ actor: 'eve' }, (tx) => tx.append([{ stream, type, version, data: wrong }]));
  const { checks } = await book.ledger.verify();
  expect(checks.find(({ name }) => name.includes('its worksheet')).faults).toEqual([
    expect.stringMatching(/^C-1, adjustment 1/),
  ]);
});

it('reports an adjustment that its inputs no longer give', async () => {
  const book = await billed();
  await tamper(book, "UPDATE attachments SET content = replace(content, '90000', '91000')");
  expect(await faults(book, { recompute: true })).toMatch(
    /C-1, adjustment 1: losses was 90000.00, and is now 91000.00/,
  );
});

it('answers as it stood at an instant, and compares two', async () => {
  const book = await billed();
  const knownAt = await book.now();
  const lists = (filter) => Promise.all([book.adjustments(filter), book.invoices(filter), book.events(filter)]);
  const then = await lists();
  await book.send(EndorseContract, { contract: 'C-1', changes: { basicPremium: 25000 }, reason: 'Endorsement 1' });
  await book.run('2024-07-01');

  expect(await lists({ knownAt })).toEqual(then);
  expect(await lists({ knownAt: '2020-01-01T00:00Z' })).toEqual([[], [], []]);
  expect(await book.ask(CompareInstants, { from: knownAt })).toMatchObject([
    {
      before: '110000.00',
      after: '115000.00',
      documents: [2],
      changed: [{ term: 'basicPremium', before: '20000.00', after: '25000.00' }],
    },
  ]);
});

it('leads from an invoice to its terms, its rows and its people', async () => {
  const book = await billed();
  await book.send(EndorseContract, { contract: 'C-1', changes: { basicPremium: 25000 }, reason: 'Later' });
  const { contract, claims, events } = await book.ask(TraceInvoice, { number: 1 });

  expect(contract.terms.basicPremium).toBe('20000.00');
  expect(claims).toMatchObject([{ claim: 'K1', file: 'june.csv', sha256: sha256(LOSS_RUN), row: 3 }]);
  expect(events.map(({ type, actor }) => `${type} ${actor}`)).toEqual([
    'ContractRecorded ana',
    'LossesValued ben',
    'PeriodOpened cy',
    'AdjustmentCalculated cy',
    'InvoiceIssued cy',
  ]);
  const positions = async (filter) => (await book.events(filter)).map(({ position }) => position);
  expect([
    await positions({ claim: 'K1' }),
    await positions({ claim: 'K' }),
    await positions({ actor: 'ben' }),
    await positions({ from: events[4].recordedAt }),
  ]).toEqual([[2], [], [2], [5, 6]]);
});

it('restores only a whole backup, and only into an empty ledger', async () => {
  const [book, copy] = [await billed(), await openBook()];
  const source = file('backup.jsonl', '');
  for await (const piece of await book.ask(ExportEvents)) writeFileSync(source.path, piece, { flag: 'a' });
  const text = readFileSync(source.path, 'utf8');
  const restore = (content) => refusal(copy.send(RestoreEvents, { source: file('backup.jsonl', content) }));

  expect(await restore(text.replace(/.*\n$/, ''))).toMatch(/ends at event 4 of 5/);
  expect(await restore(text.slice(0, -20))).toMatch(/row 6: The line is not an event/);
  expect(await restore(text.replace('90000', '80000'))).toMatch(/row 3: Event 2 does not match/);
  expect(await restore(LOSS_RUN)).toMatch(/not a file that retro export events wrote/);
  await copy.send(RestoreEvents, {
    source: file('windows.jsonl', Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le')),
  });
  expect(await copy.invoices()).toEqual(await book.invoices());
  expect(await copy.run('2024-07-01')).toMatchObject({ adjustments: 0 });
  expect(await restore(text)).toMatch(/already has events/);
});

it('refuses a database that a later release has migrated', async () => {
  const book = await openBook({ workers: false });
  await book.sql("INSERT INTO migrations (timestamp, name) VALUES (9999999999999, 'Later9999999999999')");
  await expect(Ledger.open(book.options)).rejects.toThrow(/Upgrade Retroledger/);
});
