// Usage: node bench/lines.js [CLAIMS]. Rates one contract under five claim lines, against the built-in retro.
import { checkTerms, rate } from '../dist/libs/rules/rating/index.js';
import { median, timed } from './measure.js';

const count = Number(process.argv[2] ?? 1_000_000);
const TYPES = ['indemnity', 'medical', 'auto'];
const STATES = ['NY', 'NJ', 'PA', 'CT'];

const claims = Array.from({ length: count }, (_, i) => {
  const incurred = BigInt((i * 7919) % 12_000_000);
  const columns = { claimType: TYPES[i % 3], state: STATES[i % 4] };
  return {
    claim: `K${i}`,
    lossDate: '2023-06-01',
    paid: incurred / 3n,
    incurred,
    status: i % 5 ? 'Closed' : 'Open',
    columns,
  };
});

const common = { id: 'C', counterparty: 'Example', currency: 'USD', effective: '2023-01-01', expiry: '2024-01-01' };
const retro = { ...common, kind: 'retro', standardPremium: 1e6, basicPremium: 2e5, accidentLimit: 119_000 };
const withLines = (total) => ({
  columns: { claimType: 'text', state: 'text' },
  values: {
    fees: { indemnity: 1200, medical: 150, auto: 400 },
    development: { indemnity: 1.85, medical: 1.2, auto: 1.4 },
    assessments: { NY: 0.102, NJ: 0.053 },
  },
  lines: [
    { name: 'fee', per: 'claim', formula: 'LOOKUP(fees, claimType)' },
    {
      name: 'developed',
      per: 'claim',
      formula: 'IF(status = "Open", incurred * LOOKUP(development, claimType), incurred)',
    },
    { name: 'limited', per: 'claim', formula: 'MIN(developed - recovered, 100000)' },
    { name: 'assessed', per: 'claim', formula: 'paid * LOOKUP(assessments, state, 0)' },
    { name: 'charged', per: 'claim', formula: 'limited * 1.125 + fee + assessed' },
    { name: 'total', formula: total },
  ],
});
const contracts = {
  'the built-in retro': retro,
  'five claim lines': { ...common, kind: 'custom', ...withLines('SUM(charged)') },
  'the retro, and five claim lines on top': { ...retro, ...withLines('total + SUM(charged)') },
};

const times = Object.fromEntries(Object.keys(contracts).map((name) => [name, []]));
for (let round = 0; round < 7; round++) {
  for (const [name, stated] of Object.entries(contracts)) {
    const { value: terms } = checkTerms(stated);
    times[name].push((await timed(() => rate({ contract: { terms }, claims, adjustment: 1 }))).seconds);
  }
}
const [base] = Object.values(times).map(median);
for (const [name, all] of Object.entries(times)) {
  console.log(`${name}: ${median(all).toFixed(2)} s; ratio ${(median(all) / base).toFixed(2)}`);
}
