// Usage: node bench/programme.js [CLAIMS [ROUNDS]]. Five treaties, each net of those before it, against one.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { retro, withServer } from './harness.js';
import { median } from './measure.js';

const [count = 1_000_000, rounds = 3] = process.argv.slice(2).map(Number);
const VALUATION = '2024-07-01';

const common = {
  kind: 'treaty',
  counterparty: 'Example',
  currency: 'USD',
  effective: '2023-01-01',
  expiry: '2024-01-01',
  premium: 1e6,
  match: { policy: 'BOOK' },
};
const quotaShare = { share: 0.3 };
const catastrophe = { retention: 150_000, limit: 100_000, reinstatements: [1, 1] };
const chain = (...all) =>
  all.map((terms, i) => ({
    ...common,
    ...terms,
    id: `T${i}`,
    inuring: i ? all.slice(0, i).map((_, k) => `T${k}`) : undefined,
  }));
const surplus = { cession: { column: 'surplus' } };
const perRisk = { risk: 'location', riskRetention: 50_000, riskLimit: 50_000 };
// Each programme is set against the lowest of its treaties alone.
const PROGRAMMES = {
  'quota shares and layers': chain(quotaShare, { retention: 80_000, limit: 60_000 }, quotaShare, catastrophe, {
    aggregateDeductible: 1e9,
  }),
  'surplus, per-risk, quota share and two layers': chain(surplus, perRisk, quotaShare, catastrophe, {
    ...catastrophe,
    retention: 100_000,
  }),
};

/** Every tenth occurrence has ten claims, on three risks. */
function lossRun() {
  const rows = ['policy,claim,occurrence,lossDate,valuation,incurred,location,surplus'];
  for (let i = 0; i < count; i++) {
    const event = i % 19 < 10 ? i - (i % 19) : i;
    const day = `2023-${String(1 + (event % 12)).padStart(2, '0')}-${String(1 + (event % 28)).padStart(2, '0')}`;
    const amount = `${(i * 7919) % 120_000}.${String(i % 100).padStart(2, '0')}`;
    rows.push(`BOOK,K${i},E${event},${day},${VALUATION},${amount},L${event + (i % 3)},0.${i % 7}`);
  }
  return rows.join('\n');
}

await withServer(async (folder, database) => {
  const losses = join(folder, 'losses.csv');
  const contracts = join(folder, 'contracts.json');
  writeFileSync(losses, lossRun());
  async function job(treaties) {
    const url = await database();
    writeFileSync(contracts, JSON.stringify(treaties));
    await retro(url, 'import', 'contracts', contracts);
    const read = await retro(url, 'import', 'losses', losses);
    const run = await retro(url, 'run', '--valuation', VALUATION);
    if (run.result.adjustments !== treaties.length) throw new Error(JSON.stringify(run.result));
    const shown = `import ${read.seconds.toFixed(1)} s (${read.megabytes} MB), run ${run.seconds.toFixed(1)} s (${run.megabytes} MB)`;
    return { whole: read.seconds + run.seconds, run: run.seconds, shown };
  }
  for (const [name, treaties] of Object.entries(PROGRAMMES)) {
    const ratios = { whole: [], run: [] };
    for (let round = 0; round < rounds; round++) {
      const one = await job(treaties.slice(0, 1));
      const five = await job(treaties);
      for (const part of ['whole', 'run']) ratios[part].push(five[part] / one[part]);
      console.log(`one: ${one.shown}; five: ${five.shown}`);
    }
    console.log(
      `${name}. Median ratio: ${median(ratios.whole).toFixed(2)} in all, ${median(ratios.run).toFixed(2)} for the run alone`,
    );
  }
});
