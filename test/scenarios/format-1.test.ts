import { readFileSync } from 'node:fs';
import { Database } from '#platform/database';
import { ATTACHMENT, RestoreEvents } from '#platform/event-store';
import { MIGRATIONS } from '#migrations';
import { openBook } from '../support/book.js';
import { retroJson } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { file, sourceAt } from '../support/files.js';

// Both files are frozen. A later release must open the first, and still say all that the second says.
const BACKUP = 'test/fixtures/format-1/ledger.jsonl';
const STORED = 'position, stream, type, version, actor, reason, effective, recorded_at, hash, data';
const { head, types, answers } = JSON.parse(readFileSync('test/fixtures/format-1/answers.json', 'utf8'));

it('restores a ledger of format 1, with every type of event, and answers as it did', async () => {
  const book = await openBook({ workers: false });
  expect(await book.send(RestoreEvents, { source: sourceAt(BACKUP) })).toMatchObject({ head });
  expect([...new Set((await book.events()).map(({ type }) => type))].sort()).toEqual(types);
  for (const [command, answer] of Object.entries(answers))
    expect(await retroJson(command.split(' '), book.env)).toMatchObject(answer);
  expect(await retroJson(['snapshot', '1', '--reproduce'], book.env)).toMatchObject({ identical: true });
});

it('carries on a ledger of format 1 with undoings, an opening and open items', async () => {
  const book = await openBook();
  await book.send(RestoreEvents, { source: sourceAt(BACKUP) });
  const [before, knownAt] = [await book.owed(), await book.now()];
  const undo = (name, input) => book.do(name, { ...input, reason: 'A slip' });

  await book.do('changeSettings', { changes: { firstDocumentNumber: 100, documentPrefix: 'N-' } });
  await undo('withdrawBatch', { number: 1 });
  await undo('reopenMonth', { month: '2026-11' });
  await undo('withdrawMapping', { name: 'broker' });
  await undo('withdrawSnapshot', { number: 1 });
  await undo('describeParty', { name: 'Cedar Transit', mergeInto: 'Cedar Holdings' });
  await undo('reissue', { number: 1 });
  await undo('withdrawMerge', { name: 'Cedar Transit' });
  await undo('commute', { contract: 'XL-2023', withdraw: true });
  expect(await book.owed()).toEqual(before);

  await undo('withdrawContract', { contract: 'XL-2023' });
  await undo('withdrawLosses', { valuation: '2025-06-30', contracts: ['QS-2023'] });
  await undo('endorse', { contract: 'QS-2022', changes: { opening: { adjustment: 2, billed: '624000' } } });
  await book.do('importOpenItems', {
    sources: [file('open.csv', 'number,contract,date,balance\nOLD-1,QS-2022,2025-07-15,18070')],
  });
  await book.run('2025-06-30', { contracts: ['QS-2022', 'QS-2023'] });
  await undo('withdrawAdjustment', { contract: 'WC-2023-BRULE', number: 2 });

  expect(await book.owed()).toEqual({
    'Alder Freight Lines USD': before['Alder Freight Lines USD'],
    'Cedar Transit USD': before['Cedar Transit USD'],
    // Credit note 9 is all that stands.
    'Boulangerie Brûlé USD': '-81000.00',
    // The open item, less credit note 5.
    'Fjordkant Gjensidige EUR': '-12930.00',
  });
  expect(await book.owed({ knownAt })).toEqual(before);
});

it('migrates a database of the first schema with its rows', async () => {
  const [book, old] = [await openBook({ workers: false }), await createDatabase()];
  await book.send(RestoreEvents, { source: sourceAt(BACKUP) });
  const database = await Database.open(
    { databaseUrl: old.url, dataFolder: '' },
    { migrations: MIGRATIONS.slice(0, 1), entities: [] },
  );
  await database.session(async (sql) => {
    const tables = await sql.rows(
      "SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename NOT IN ('migrations', 'ledger', 'work')",
    );
    for (const { name } of tables) {
      // An event then held its attachment in its own row.
      const from = name === 'events' ? `(SELECT ${STORED}, ${ATTACHMENT} AS attachment FROM events e)` : name;
      const [{ rows }] = await book.sql(`SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${from} t`);
      await sql.run(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [rows]);
    }
  });
  await database.close();

  expect(await retroJson(['verify', '--recompute'], { DATABASE_URL: old.url })).toMatchObject({ ok: true, head });
  for (const [command, answer] of Object.entries(answers).filter(([name]) => /^(claims|snapshot )/.test(name)))
    expect(await retroJson(command.split(' '), { DATABASE_URL: old.url })).toMatchObject(answer);
  await old.drop();
});
