// Usage: node bench/portfolio.js [CONTRACTS [SCENARIOS]]. Needs a Python with NumPy (PYTHON, or python3).
import { inBatches } from '../dist/libs/core/index.js';
import { simulatePortfolio, statedPattern } from '../dist/libs/rules/forecast/index.js';
import { checkTerms } from '../dist/libs/rules/rating/index.js';
import { Threads } from '../dist/libs/platform/jobs/index.js';
import { python, timed } from './measure.js';

const [count = 1000, scenarios = 200_000] = process.argv.slice(2).map(Number);
const CORRELATION = 0.25;
const [COVERED, RETENTION, AGGREGATE_LIMIT, PREMIUM] = [20, 80_000, 400_000, 100_000];

// Retro policies whose losses so far will double, give or take 30%. Each twenty of them have a ceded layer with an
// aggregate limit. Each side gives the VaR and ES of every contract and
// of the portfolio, the same gross and at guaranteed cost, and the ES of the portfolio by contract.
const NUMPY = `
import numpy as np, time
start = time.perf_counter()
n, tail, sigma = ${scenarios}, ${scenarios / 200}, np.sqrt(np.log(1.09))
common = np.sqrt(${CORRELATION}) * np.random.default_rng(0).standard_normal(n)
draws = np.empty((${count + Math.floor(count / COVERED)}, n), np.float32)
layer = np.zeros(n)
total, guaranteed = np.zeros(n), np.zeros(n)
def risk(u):
    worst = np.partition(u, n - tail - 1)[n - tail - 1:]
    return worst[0], worst[1:].mean()
rng = np.random.default_rng(1)
for i in range(${count}):
    loss = 2 * (20000 + 30 * i) * np.exp(sigma * (common + np.sqrt(${1 - CORRELATION}) * rng.standard_normal(n)) - sigma ** 2 / 2)
    premium = np.clip(20000 + 1.1 * loss, 60000, 140000)
    draws[i] = u = loss - premium
    total += u
    guaranteed += loss - premium.mean()
    risk(u)
    layer += np.maximum(loss - ${RETENTION}, 0)
    if i % ${COVERED} == ${COVERED - 1}:
        draws[${count} + i // ${COVERED}] = u = ${PREMIUM} - np.minimum(layer, ${AGGREGATE_LIMIT})
        total += u
        guaranteed += u
        risk(u)
        layer[:] = 0
shares = draws[:, np.argpartition(total, n - tail)[n - tail:]].mean(axis=1)
risk(guaranteed)
risk(draws[:${count}].sum(axis=0))
print(time.perf_counter() - start, *risk(total))`;

const policies = Array.from({ length: count }, (_, i) => {
  const common = {
    id: `P${i}`,
    kind: 'retro',
    counterparty: 'Example',
    currency: 'USD',
    effective: '2023-01-01',
    expiry: '2024-01-01',
  };
  const { value: terms } = checkTerms({
    ...common,
    standardPremium: 1e5,
    basicPremium: 2e4,
    lossConversionFactor: 1.1,
    minimumPremium: 6e4,
    maximumPremium: 14e4,
  });
  const incurred = {
    occurrences: [{ loss: 20000 + 30 * i, alae: 0, elapsed: 0.5 }],
    pattern: statedPattern(
      [
        [12, 2],
        [24, 1],
      ],
      0.6,
    ),
  };
  return {
    agreement: { terms },
    groupName: 'G',
    group: { development: {} },
    rate: 1,
    valuation: '2023-12-31',
    age: 12,
    known: { incurred },
    billed: 0,
    next: { number: 1, age: 24 },
  };
});

const treaties = [...inBatches(policies, COVERED)]
  .filter(({ length }) => length === COVERED)
  .map((sources, i) => {
    const { effective, expiry, currency } = sources[0].agreement.terms;
    const layer = { retention: RETENTION, aggregateLimit: AGGREGATE_LIMIT, premium: PREMIUM };
    const { value: terms } = checkTerms({
      id: `T${i}`,
      kind: 'treaty',
      side: 'ceded',
      counterparty: 'Re',
      effective,
      expiry,
      currency,
      ...layer,
    });
    const occurrences = sources.flatMap(({ known }) => known.incurred.occurrences);
    return { ...sources[0], agreement: { terms }, known: { incurred: { occurrences } }, sources };
  });

/** The threads' start is in the time. */
async function ours(size) {
  const threads = new Threads(size);
  const call = (name, ...args) => threads.call('#rules/forecast', name, args);
  const projected = await Promise.all(
    [...inBatches(policies, 100), ...inBatches(treaties, 10)].map((batch) =>
      call('projectAll', batch, { seed: 1, correlation: CORRELATION }),
    ),
  );
  return simulatePortfolio(projected.flat(), { correlation: CORRELATION, seed: 1, scenarios }, call).finally(() =>
    threads.close(),
  );
}

const two = await timed(() => ours(2));
const megabytes = process.resourceUsage().maxRSS / 1024;
const one = await timed(() => ours(1));
const [seconds, var995, es995] = python(NUMPY).split(' ').map(Number);
if (JSON.stringify(one.result) !== JSON.stringify(two.result))
  throw new Error('One thread and two give different results.');
const { underwritingLoss: u } = two.result;
if (Math.abs(u.es995 - es995) > 2 * u.errors.es995) throw new Error(`The ES is ${u.es995}, and ${es995} by NumPy.`);
console.log(
  `VaR ${u.var995.toFixed(0)} ± ${u.errors.var995.toFixed(0)} (NumPy ${var995.toFixed(0)}), ES ${u.es995.toFixed(0)} ± ${u.errors.es995.toFixed(0)} (NumPy ${es995.toFixed(0)}).`,
);
console.log(
  `Seconds: two threads ${two.seconds.toFixed(1)}, in ${megabytes.toFixed(0)} MB; one thread ${one.seconds.toFixed(1)}, with the same result; NumPy ${seconds.toFixed(1)}.`,
);
console.log(`Ratio to NumPy: ${(two.seconds / seconds).toFixed(2)}`);
