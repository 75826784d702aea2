// Usage: node bench/workers.js [ROUNDS]. One run, by one worker and by two, on a Redis that it starts. Needs redis-server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { VALUATION, writeBook } from './book.js';
import { connected, retro, serve, start, withServer } from './harness.js';
import { median, timed } from './measure.js';

const probe = createServer().listen(0, '127.0.0.1');
await once(probe, 'listening');
const { port } = probe.address();
probe.close();
const env = { REDIS_URL: `redis://127.0.0.1:${port}` };
const LOCKED = "SELECT FROM pg_locks WHERE locktype = 'advisory' AND mode = 'ExclusiveLock' AND granted";

async function runBy(count, url, files) {
  await retro(url, 'import', 'contracts', files.contracts);
  await retro(url, 'import', 'losses', files.losses);
  const api = await serve(url, ['--no-worker'], env);
  const workers = Array.from({ length: count }, () => start(url, ['worker'], env));
  await Promise.all(workers.map(({ stderr }) => once(stderr, 'data')));
  const jobs = workers.map(() => 0);
  workers.forEach(({ stderr }, i) =>
    stderr.on('data', (lines) => (jobs[i] += String(lines).split('Job done').length - 1)),
  );
  const held = [];
  const { seconds } = await connected(url, (client) =>
    timed(async () => {
      await api.ask('/v1/runs', JSON.stringify({ valuation: VALUATION }));
      for (; (await client.query('SELECT FROM work LIMIT 1')).rowCount > 0; await sleep(20))
        held.push((await client.query(LOCKED)).rowCount);
    }),
  );
  await Promise.all([api.stop(), ...workers.map((worker) => worker.kill() && once(worker, 'close'))]);
  console.log(
    `${count} working: ${seconds.toFixed(1)} s; jobs ${jobs.join(' and ')}; the append lock was held for ${((seconds * held.filter(Boolean).length) / held.length).toFixed(1)} s.`,
  );
  return seconds;
}

await withServer(async (folder, database) => {
  const redis = spawn('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--dir', folder], {
    stdio: 'ignore',
  });
  try {
    const [files, ratios] = [writeBook(folder, 20_000, 100), []];
    for (let round = 0; round < Number(process.argv[2] ?? 3); round++)
      ratios.push((await runBy(1, await database(), files)) / (await runBy(2, await database(), files)));
    console.log(`Two workers are ${median(ratios).toFixed(2)} times as fast as one.`);
  } finally {
    redis.kill();
  }
});
