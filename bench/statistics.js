// Usage: node bench/statistics.js [POLICIES]. Asks every list, as PostgreSQL's statistics lag behind a new book and catch up.
// A plan that reads the whole book for each contract shows as a multiple of the import's time.
import { VALUATION, writeBook } from './book.js';
import { connected, retro, serve, withServer } from './harness.js';
import { timed } from './measure.js';

const SHOWN = 4;

async function askAll(url, state, unit) {
  // Each state works out the kept answers anew.
  await connected(url, (client) => client.query('DELETE FROM kept_tables'));
  const api = await serve(`${url}&options=-c%20statement_timeout%3D20000`, ['--no-worker']);
  const paths = Object.entries((await api.ask('/openapi.json')).paths)
    .filter(([path, { get }]) => get && path.startsWith('/v1/') && !path.startsWith('/v1/exports'))
    .map(([path]) =>
      path
        .replace(/\{(id|contract)\}/, 'P5000')
        .replace('{number}', '5000')
        .replace('{month}', '2024-07'),
    )
    .filter((path) => !/\{|archive|evidence/.test(path));
  const times = [];
  for (const path of paths.flatMap((each) => [each, `${each}?knownAt=${new Date().toISOString()}`])) {
    // A route may refuse these options, which takes no time.
    const { seconds } = await timed(() => api.ask(path).catch(() => undefined));
    times.push({ path: path.replace(/=.*/, ''), seconds });
  }
  await api.stop();
  const slowest = times.sort((a, b) => b.seconds - a.seconds).slice(0, SHOWN);
  console.log(`${state}: ${slowest.map(({ path, seconds }) => `${path} ${(seconds / unit).toFixed(1)}`).join(', ')}`);
}

await withServer(async (folder, database) => {
  const files = writeBook(folder, Number(process.argv[2] ?? 10_000), 2);
  const url = await database();
  const run = (statement) => connected(url, (client) => client.query(statement));
  await run('ALTER SYSTEM SET autovacuum = off');
  await run('SELECT pg_reload_conf()');
  const { seconds: unit } = await retro(url, 'import', 'contracts', files.contracts);
  await retro(url, 'import', 'losses', files.losses);
  console.log(`The slowest answers, as multiples of the ${unit.toFixed(1)} s in which the contracts were imported.`);
  await askAll(url, 'Imported', unit);
  await run('VACUUM ANALYZE');
  await askAll(url, 'Imported and analysed', unit);
  const { seconds } = await retro(url, 'run', '--valuation', VALUATION);
  console.log(`The run: ${(seconds / unit).toFixed(1)}`);
  await askAll(url, 'Run', unit);
  await run('VACUUM ANALYZE');
  await askAll(url, 'Run and analysed', unit);
});
