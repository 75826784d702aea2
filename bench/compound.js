// Usage: node bench/compound.js. Needs R with actuar, and a Python with NumPy (PYTHON, or python3).
import { execFileSync } from 'node:child_process';
import { compound, countOf, lognormal } from '../dist/libs/rules/statistics/index.js';
import { median, python } from './measure.js';

const [CLAIMS, MU, SIGMA, STEP, POINTS] = [100, 7.69, 1.772, 100, 2 ** 16];

const ACTUAR = `
suppressMessages(library(actuar))
for (i in 1:3) {
  seconds <- system.time({
    f <- discretize(plnorm(x, ${MU}, ${SIGMA}), from = 0, to = ${STEP * POINTS}, step = ${STEP}, method = "unbiased", lev = levlnorm(x, ${MU}, ${SIGMA}))
    total <- suppressWarnings(aggregateDist("recursive", model.freq = "poisson", model.sev = f, lambda = ${CLAIMS}, x.scale = ${STEP}, maxit = ${POINTS}))
  })[["elapsed"]]
  cat(seconds * 1000, quantile(total, 0.995), "\\n")
}`;

const NUMPY = `
import numpy as np, time
masses = np.random.default_rng(1).dirichlet(np.ones(${POINTS}))
for i in range(101):
    start = time.perf_counter()
    np.fft.irfft(np.exp(${CLAIMS} * (np.fft.rfft(masses) - 1)))
    print(1000 * (time.perf_counter() - start))`;

function ours() {
  const start = performance.now();
  const quantile = compound(countOf(CLAIMS, CLAIMS), lognormal(MU, SIGMA), {
    step: STEP,
    points: POINTS,
  }).total.quantile(0.995);
  return [performance.now() - start, quantile];
}

const rows = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.trim().split(' ').map(Number));
const [first, ...warm] = Array.from({ length: 102 }, ours);
const actuar = rows(execFileSync('Rscript', ['-e', ACTUAR], { encoding: 'utf8' }));
const [mine, theirs, numpy] = [warm, actuar, rows(python(NUMPY))].map((runs) => median(runs.map(([time]) => time)));
if (first[1] !== actuar[0][1]) throw new Error(`The 99.5% quantile is ${first[1]}, and ${actuar[0][1]} by actuar.`);
console.log(`Both give a 99.5% quantile of ${first[1]}. Median milliseconds:`);
console.log(
  `  Retroledger ${mine.toFixed(1)} (the first call ${first[0].toFixed(0)}); actuar ${theirs.toFixed(0)}; NumPy's bare FFT ${numpy.toFixed(1)}`,
);
console.log(
  `actuar takes ${(theirs / mine).toFixed(0)} times as long. We take ${(mine / numpy).toFixed(1)} times the bare FFT.`,
);
