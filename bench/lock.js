// Usage: node bench/lock.js [ROUNDS]. The share of each command of the main job for which the append lock is held.
import { VALUATION, writeBook } from './book.js';
import { lockedDuring, retro, withServer } from './harness.js';
import { median, percent } from './measure.js';

await withServer(async (folder, database) => {
  const files = writeBook(folder, 10_000, 100);
  const commands = [
    { name: 'import contracts', args: [files.contracts], shares: [] },
    { name: 'import losses', args: [files.losses], shares: [] },
    { name: 'run', args: ['--valuation', VALUATION], shares: [] },
  ];
  for (let round = 0; round < Number(process.argv[2] ?? 5); round++) {
    const url = await database();
    for (const { name, args, shares } of commands)
      shares.push((await lockedDuring(url, () => retro(url, ...name.split(' '), ...args))).share);
  }
  for (const { name, shares } of commands)
    console.log(`${name}: ${percent(median(shares))}, the median of ${shares.map(percent).join(', ')}`);
});
