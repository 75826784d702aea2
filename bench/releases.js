// Usage: node bench/releases.js FOLDER [ROUNDS [PDFS]]. FOLDER is a built checkout of another commit.
// Each makes a ledger of its own from the same files, and then writes PDFs and verifies it.
import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { VALUATION, writeBook } from './book.js';
import { withServer } from './harness.js';
import { busyDuring, median, timed } from './measure.js';

const [other, rounds = 3, pdfs = 600] = process.argv.slice(2);
const DOCUMENTS = Array.from({ length: Number(pdfs) }, (_, i) => String(i + 1));

function retroOf(checkout, url) {
  const env = { ...process.env, DATABASE_URL: url, REDIS_URL: '' };
  return (...args) =>
    promisify(execFile)(process.execPath, [resolve(checkout, 'dist/bin/retro.cjs'), ...args], {
      env,
      maxBuffer: 2 ** 26,
    });
}

await withServer(async (folder, database) => {
  const files = writeBook(folder, 10_000, 100);
  const both = [retroOf(other, await database('theirs')), retroOf('.', await database('ours'))];
  for (const retro of both) {
    await retro('import', 'contracts', files.contracts);
    await retro('import', 'losses', files.losses);
    await retro('run', '--valuation', VALUATION);
  }
  const work = {
    [`${DOCUMENTS.length} PDFs`]: ['document', ...DOCUMENTS, '--folder', join(folder, 'documents')],
    'verify --recompute': ['verify', '--recompute'],
  };
  for (const [name, args] of Object.entries(work)) {
    const ratios = [];
    for (let round = 0; round < Number(rounds); round++) {
      const theirs = await busyDuring(() => timed(() => both[0](...args)));
      const ours = await busyDuring(() => timed(() => both[1](...args)));
      ratios.push(theirs.seconds / ours.seconds);
      const shown = ({ seconds, busy }) => `${seconds.toFixed(1)} s (cores busy for ${busy.toFixed(1)} s)`;
      console.log(`${name}: ${shown(theirs)} there, and ${shown(ours)} here`);
    }
    console.log(`${name} is ${median(ratios).toFixed(2)} times as fast here.`);
  }
});
