// Schedule P as Meyers and Shi published it: ten accident years of each insurer, each valued ten times.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { growthOf, meanOf, quantilesOf } from '../dist/libs/rules/forecast/index.js';

export const LINES = ['wkcomp', 'comauto', 'ppauto', 'othliab'];

/** One row for each insurer and year, as it was known at the end of 1997, with its outcome. */
export function readLine(folder, line, basis) {
  const text = readFileSync(join(folder, `cas_${line}_full_square.csv`), 'utf8');
  const rows = new Map();
  for (const cell of Papa.parse(text, { header: true, skipEmptyLines: true }).data) {
    const key = `${cell.GroupCode} ${cell.AccidentYear}`;
    if (!rows.has(key)) rows.set(key, { triangle: `${line} ${cell.GroupCode}`, ages: [], amounts: [] });
    const row = rows.get(key);
    row.outcome = Math.max(0, Number(cell[`Cumulative${basis}`]));
    if (Number(cell.DevelopmentYear) > 1997) continue;
    row.ages.push(12 * Number(cell.Lag));
    row.amounts.push(row.outcome);
  }
  return [...rows.values()];
}

/** A logarithm needs losses above zero, both then and in the end. */
export function backtestLine(rows, triangles) {
  const byName = new Map(triangles.map((triangle) => [triangle.name, triangle]));
  return rows.flatMap((row) => {
    const age = row.ages.at(-1);
    const amount = row.amounts.at(-1);
    const pattern = byName.get(row.triangle)?.patternAt(age);
    if (!pattern || age < pattern.ages[0] || age === 120 || amount <= 0 || row.outcome <= 0) return [];
    const nodes = growthOf(pattern, amount, age, 120).map((factor) => factor * amount);
    const [low99, low, median, high, high99] = quantilesOf(nodes, [0.005, 0.05, 0.5, 0.95, 0.995]);
    return { row, actual: row.outcome, mean: meanOf(nodes), low99, low, median, high, high99 };
  });
}

export function scoreOf(trials) {
  const sum = (of) => trials.reduce((all, trial) => all + of(trial), 0);
  const percent = (part, whole = trials.length) => Number(((100 * part) / whole).toFixed(1));
  const within = (actual, low, high) => actual >= low * (1 - 1e-9) && actual <= high * (1 + 1e-9);
  const logScore = ({ actual, low, high }) =>
    Math.log(high / low) + 20 * Math.max(0, Math.log(low / actual), Math.log(actual / high));
  const outcomes = sum(({ actual }) => actual);
  return {
    outcomes: trials.length,
    held90: percent(sum(({ actual, low, high }) => within(actual, low, high))),
    held99: percent(sum(({ actual, low99, high99 }) => within(actual, low99, high99))),
    score: Number((sum(logScore) / trials.length).toFixed(2)),
    bias: percent(
      sum(({ mean, actual }) => mean - actual),
      outcomes,
    ),
    error: percent(
      sum(({ mean, actual }) => Math.abs(mean - actual)),
      outcomes,
    ),
  };
}
