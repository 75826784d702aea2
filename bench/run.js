// Usage: npm run bench -- [POLICIES [CLAIMS_EACH [ROUNDS]]]
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pg from 'pg';
import { EmbeddedServer } from '../dist/libs/database/src/embedded/embedded-server.js';
import { baseline } from './baseline.js';
import { VALUATION, writeBook } from './book.js';
import { timed } from './measure.js';

const [policies = 10_000, claimsEach = 100, rounds = 3] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), 'retro-bench-'));
const server = await EmbeddedServer.join(folder);

async function connected(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  return use(client).finally(() => client.end());
}

async function inNewDatabase(use) {
  await connected(server.url, async (client) => {
    for (const statement of ['DROP DATABASE IF EXISTS bench', 'CREATE DATABASE bench', 'CHECKPOINT'])
      await client.query(statement);
  });
  return use(server.url.replace('/postgres?', '/bench?'));
}

/** Three whole commands, each with its own start-up. */
async function product(url, files) {
  const options = { env: { ...process.env, DATABASE_URL: url, REDIS_URL: '' }, stdio: 'pipe', maxBuffer: 1 << 28 };
  const retro = (...args) =>
    timed(() => JSON.parse(execFileSync(process.execPath, ['dist/apps/cli/src/main.js', ...args, '--json'], options)));
  return [
    await retro('import', 'contracts', files.contracts),
    await retro('import', 'losses', files.losses),
    await retro('run', '--valuation', VALUATION),
  ];
}

try {
  const files = writeBook(folder, policies, claimsEach);
  console.log(`${policies} policies, ${policies * claimsEach} claims. Seconds:`);
  const ratios = [];
  for (let round = 0; round < rounds; round++) {
    const bare = await inNewDatabase((url) => connected(url, (client) => timed(() => baseline(client, files))));
    const steps = await inNewDatabase((url) => product(url, files));
    const { net } = steps[2].result.totals[0];
    if (net !== bare.result) throw new Error(`Retroledger billed ${net}, and the baseline ${bare.result}.`);
    const [contracts, losses, run] = steps.map(({ seconds }) => seconds.toFixed(1));
    ratios.push(steps.reduce((sum, { seconds }) => sum + seconds, 0) / bare.seconds);
    console.log(
      `  baseline ${bare.seconds.toFixed(1)}; contracts ${contracts}, losses ${losses}, run ${run}; ratio ${ratios.at(-1).toFixed(2)}; both net ${net}`,
    );
  }
  console.log(`Median ratio: ${ratios.sort((a, b) => a - b)[rounds >> 1].toFixed(2)}`);
} finally {
  await server.leave();
  rmSync(folder, { recursive: true, force: true });
}
