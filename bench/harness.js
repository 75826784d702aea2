import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { EmbeddedServer } from '../dist/libs/platform/database/embedded/embedded-server.js';
import { LOCKS } from '../dist/libs/platform/database/locks.js';
import { VALUATION } from './book.js';
import { timed } from './measure.js';

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))';

export async function connected(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  return use(client).finally(() => client.end());
}

/** Times some work, and looks every 10 ms whether anyone holds the append lock. */
export function lockedDuring(url, work) {
  const query = `SELECT FROM pg_locks WHERE locktype = 'advisory' AND granted AND (classid::bigint << 32) + objid::bigint = ${LOCKS.append}`;
  return connected(url, async (client) => {
    const looks = [];
    let isOver = false;
    const timing = timed(work).finally(() => (isOver = true));
    for (; !isOver; await sleep(10)) looks.push((await client.query({ name: 'locked', text: query })).rowCount);
    return { ...(await timing), share: looks.filter(Boolean).length / looks.length };
  });
}

export function start(url, args, env = {}) {
  return spawn(process.execPath, ['--import', REPORT_MEMORY, 'dist/bin/retro.cjs', ...args, '--json'], {
    env: { ...process.env, DATABASE_URL: url, REDIS_URL: '', ...env },
  });
}

/** One whole command, start-up included, with its peak memory. */
export async function retro(url, ...args) {
  const {
    result: [stdout, stderr, [status]],
    seconds,
  } = await timed(() => {
    const child = start(url, args);
    return Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  });
  if (status !== 0) throw new Error(`retro ${args.join(' ')} failed: ${stderr}`);
  return { result: JSON.parse(stdout), seconds, megabytes: Math.round(/peak (\d+)/.exec(stderr)[1] / 1024) };
}

export async function mainJob(url, files) {
  const steps = [
    await retro(url, 'import', 'contracts', files.contracts),
    await retro(url, 'import', 'losses', files.losses),
    await retro(url, 'run', '--valuation', VALUATION),
  ];
  const [contracts, losses, run] = steps.map(({ seconds, megabytes }) => `${seconds.toFixed(1)} s (${megabytes} MB)`);
  return {
    seconds: steps.reduce((sum, { seconds }) => sum + seconds, 0),
    net: steps[2].result.totals[0]?.net,
    shown: `contracts ${contracts}, losses ${losses}, run ${run}`,
  };
}

/** `retro serve`, and a way to ask it. */
export async function serve(url, args = [], env = {}) {
  const authorization = `Bearer ${(await retro(url, 'token', 'create', 'bench')).result.token}`;
  const child = start(url, ['serve', '--port', '0', ...args], { RETRO_LOG: 'warn', RETRO_RATE_LIMIT: '0', ...env });
  const address = JSON.parse((await once(child.stdout, 'data'))[0]).url;
  return {
    async ask(path, body) {
      const response = await fetch(address + path, {
        method: body ? 'POST' : 'GET',
        headers: { authorization },
        body,
        duplex: 'half',
      });
      if (!response.ok) throw new Error(`${path}: ${await response.text()}`);
      return response.json();
    },
    stop: () => child.kill() && once(child, 'close'),
  };
}

/** Lends a folder, and a maker of empty databases on a server of its own. */
export async function withServer(use) {
  const folder = mkdtempSync(join(tmpdir(), 'retro-bench-'));
  chmodSync(folder, 0o755);
  const server = await EmbeddedServer.join(folder);
  const database = async (name = 'bench') => {
    await connected(server.url, async (client) => {
      for (const statement of [`DROP DATABASE IF EXISTS ${name}`, `CREATE DATABASE ${name}`, 'CHECKPOINT'])
        await client.query(statement);
    });
    return server.url.replace('/postgres?', `/${name}?`);
  };
  try {
    await use(folder, database);
  } finally {
    await server.leave();
    rmSync(folder, { recursive: true, force: true });
  }
}
