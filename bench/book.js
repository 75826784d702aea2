import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';

export const VALUATION = '2024-07-01';

/** A seeded generator, so that every run measures the same book. */
function random(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

const decimal = (cents) => `${Math.floor(cents / 100)}.${String(cents % 100).padStart(2, '0')}`;

/** Writes policies and one loss run, whose rows are interleaved and not sorted by policy. Claims grow with the year. */
export function writeBook(folder, policies, claimsEach, year = 0) {
  const next = random(1);
  const contracts = Array.from({ length: policies }, (_, i) => ({
    id: `P${i}`,
    kind: 'retro',
    counterparty: `Insured ${i}`,
    currency: 'USD',
    effective: '2023-01-01',
    expiry: '2024-01-01',
    standardPremium: String(claimsEach * (9000 + Math.floor(next() * 6000))),
    basicPremiumFactor: '0.2',
    lossConversionFactor: '1.12',
    taxMultiplier: '1.045',
    minimumPremiumFactor: '0.6',
    maximumPremiumFactor: '1.4',
    accidentLimit: '100000',
  }));
  const files = {
    contracts: join(folder, 'contracts.json'),
    losses: join(folder, 'losses.csv'),
    valuation: `${2024 + year}-07-01`,
  };
  writeFileSync(files.contracts, JSON.stringify(contracts));

  const losses = openSync(files.losses, 'w');
  writeSync(losses, 'policy,claim,lossDate,valuation,paid,reserve\n');
  let rows = '';
  for (let claim = 0; claim < claimsEach; claim++) {
    for (const [i, { id }] of contracts.entries()) {
      const incurred = Math.floor(Math.min((200_000 + 2000 * year) / (1 - next()) ** 0.8, 1e9));
      const paid = Math.floor(incurred * next());
      const day = `2023-${String(1 + (claim % 12)).padStart(2, '0')}-${String(1 + (i % 28)).padStart(2, '0')}`;
      rows += `${id},K${claim * policies + i},${day},${files.valuation},${decimal(paid)},${decimal(incurred - paid)}\n`;
    }
    if (rows.length < 1e6 && claim < claimsEach - 1) continue;
    writeSync(losses, rows);
    rows = '';
  }
  closeSync(losses);
  return files;
}
