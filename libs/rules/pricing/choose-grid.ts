import { compound, type Compound, type Count, MAX_POINTS } from '#rules/statistics';
import { cannotPrice } from './model.js';

type Severity = Parameters<typeof compound>[1];

/** The highest percentile that is reported must lie well inside the grid. */
const MOST_BEYOND = 5e-4;
const FIRST_POINTS = 2 ** 16;

/** A fine grid, and one of twice the step. The difference between their answers is the stated error. */
export type Grids = [fine: Compound, coarse: Compound];

/** A round step at least this long, of which the limit is an even multiple. Round amounts then lie on the grid. */
function roundStep(least: number, limit: number): number {
  const unit = limit >= 2 * least && limit < Infinity ? limit / 2 : 1;
  const power = 10 ** Math.floor(Math.log10(least / unit));
  const digit = [1, 2, 2.5, 5, 10].find((each) => unit * power * each >= least * (1 - 1e-12))!;
  return Number((unit * power * digit).toPrecision(14));
}

/** How far the grid must go, and the least tilt that keeps what lies beyond from wrapping around. */
function reachOf(count: Count, severity: Severity, wanted: number): { reach: number; tilt: number } {
  // Claims may be rare, so the grid starts from their size and not from the mean.
  let size = Math.max(severity.mean, 1e-12);
  while (
    severity.excess(size) > severity.mean / 2 &&
    severity.excess(size) - severity.excess(2 * size) < 0.02 * severity.mean &&
    size < 1e18
  )
    size *= 2;
  const hits = Math.min(1, (count.mean * (severity.excess(0) - severity.excess(1e-8 * size))) / (1e-8 * size));
  for (let reach = 2 * Math.max(count.mean * severity.mean, size); ; reach *= 1.5) {
    const { beyond } = compound(count, severity, { step: reach / 4096, points: 4096, tilt: 6 });
    // The grid may end before `wanted` only if next to no probability lies beyond it.
    if (beyond <= (reach < wanted ? 1e-13 : 2e-5) * hits || reach > 1e24 || hits <= 0) {
      return { reach, tilt: Math.max(2, Math.log(beyond / (1e-10 * hits || 1))) };
    }
  }
}

/** How far apart two grids are, as a part of the losses up to each point where they are compared. */
function disagreement([{ total: fine, step }, { total: coarse }]: Grids): { atMean: number; inBulk: number } {
  const apart = (x: number): number => Math.abs(fine.excess(x) - coarse.excess(x));
  const bulk = [step, fine.quantile(0.5), fine.quantile(0.9)].map((x) => apart(x) / (fine.mean - fine.excess(x)) || 0);
  return { atMean: apart(fine.mean) / fine.mean || 0, inBulk: Math.max(...bulk.filter(Number.isFinite)) };
}

/** `wanted` is the highest total at which an answer bends, and `limit` the most that one claim counts for. */
export function chooseGrid(
  count: Count,
  severity: Severity,
  { wanted, limit }: { wanted: number; limit: number },
  stated: { step?: number; points?: number },
): Grids {
  const { reach, tilt } = stated.step
    ? { ...reachOf(count, severity, wanted), tilt: 12 }
    : reachOf(count, severity, wanted);
  const enough = (step: number): number => Math.min(MAX_POINTS, 2 ** Math.max(8, Math.ceil(Math.log2(reach / step))));
  const mean = count.mean * severity.mean;
  for (let points = stated.points ?? (stated.step ? enough(stated.step) : FIRST_POINTS); ; points *= 4) {
    const step = stated.step ?? roundStep(reach / points, limit);
    const fine = compound(count, severity, { step, points, tilt });
    const coarse = compound(count, severity, { step: 2 * step, points: points / 2, tilt });
    const cure =
      stated.step || stated.points
        ? 'Give a longer grid or a shorter step, or leave both out.'
        : 'Give the severity a limit.';
    const cutsOffWanted = wanted > step * points && stated.step && fine.total.excess(step * points) > 1e-4 * mean;
    if (fine.beyond > MOST_BEYOND || cutsOffWanted) {
      const chance = (100 * fine.beyond).toPrecision(2);
      throw cannotPrice(
        `numerics: The grid is too short. It ends at ${step * points}, and ${chance}% of totals lie beyond that. ${cure}`,
      );
    }
    const { atMean, inBulk } = disagreement([fine, coarse]);
    const isLastTry = stated.step !== undefined || stated.points !== undefined || points >= MAX_POINTS;
    const closeEnough = isLastTry ? atMean <= 0.01 && inBulk <= 0.1 : atMean <= 1e-5 && inBulk <= 2e-3;
    if (closeEnough) return [fine, coarse];
    if (isLastTry) throw cannotPrice(`numerics: A step of ${step} is too coarse for these claims. ${cure}`);
  }
}
