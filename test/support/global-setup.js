import { randomBytes } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { execFileSync } from 'node:child_process';
import pg from 'pg';
import { EmbeddedServer } from '../../dist/libs/platform/database/embedded/embedded-server.js';

export async function onServer(...statements) {
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  for (const statement of statements) await client.query(statement);
  await client.end();
}

/** Copying a migrated database is much quicker than migrating a new one for each test. */
async function makeTemplate() {
  const name = `retro_template_${randomBytes(6).toString('hex')}`;
  await onServer(`CREATE DATABASE ${name} TEMPLATE template0 ENCODING 'UTF8'`);
  const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), { pathname: name });
  execFileSync(process.execPath, ['dist/bin/retro.cjs', 'worker', '--once'], {
    env: { ...process.env, DATABASE_URL: url.href },
  });
  process.env.TEST_TEMPLATE = name;
}

/** Scenarios make their own databases on TEST_DATABASE_URL, or else on an embedded server that is started here. */
export default async function setUp() {
  // A developer's own ledger must never be touched.
  for (const name of ['DATABASE_URL', 'REDIS_URL', 'SMTP_URL', 'RETRO_DATA', 'RETRO_ACTOR', 'RETRO_SCHEDULE', 'PORT'])
    delete process.env[name];
  process.env.TEST_FOLDER = mkdtempSync(join(tmpdir(), 'retro-test-'));
  if (!process.env.TEST_DATABASE_URL) {
    // Node reads that file at every start, and nothing here then needs it.
    delete process.env.NODE_EXTRA_CA_CERTS;
    globalThis.embedded = await EmbeddedServer.join(join(process.env.TEST_FOLDER, 'server'));
    process.env.TEST_DATABASE_URL = globalThis.embedded.url;
    // The tests of crashes start servers of their own.
    await onServer(
      'ALTER SYSTEM SET fsync = off',
      'ALTER SYSTEM SET full_page_writes = off',
      "ALTER SYSTEM SET max_wal_size = '128MB'",
      'SELECT pg_reload_conf()',
      // The tests connect thousands of times, and each would hash the password 4,096 times.
      'SET scram_iterations = 1',
      `ALTER ROLE CURRENT_USER PASSWORD '${new URL(globalThis.embedded.url).password}'`,
    );
  }
  await makeTemplate();
}
