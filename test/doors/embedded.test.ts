import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { accountFor } from '../../libs/platform/database/embedded/account.js';
import { binariesFor } from '../../libs/platform/database/embedded/binaries.js';
import { retro, retroJson, start, until } from '../support/cli.js';
import { query } from '../support/database.js';
import { file, folder } from '../support/files.js';
import { policy } from '../support/terms.js';

function dataFolder() {
  const data = folder();
  const pidFile = join(data, 'postgres/data/postmaster.pid');
  const json = (...args) => retroJson([...args, '--data', data]);
  const record = (id) => json('import', 'contracts', file('c.json', policy({ id })).path);
  return { data, pidFile, json, record, server: () => readFileSync(pidFile, 'utf8').split('\n') };
}

async function startWorker(data) {
  const worker = start(['worker', '--data', data]);
  await until(() => worker.output.stderr.includes('Waiting for jobs'));
  return worker;
}

it('lets several processes create and share one folder, and the last stops the server', async () => {
  const { pidFile, json, record } = dataFolder();
  await Promise.all(['A', 'B', 'C'].map(record));
  expect(await json('contracts')).toHaveLength(3);
  expect(existsSync(pidFile)).toBe(false);
});

it('listens on loopback alone, behind a password that only its owner can read', async () => {
  const { data, server } = dataFolder();
  const worker = await startWorker(data);
  try {
    const [, , , port, socketFolder, address] = server();
    expect([socketFolder, address, statSync(join(data, 'postgres/password')).mode & 0o77]).toEqual([
      '',
      '127.0.0.1',
      0,
    ]);
    await expect(query(`postgres://retro:password@127.0.0.1:${port}/postgres`, 'SELECT 1')).rejects.toThrow(
      /password authentication failed/,
    );
  } finally {
    worker.child.kill('SIGTERM');
    await worker.ended;
  }
});

it.each([
  ['a process', false],
  ['a process and its server', true],
])('goes on after %s is killed', async (_, serverToo) => {
  const { data, pidFile, json, record, server } = dataFolder();
  const worker = await startWorker(data);
  await record('A');
  worker.child.kill('SIGKILL');
  await worker.ended;
  if (serverToo) process.kill(Number(server()[0]), 'SIGKILL');

  await record('B');
  expect(await json('verify')).toMatchObject({ ok: true, events: 2 });
  expect(existsSync(pidFile)).toBe(false);
});

describe('RETRO_POSTGRES_BIN', () => {
  let bin;
  // Outside the tests' own folder, which the server's user cannot enter under root.
  beforeEach(() => chmodSync((bin = mkdtempSync(join(tmpdir(), 'retro-bin-'))), 0o755));
  afterEach(() => rmSync(bin, { recursive: true }));
  const script = (name, line) => writeFileSync(join(bin, name), `#!/bin/sh\n${line}\n`, { mode: 0o755 });

  it('runs the build that it names, on a folder that the build from npm opens too', async () => {
    const data = folder();
    const real = binariesFor(accountFor(data));
    for (const name of ['initdb', 'postgres']) script(name, `echo "the named ${name}" >&2; exec '${real(name)}' "$@"`);

    await retroJson(['import', 'contracts', file('c.json', policy()).path, '--data', data], {
      RETRO_POSTGRES_BIN: bin,
    });

    expect(await retroJson(['verify', '--data', data], { RETRO_POSTGRES_BIN: '' })).toMatchObject({
      ok: true,
      events: 1,
    });
    expect(readFileSync(join(data, 'postgres/server.log'), 'utf8').match(/the named postgres/g)).toHaveLength(1);
  });

  it.each([
    ['another major version', 'echo "postgres (PostgreSQL) 15.19"', 'is of PostgreSQL 15'],
    ['a folder without the programs', undefined, 'cannot be run'],
  ])('refuses %s, and makes nothing', async (_, line, why) => {
    const data = folder();
    if (line) script('postgres', line);

    expect(await retro(['contracts', '--data', data], { RETRO_POSTGRES_BIN: bin })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(`^RETRO_POSTGRES_BIN: .*${why}.*PostgreSQL 18, or unset it`),
    });
    expect(readdirSync(data)).toEqual([]);
  });
});
