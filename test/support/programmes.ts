import fc from 'fast-check';
import { caseOf, treaty } from './terms.js';

const sometimes = (value) => fc.option(value, { nil: undefined, freq: 2 });
const hundredths = fc.integer({ min: 1, max: 100 }).map((n) => n / 100);
const amount = (most) => fc.integer({ min: 1, max: 100 * most }).map((cents) => cents / 100);

const clauses = fc.record({
  sites: sometimes(fc.subarray(['A', 'B', 'C'], { minLength: 1 })),
  share: sometimes(hundredths),
  cession: sometimes(fc.oneof(hundredths, fc.constant({ column: 'surplus' }))),
  risk: sometimes(fc.constant('site')),
  riskRetention: sometimes(amount(300)),
  riskLimit: sometimes(amount(900)),
  retention: sometimes(amount(300)),
  limit: sometimes(amount(1500)),
  aggregateDeductible: sometimes(amount(300)),
  aggregateLimit: sometimes(amount(3000)),
});

/** What the model below leaves out. */
export const moreClauses = fc.record({
  alae: fc.constantFrom('excluded', 'inside', 'outside', 'pro-rata'),
  corridor: sometimes(fc.constant({ from: 0.2, to: 0.5, share: 0.7 })),
  lossRatioCap: sometimes(hundredths),
});

/** Treaties T1, T2 and so on, each net of all those before it. One with `sites` has only the claims of those. */
export const programmes = (more = fc.constant({})) =>
  fc.array(fc.tuple(clauses, more), { minLength: 1, maxLength: 5 }).map((all) =>
    all.map(([usual, rare], i) => ({
      ...usual,
      ...rare,
      id: `T${i + 1}`,
      inuring: i === 0 ? undefined : Array.from({ length: i }, (_, below) => `T${below + 1}`),
    })),
  );

export const programmeClaims = (alae = fc.constant(0)) =>
  fc
    .array(
      fc.record({
        event: fc.integer({ min: 1, max: 4 }),
        incurred: fc.oneof(amount(2000), amount(0.05)),
        alaeIncurred: alae,
        site: fc.constantFrom('A', 'B', 'C'),
        surplus: fc.integer({ min: 0, max: 100 }).map((n) => n / 100),
      }),
      { minLength: 1, maxLength: 12 },
    )
    .map((rows) =>
      rows.map(({ event, ...row }, i) => ({
        ...row,
        claim: `K${10 + i}`,
        occurrence: `E${event}`,
        // Later events have earlier numbers, so that an order by id alone is wrong.
        lossDate: `2023-0${9 - event}-01`,
      })),
    );

export const termsOf = (terms) => treaty({ ...terms, sites: null });

/** Each treaty's case, with those below it. */
export function casesOf(programme, claims) {
  const cases = new Map();
  for (const each of programme) {
    const own = claims.filter(({ site }) => each.sites?.includes(site) ?? true);
    const rows = own.map(({ site, surplus, ...claim }) => ({ ...claim, columns: { site, surplus: String(surplus) } }));
    cases.set(each.id, { ...caseOf(termsOf(each), rows), inuring: new Map(cases) });
  }
  return [...cases.values()];
}

// A second statement of the rules, in whole numbers. A ratio is in hundredths, so a ceded amount is in hundredths of a cent.

const whole = (value, scale) => BigInt(Math.round(value * scale));
const add = (values) => values.reduce((sum, value) => sum + value, 0n);

function layer(loss, retention, limit) {
  const above = loss - whole(retention ?? 0, 10000);
  if (above < 0n) return 0n;
  return limit !== undefined && above > whole(limit, 10000) ? whole(limit, 10000) : above;
}

/** Floors first, and then a cent at a time to the largest remainder that has room for it. */
function inProportion(cents, weights) {
  if (cents === 0n) return weights.map(() => 0n);
  const parts = weights.map((weight) => (cents * weight) / add(weights));
  const hasRoom = (i) => 100n * parts[i] < weights[i];
  const order = [...weights.keys()]
    .filter(hasRoom)
    .sort((a, b) => Number(((cents * weights[b]) % add(weights)) - ((cents * weights[a]) % add(weights))) || a - b);
  for (const i of order.slice(0, Number(cents - add(parts)))) parts[i] += 1n;
  return parts;
}

function grouped(items, keyOf) {
  const keys = [...new Set(items.map(keyOf))];
  return keys.map((key) => items.filter((item) => keyOf(item) === key));
}

/** For each treaty, the cents that it takes of each claim. */
export function modelled(programme, claims) {
  const left = new Map(claims.map(({ claim, incurred }) => [claim, whole(incurred, 100)]));
  return programme.map((terms) => {
    const own = claims.filter(({ site }) => terms.sites?.includes(site) ?? true);
    const brought = ({ claim, surplus }) =>
      left.get(claim) * whole(terms.cession?.column ? surplus : (terms.cession ?? 1), 100);
    const hasRisks = (terms.risk ?? terms.riskRetention ?? terms.riskLimit) !== undefined;
    const takes = new Map();
    let soFar = 0n;
    let ceded = 0n;
    const events = grouped(own, ({ occurrence }) => occurrence).sort(([a], [b]) =>
      a.lossDate.localeCompare(b.lossDate),
    );
    for (const event of events) {
      const risks = hasRisks ? grouped(event, (row) => (terms.risk ? row.site : row.claim)) : [event];
      const passed = risks.map((risk) => layer(add(risk.map(brought)), terms.riskRetention, terms.riskLimit));
      soFar += layer(add(passed), terms.retention, terms.limit);
      const due =
        (layer(soFar, terms.aggregateDeductible, terms.aggregateLimit) * whole(terms.share ?? 1, 100) + 5000n) / 10000n;
      inProportion(due - ceded, passed).forEach((part, i) =>
        inProportion(part, risks[i].map(brought)).forEach((cents, k) => takes.set(risks[i][k].claim, cents)),
      );
      ceded = due;
    }
    for (const [claim, cents] of takes) left.set(claim, left.get(claim) - cents);
    return takes;
  });
}
