import { type Distribution, normalQuantile, normalTail } from '#rules/statistics';

/** An uncertain amount is held as its value at each of these normal scores. One of them is the 99.5% point. */
export const NODES = 1025;
export const MIDDLE = 512;
export const SPACING = normalQuantile(0.995) / 256;

export type Nodes = Float64Array;

/** The probability below each node's upper edge. */
const EDGES = Float64Array.from({ length: NODES }, (_, k) =>
  k === NODES - 1 ? 1 : normalTail((MIDDLE - k - 0.5) * SPACING),
);
const WEIGHTS = EDGES.map((edge, k) => edge - (EDGES[k - 1] ?? 0));

export function nodesOf(value: (k: number) => number): Nodes {
  const nodes = new Float64Array(NODES);
  for (let k = 0; k < NODES; k++) nodes[k] = value(k);
  return nodes;
}

export function meanOf(nodes: Nodes): number {
  let sum = 0;
  // Measured from the middle, so that a sure amount comes out exactly.
  for (let k = 0; k < NODES; k++) sum += (nodes[k]! - nodes[MIDDLE]!) * WEIGHTS[k]!;
  return nodes[MIDDLE]! + sum;
}

export function deviationOf(nodes: Nodes): number {
  const mean = meanOf(nodes);
  let sum = 0;
  for (let k = 0; k < NODES; k++) sum += (nodes[k]! - mean) ** 2 * WEIGHTS[k]!;
  return Math.sqrt(sum);
}

const IN_TURN = Array.from({ length: NODES }, (_, k) => k);

function isRising(nodes: Nodes): boolean {
  for (let k = 1; k < NODES; k++) if (nodes[k]! < nodes[k - 1]!) return false;
  return true;
}

/** The quantile at a level, and the mean beyond it. */
export function tailOf(nodes: Nodes, level: number): { threshold: number; mean: number } {
  const order = IN_TURN.slice();
  if (!isRising(nodes)) order.sort((a, b) => nodes[a]! - nodes[b]!);
  let left = 1 - level;
  let sum = 0;
  for (;;) {
    const k = order.pop()!;
    sum += Math.min(left, WEIGHTS[k]!) * nodes[k]!;
    left -= WEIGHTS[k]!;
    if (left < 0 || order.length === 0) return { threshold: nodes[k]!, mean: Math.max(nodes[k]!, sum / (1 - level)) };
  }
}

export function lognormalNodes(mean: number, cv: number): Nodes {
  const sigma = Math.sqrt(Math.log1p(cv ** 2));
  const shape = new Float64Array(NODES).fill(Math.exp(-sigma * SPACING * MIDDLE));
  const step = Math.exp(sigma * SPACING);
  for (let k = 1; k < NODES; k++) shape[k] = shape[k - 1]! * step;
  return scaled(shape, mean / meanOf(shape));
}

/** Each node takes the mean of its slice, so the whole keeps its mean however heavy the tail. */
export function nodesFrom(distribution: Distribution): Nodes {
  const beyond = (p: number): number => {
    if (p <= 0) return distribution.mean;
    if (p >= 1) return 0;
    const x = distribution.quantile(p);
    return distribution.excess(x) + (1 - p) * x;
  };
  const tails = EDGES.map(beyond);
  return nodesOf((k) => Math.max(0, ((tails[k - 1] ?? beyond(0)) - tails[k]!) / WEIGHTS[k]!));
}

/** Of outcomes in rising order, the one at each node. */
export function atNodes<Outcome>(sorted: ArrayLike<Outcome>): Outcome[] {
  return Array.from(
    EDGES,
    (edge, k) => sorted[Math.min(sorted.length - 1, Math.floor((edge - WEIGHTS[k]! / 2) * sorted.length))]!,
  );
}

/** The value at a place between two nodes. */
export function valueBetween(values: Nodes, place: number): number {
  const k = Math.min(NODES - 2, Math.max(0, Math.floor(place)));
  const low = values[k]!;
  return low + (values[k + 1]! - low) * Math.min(1, Math.max(0, place - k));
}

/** Where a value lies among nodes that never fall. It looks from `low` to `high`. */
export function placeOf(rising: Nodes, value: number, low = 0, high = NODES - 1): number {
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle]! <= value) low = middle;
    else high = middle;
  }
  const gap = rising[high]! - rising[low]!;
  return gap > 0 ? low + (value - rising[low]!) / gap : low;
}

export function quantilesOf(nodes: Nodes, levels: readonly number[]): number[] {
  const rises = isRising(nodes);
  return levels.map((level) =>
    rises ? valueBetween(nodes, MIDDLE + normalQuantile(level) / SPACING) : tailOf(nodes, level).threshold,
  );
}

const LATER = Array.from({ length: 21 }, (_, i) => ({ z: (i - 10) / 2, weight: Math.exp(-(((i - 10) / 2) ** 2) / 2) }));
const LATER_WEIGHT = LATER.reduce((sum, { weight }) => sum + weight, 0);

/** At each node of the next year's news, what is then expected. `part` is the part of the error that this news brings. */
export function expectedInAYear(nodes: Nodes, part: number): Nodes {
  if (part >= 1) return nodes;
  const rest = Math.sqrt(1 - part ** 2) / SPACING;
  const expected = new Float64Array(NODES);
  for (const { z, weight } of LATER) {
    const start = MIDDLE * (1 - part) + rest * z;
    for (let k = 0; k < NODES; k++) expected[k]! += (weight / LATER_WEIGHT) * valueBetween(nodes, start + part * k);
  }
  return scaled(expected, 1, meanOf(nodes) - meanOf(expected));
}

/** `factor` × each value + `plus`. */
export function scaled(nodes: Nodes, factor: number, plus = 0): Nodes {
  const result = new Float64Array(NODES);
  for (let k = 0; k < NODES; k++) result[k] = factor * nodes[k]! + plus;
  return result;
}
