// Usage: npm run bench -- [POLICIES [CLAIMS_EACH [ROUNDS]]]
import { baseline } from './baseline.js';
import { writeBook } from './book.js';
import { connected, mainJob, withServer } from './harness.js';
import { busyDuring, median, timed } from './measure.js';

const [policies = 10_000, claimsEach = 100, rounds = 3] = process.argv.slice(2).map(Number);

await withServer(async (folder, database) => {
  const files = writeBook(folder, policies, claimsEach);
  const ratios = [];
  for (let round = 0; round < rounds; round++) {
    const bare = await connected(await database(), (client) => busyDuring(() => timed(() => baseline(client, files))));
    const url = await database();
    const { seconds, net, shown, busy } = await busyDuring(() => mainJob(url, files));
    if (net !== bare.result) throw new Error(`Retroledger billed ${net}, and the baseline ${bare.result}.`);
    ratios.push(seconds / bare.seconds);
    console.log(`baseline ${bare.seconds.toFixed(1)} s; ${shown}; ratio ${ratios.at(-1).toFixed(2)}; both net ${net}`);
    console.log(
      `  The cores were busy for ${bare.busy.toFixed(1)} s in the baseline, and ${busy.toFixed(1)} s in the job.`,
    );
  }
  console.log(`${policies} policies, ${policies * claimsEach} claims. Median ratio: ${median(ratios).toFixed(2)}`);
});
