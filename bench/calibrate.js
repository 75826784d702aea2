// Usage: node bench/calibrate.js FOLDER. The folder holds cas_LINE_full_square.csv for four lines of Schedule P.
// It tunes the method `credibility` on three lines, and back-tests it on the fourth, from the end of 1997 to the tenth valuation.
import { fitTriangles, TUNING } from '../dist/libs/rules/forecast/index.js';
import { backtestLine, LINES, readLine, scoreOf } from './schedule-p.js';

const GRID = {
  sizePower: [0.15, 0.25, 0.35],
  persistence: [0, 0.2, 0.4],
  spread: [0.5, 1, 2],
  groupWeight: [3, 8, 20],
};

const combinations = Object.entries(GRID).reduce(
  (all, [name, values]) => all.flatMap((each) => values.map((value) => ({ ...each, [name]: value }))),
  [{}],
);
const read = (basis) => LINES.map((line) => readLine(process.argv[2], line, basis));
const books = { incurred: read('Incurred'), paid: read('Paid') };
const run = (rows, fitting) => backtestLine(rows, fitTriangles(rows, fitting));

/** Each outcome's miss on logarithms, and the half width of its 90% interval at a scale of 1. */
const misses = combinations.map((constants) =>
  books.incurred.map((rows) =>
    run(rows, { method: 'credibility', tuning: { ...constants, scale: 1 } }).map(({ actual, median, low }) => ({
      miss: Math.abs(Math.log(actual / median)),
      width: Math.log(median / low),
    })),
  ),
);

/** The scale at which 90% of the outcomes hold. Of the constants that then score within 2% of the best, those that treat the lines most alike. */
function tunedOn(lines) {
  const tried = combinations.map((constants, i) => {
    const all = lines.flatMap((line) => misses[i][line]);
    const scale = all.map(({ miss, width }) => miss / width).sort((a, b) => a - b)[Math.floor(0.9 * all.length)];
    const score = all.reduce(
      (sum, { miss, width }) => sum + 2 * scale * width + 20 * Math.max(0, miss - scale * width),
      0,
    );
    const held = lines.map(
      (line) => misses[i][line].filter(({ miss, width }) => miss <= scale * width).length / misses[i][line].length,
    );
    return {
      tuning: { ...constants, scale: Number(scale.toFixed(2)) },
      score,
      unevenness: Math.max(...held) - Math.min(...held),
    };
  });
  const best = Math.min(...tried.map(({ score }) => score));
  return tried.filter(({ score }) => score <= 1.02 * best).sort((a, b) => a.unevenness - b.unevenness)[0].tuning;
}

const places = [...LINES.keys()];
const table = [];
for (const [basis, lines] of Object.entries(books)) {
  for (const [i, rows] of lines.entries()) {
    const mack = run(rows, { method: 'chain-ladder' });
    const both = new Set(mack.map(({ row }) => row));
    const ours = run(rows, { method: 'credibility', tuning: tunedOn(places.filter((place) => place !== i)) });
    table.push({ basis, line: LINES[i], method: 'chain-ladder', ...scoreOf(mack) });
    table.push({ basis, line: LINES[i], method: 'credibility', ...scoreOf(ours.filter(({ row }) => both.has(row))) });
  }
}
console.table(table);

// By rank, as a few wild misses would decide a plain correlation.
const trials = books.incurred.flatMap((rows) => run(rows, { method: 'credibility' }));
const ranked = trials
  .map(({ row, actual, median, low }) => ({
    triangle: row.triangle,
    miss: Math.log(actual / median) / Math.log(median / low),
  }))
  .sort((a, b) => a.miss - b.miss)
  .map(({ triangle }, i) => ({ triangle, rank: Math.sqrt(12) * ((i + 0.5) / trials.length - 0.5) }));
const products = ranked.flatMap((a, i) =>
  ranked
    .slice(0, i)
    .filter((b) => b.triangle === a.triangle)
    .map((b) => a.rank * b.rank),
);
console.log(`Rank correlation within a triangle: ${(products.reduce((a, b) => a + b) / products.length).toFixed(2)}`);
console.log('Tuned on all four:', tunedOn(places), 'In use:', TUNING);
