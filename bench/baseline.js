import { createReadStream, readFileSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { from as copyFrom } from 'pg-copy-streams';

const RATE = `
  CREATE TABLE bills AS
  SELECT id, least(greatest(round((round(sp * basic, 2) + round(sum(least(paid + reserve, lim)) * lcf, 2)) * tax, 2),
                            round(sp * low, 2)), round(sp * high, 2)) - sp AS amount
  FROM policies JOIN claims ON policy = id GROUP BY id`;

/** COPY into keyed tables, and one statement that rates. Returns the net amount. */
export async function baseline(client, files) {
  await client.query(`
    CREATE TABLE policies (id text PRIMARY KEY, sp numeric, basic numeric, lcf numeric, tax numeric, low numeric, high numeric, lim numeric);
    CREATE TABLE claims (policy text, claim text, loss_date date, valuation date, paid numeric, reserve numeric,
                         PRIMARY KEY (policy, claim, valuation))`);
  const policies = JSON.parse(readFileSync(files.contracts, 'utf8')).map((p) =>
    [
      p.id,
      p.standardPremium,
      p.basicPremiumFactor,
      p.lossConversionFactor,
      p.taxMultiplier,
      p.minimumPremiumFactor,
      p.maximumPremiumFactor,
      p.accidentLimit,
    ].join(),
  );
  await pipeline([policies.join('\n')], client.query(copyFrom('COPY policies FROM STDIN CSV')));
  await pipeline(createReadStream(files.losses), client.query(copyFrom('COPY claims FROM STDIN CSV HEADER')));
  await client.query(RATE);
  return (await client.query('SELECT sum(amount) FROM bills')).rows[0].sum;
}
