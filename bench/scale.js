// Usage: node bench/scale.js. Ten times the book, all claims on one contract, and the API at both sizes.
import { createReadStream } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { writeBook } from './book.js';
import { connected, mainJob, retro, serve, withServer } from './harness.js';
import { median, timed } from './measure.js';

async function queryTimes(url) {
  await connected(url, (client) => client.query('VACUUM ANALYZE'));
  const api = await serve(url);
  const then = (await api.ask('/v1/audit?type=InvoiceIssued&limit=1')).items[0].recordedAt;
  const queries = {
    "a contract's page": (id) => ['', '/schedule', '/explain'].map((part) => `/v1/contracts/${id}${part}`),
    'an audit query': (id) => [`/v1/audit?contract=${id}`, '/v1/audit?newestFirst=true&limit=50'],
    'as known at': (id) => [`/v1/adjustments?contract=${id}&knownAt=${then}`, `/v1/contracts?limit=50&knownAt=${then}`],
    'a search': (id) => [`/v1/contracts?limit=50&search=insured+${id.slice(1)}`],
  };
  const times = {};
  for (const [name, paths] of Object.entries(queries)) {
    const rounds = [];
    for (let i = 0; i < 101; i++)
      rounds.push((await timed(() => Promise.all(paths(`P${1000 + 83 * i}`).map((path) => api.ask(path))))).seconds);
    times[name] = 1000 * median(rounds);
  }
  await api.stop();
  return times;
}

async function duringImport(url, files) {
  await retro(url, 'import', 'contracts', files.contracts);
  const api = await serve(url);
  const waits = [];
  let done = false;
  const importing = api.ask('/v1/imports/losses', createReadStream(files.losses)).finally(() => (done = true));
  for (; !done; await sleep(20)) waits.push(1000 * (await timed(() => api.ask('/v1/contracts/P1'))).seconds);
  await importing.finally(() => api.stop());
  console.log(
    `While the API imports a million claims, it answers in ${median(waits).toFixed(0)} ms, and at worst ${Math.max(...waits).toFixed(0)} ms.`,
  );
}

await withServer(async (folder, database) => {
  const results = [];
  for (const [policies, claimsEach] of [
    [10_000, 100],
    [100_000, 100],
    [1, 1_000_000],
  ]) {
    const [files, url] = [writeBook(folder, policies, claimsEach), await database()];
    const job = await mainJob(url, files);
    results.push({ ...job, times: policies > 1 && (await queryTimes(url)) });
    console.log(
      `${policies} × ${claimsEach} claims: ${job.shown}; ${(job.seconds / results[0].seconds).toFixed(1)} times the first.`,
    );
    if (policies === 10_000) await duringImport(await database('other'), files);
  }
  for (const [name, small] of Object.entries(results[0].times)) {
    const large = results[1].times[name];
    console.log(
      `${name}: ${small.toFixed(1)} ms, and ${large.toFixed(1)} ms at ten times the size; ratio ${(large / small).toFixed(2)}.`,
    );
  }
});
