// Usage: node bench/years.js. Ten yearly runs of one book, and a run with nothing due.
import { writeBook } from './book.js';
import { connected, retro, withServer } from './harness.js';

const EVENTS_READ =
  "SELECT seq_tup_read + idx_tup_fetch AS read, n_tup_ins AS events FROM pg_stat_user_tables WHERE relname = 'events'";

await withServer(async (folder, database) => {
  const url = await database();
  const runs = [];
  for (let year = 0; year < 10; year++) {
    const files = writeBook(folder, 10_000, 100, year);
    if (year === 0) await retro(url, 'import', 'contracts', files.contracts);
    const losses = await retro(url, 'import', 'losses', files.losses);
    runs.push(await retro(url, 'run', '--valuation', files.valuation));
    const { seconds, result } = runs[year];
    console.log(
      `Year ${year + 1}: import ${losses.seconds.toFixed(1)} s, run ${seconds.toFixed(1)} s, ${result.invoices + result.creditNotes} documents.`,
    );
  }
  const counts = async () => (await connected(url, (client) => client.query(EVENTS_READ))).rows[0];
  const before = await counts();
  const idle = await retro(url, 'run', '--valuation', runs[9].result.valuation);
  console.log(`The tenth run takes ${(runs[9].seconds / runs[0].seconds).toFixed(2)} times the first.`);
  console.log(
    `A run with nothing due takes ${idle.seconds.toFixed(1)} s, and reads ${(await counts()).read - before.read} of ${before.events} events.`,
  );
});
