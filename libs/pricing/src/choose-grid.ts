import { compound, type Compound, type Count, MAX_POINTS } from '#statistics';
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
  return unit * power * [1, 2, 2.5, 5, 10].find((digit) => unit * power * digit >= least * (1 - 1e-12))!;
}

function reachOf(count: Count, severity: Severity, wanted: number): number {
  let reach = Math.max(2 * count.mean * severity.mean, 1e-12);
  for (;;) {
    const { beyond } = compound(count, severity, { step: reach / 4096, points: 4096 });
    // An amount that matters is worth reaching for, unless nothing gets there.
    if (beyond < (reach < wanted ? 1e-9 : 2e-5 * Math.min(1, count.mean)) || reach > 1e24) return reach;
    reach *= 1.5;
  }
}

/** `wanted` is the highest total at which an answer bends, and `limit` the most that one claim counts for. */
export function chooseGrid(
  count: Count,
  severity: Severity,
  { wanted, limit }: { wanted: number; limit: number },
  stated: { step?: number; points?: number },
): Grids {
  const reach = stated.step && stated.points ? 0 : reachOf(count, severity, wanted);
  const enough = (step: number): number => Math.min(MAX_POINTS, 2 ** Math.max(8, Math.ceil(Math.log2(reach / step))));
  const mean = count.mean * severity.mean;
  for (let points = stated.points ?? (stated.step ? enough(stated.step) : FIRST_POINTS); ; points *= 4) {
    const step = stated.step ?? roundStep(reach / points, limit);
    const [fine, coarse] = [
      compound(count, severity, { step, points }),
      compound(count, severity, { step: 2 * step, points: points / 2 }),
    ];
    const cure =
      stated.step || stated.points
        ? 'Give a longer grid or a shorter step, or leave both out.'
        : 'Give the severity a limit.';
    if (fine.beyond > MOST_BEYOND || (wanted > step * points && fine.total.excess(step * points) > 1e-4 * mean)) {
      const chance = (100 * fine.beyond).toPrecision(2);
      throw cannotPrice(
        `numerics: The grid is too short. It ends at ${step * points}, and ${chance}% of totals lie beyond that. ${cure}`,
      );
    }
    const error = Math.abs(fine.total.excess(mean) - coarse.total.excess(mean));
    const last = stated.step !== undefined || stated.points !== undefined || points >= MAX_POINTS;
    if (error <= (last ? 0.01 : 1e-5) * mean) return [fine, coarse];
    if (last) throw cannotPrice(`numerics: A step of ${step} is too coarse for these claims. ${cure}`);
  }
}
