import { type Exact, Ratio } from '#core';

/** Linear between points that rise in x, and flat beyond the ends. */
export function interpolate(points: readonly (readonly [x: Exact, y: Ratio])[], x: Exact): Ratio {
  const at = Ratio.of(x);
  const next = points.findIndex(([pointX]) => at.compare(pointX) <= 0);
  if (next <= 0) return points.at(next)![1];
  const [[x0, y0], [x1, y1]] = [points[next - 1]!, points[next]!];
  return y0.plus(y1.minus(y0).times(at.minus(x0)).over(Ratio.of(x1).minus(x0)));
}
