import { readFileSync } from 'node:fs';
import { Database } from '#platform/database';
import { RestoreEvents } from '#platform/event-store';
import { MIGRATIONS } from '#migrations';
import { openBook } from '../support/book.js';
import { retroJson } from '../support/cli.js';
import { createDatabase } from '../support/database.js';
import { sourceAt } from '../support/files.js';

// Both files are frozen. A later release must open the first, and still say all that the second says.
const BACKUP = 'test/fixtures/format-1/ledger.jsonl';
const { head, types, answers } = JSON.parse(readFileSync('test/fixtures/format-1/answers.json', 'utf8'));

it('restores a ledger of format 1, with every type of event, and answers as it did', async () => {
  const book = await openBook({ workers: false });
  expect(await book.send(RestoreEvents, { source: sourceAt(BACKUP) })).toMatchObject({ head });
  expect([...new Set((await book.events()).map(({ type }) => type))].sort()).toEqual(types);
  for (const [command, answer] of Object.entries(answers))
    expect(await retroJson(command.split(' '), book.env)).toMatchObject(answer);
  expect(await retroJson(['snapshot', '1', '--reproduce'], book.env)).toMatchObject({ identical: true });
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
      const [{ rows }] = await book.sql(`SELECT coalesce(json_agg(t), '[]')::text AS rows FROM ${name} t`);
      await sql.run(`INSERT INTO ${name} SELECT * FROM json_populate_recordset(NULL::${name}, $1)`, [rows]);
    }
  });
  await database.close();

  expect(await retroJson(['verify', '--recompute'], { DATABASE_URL: old.url })).toMatchObject({ ok: true, head });
  await old.drop();
});
