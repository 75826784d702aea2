// Usage: node bench/workers.js [ROUNDS]. One run, by one worker and by two, on a Redis that it starts. Needs redis-server.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { freePort } from '../test/support/free-port.js';
import { VALUATION, writeBook } from './book.js';
import { connected, lockedDuring, retro, serve, start, withServer } from './harness.js';
import { median, percent } from './measure.js';

const port = await freePort();
const env = { REDIS_URL: `redis://127.0.0.1:${port}` };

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
  const { seconds, share } = await lockedDuring(url, () =>
    connected(url, async (client) => {
      await api.ask('/v1/runs', JSON.stringify({ valuation: VALUATION }));
      while ((await client.query('SELECT FROM work LIMIT 1')).rowCount > 0) await sleep(50);
    }),
  );
  await Promise.all([api.stop(), ...workers.map((worker) => worker.kill() && once(worker, 'close'))]);
  console.log(
    `${count} working: ${seconds.toFixed(1)} s; jobs ${jobs.join(' and ')}; the append lock was held for ${percent(share)} of that.`,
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
