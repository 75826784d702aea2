import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EmbeddedServer } from '../../dist/libs/platform/database/embedded/embedded-server.js';

/** Scenarios make their own databases on TEST_DATABASE_URL, or else on an embedded server that is started here. */
export default async function setUp() {
  // A developer's own ledger must never be touched.
  for (const name of ['DATABASE_URL', 'REDIS_URL', 'RETRO_DATA', 'RETRO_ACTOR', 'RETRO_SCHEDULE', 'PORT'])
    delete process.env[name];
  process.env.TEST_FOLDER = mkdtempSync(join(tmpdir(), 'retro-test-'));
  if (process.env.TEST_DATABASE_URL) return;
  globalThis.embedded = await EmbeddedServer.join(join(process.env.TEST_FOLDER, 'server'));
  process.env.TEST_DATABASE_URL = globalThis.embedded.url;
}
