import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { retro, retroJson, serve } from '../support/cli.js';
import { file, folder, tool, withTool } from '../support/files.js';

const NAMESPACES = ['--pid', '--fork', '--mount-proc', '--kill-child'];
const mayUnshare = spawnSync('unshare', [...NAMESPACES, 'true']).status === 0;

/** In process ids of its own, as a container has. Without the right to that, the folder is told that its server is elsewhere. */
async function fromAnotherContainer(data, args) {
  if (mayUnshare)
    return spawnSync(
      'unshare',
      [...NAMESPACES, process.execPath, resolve('dist/bin/retro.cjs'), ...args, '--data', data],
      { encoding: 'utf8' },
    );
  const lock = join(data, 'postgres/server.lock');
  const before = readFileSync(lock);
  writeFileSync(lock, JSON.stringify({ place: 'elsewhere', isLocked: true }));
  return retro([...args, '--data', data]).finally(() => writeFileSync(lock, before));
}

withTool('flock')('refuses a data folder that another container is using, and takes it once it is free', async () => {
  const data = folder();
  const pidFile = join(data, 'postgres/data/postmaster.pid');
  const first = await serve(['serve', '--data', data]);
  const before = readFileSync(pidFile, 'utf8');
  const write = ['settings', 'set', 'issuerName=Second'];

  expect(await fromAnotherContainer(data, write)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/is in use in another container.*set DATABASE_URL/),
  });
  expect(readFileSync(pidFile, 'utf8')).toBe(before);
  first.child.kill();
  await first.ended;
  expect((await fromAnotherContainer(data, write)).status).toBe(0);
  expect(await retroJson(['settings', 'show', '--data', data])).toMatchObject({ issuerName: 'Second' });
});

it('asks before it takes a folder whose server ran elsewhere without the lock', async () => {
  const data = folder();
  await retroJson(['verify', '--data', data]);
  writeFileSync(join(data, 'postgres/server.lock'), JSON.stringify({ place: 'another system', isLocked: false }));
  writeFileSync(join(data, 'postgres/data/postmaster.pid'), '4242\n');

  expect(await retro(['verify', '--data', data])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/remove .*postmaster\.pid/),
  });
});

withTool('docker-compose')('has a compose file that Compose reads', () => {
  const settings = file('compose.env', 'POSTGRES_PASSWORD=secret\n').path;
  const { services } = JSON.parse(tool('docker-compose', '--env-file', settings, 'config', '--format', 'json'));

  expect(Object.keys(services).sort()).toEqual(['api', 'postgres', 'redis', 'worker']);
  expect(services.worker.environment.DATABASE_URL).toBe('postgres://retro:secret@postgres/retro');
});
