import { type Distribution, FUZZ, type Risk } from './distribution.js';
import { firstWhere } from './solve.js';

/** Over (low, high], the payoff is `start` + `slope` × (x − low). */
interface Piece {
  low: number;
  high: number;
  start: number;
  slope: number;
  probability: number;
}

const TOLERANCE = 1e-9;
const MAX_CUTS = 300_000;
const PROBES = [0.2360679775, 0.5, 0.8541019662];

/** Knots that are close where the distribution lies, and ever wider into its tail. */
function firstKnots(of: Distribution): number[] {
  const scale = of.mean || 1;
  const knots = Array.from({ length: 64 }, (_, i) => (i * scale) / 16);
  for (let x = 4 * scale; x < 1e18 * scale; x *= 1.25) {
    knots.push(x);
    if (of.excess(x) < 1e-15 * scale) break;
  }
  return knots;
}
const knotsOf = new WeakMap<Distribution, number[]>();

/**
 * A function of a loss that is never negative. It finds the function's straight pieces and its jumps, and integrates
 * each in closed form. A curved stretch is cut until the error is below a billionth of the amounts involved.
 */
export class Payoff implements Risk {
  readonly mean: number;
  private readonly pieces: Piece[] = [];

  constructor(
    private readonly of: Distribution,
    payoff: (loss: number) => number,
  ) {
    if (!knotsOf.has(of)) knotsOf.set(of, firstKnots(of));
    const knots = knotsOf.get(of)!;
    const floor = Math.max(Math.abs(payoff(0)), Math.abs(payoff(of.mean)), Math.abs(payoff(4 * of.mean)));
    let cuts = 0;
    const cut = (low: number, high: number, start: number, end: number): void => {
      // Amounts of the size of the loss may cancel, and their rounding is no bend.
      const allowed = TOLERANCE * Math.max(floor, Math.abs(start), Math.abs(end)) + 1e-13 * (high + of.mean);
      const off = Math.max(...PROBES.map((t) => Math.abs(payoff(low + t * (high - low)) - start - t * (end - start))));
      const isNarrow = high - low <= 1e-13 * high || high < 1e-30 * of.mean;
      if (off > allowed && isNarrow) return this.jump(low, high, end);
      if (off <= allowed || ++cuts > MAX_CUTS) return this.add(low, high, start, (end - start) / (high - low));
      const middle = (low + high) / 2;
      const value = payoff(middle);
      cut(low, middle, start, value);
      cut(middle, high, value, end);
    };
    this.pieces.push({ low: -1, high: 0, start: payoff(0), slope: 0, probability: 0 });
    for (let i = 1; i < knots.length; i++) cut(knots[i - 1]!, knots[i]!, payoff(knots[i - 1]!), payoff(knots[i]!));
    const last = knots.at(-1)!;
    this.add(last, Infinity, payoff(last), (payoff(2 * last) - payoff(last)) / last);
    for (const piece of this.pieces) piece.probability = of.between(0, piece.low, piece.high);
    this.mean = this.sum((piece) => this.integral(piece, 0, piece.low, piece.high));
  }

  get variance(): number {
    const { of, mean } = this;
    return this.sum(({ low, high, start, slope, probability }) => {
      const level = start - slope * low - mean;
      if (slope === 0) return level ** 2 * probability;
      const squares = slope ** 2 * of.between(2, low, high);
      return Math.max(0, level ** 2 * probability + 2 * level * slope * of.between(1, low, high) + squares);
    });
  }

  quantile(p: number): number {
    const beyond = this.of.quantile(1 - Math.min(p, 1 - p) / 2);
    const ends = this.pieces.flatMap(({ low, high, start, slope }) =>
      low < beyond ? [start, start + slope * (Math.min(high, 2 * beyond) - low)] : [],
    );
    const above = (level: number): number => this.sum((piece) => this.of.between(0, ...this.over(piece, level)));
    const least = ends.reduce((a, b) => Math.min(a, b));
    const most = ends.reduce((a, b) => Math.max(a, b));
    return firstWhere((level) => above(level) <= 1 - p + FUZZ, least, most);
  }

  excess(level: number): number {
    return Math.max(
      0,
      this.sum((piece) => this.integral(piece, level, ...this.over(piece, level))),
    );
  }

  /** Joins a piece to the last if it goes on in the same line. */
  private add(low: number, high: number, start: number, rawSlope: number): void {
    // Rounding can give a flat piece a tiny slope, which a heavy tail would turn into a large error.
    const slope = Math.abs(rawSlope) < 1e-11 ? 0 : rawSlope;
    const last = this.pieces.at(-1)!;
    if (Math.abs(last.slope - slope) <= 1e-11 * Math.abs(slope)) last.high = high;
    else this.pieces.push({ low, high, start, slope, probability: 0 });
  }

  private jump(low: number, high: number, level: number): void {
    this.pieces.push({ low, high, start: level, slope: 0, probability: 0 });
  }

  /** The stretch of a piece on which the payoff is above a level. */
  private over({ low, high, start, slope }: Piece, level: number): [number, number] {
    if (slope === 0) return start > level ? [low, high] : [low, low];
    const crossing = Math.min(high, Math.max(low, low + (level - start) / slope));
    return slope > 0 ? [crossing, high] : [low, crossing];
  }

  private integral({ low, start, slope }: Piece, level: number, from: number, to: number): number {
    if (from >= to) return 0;
    const probability = this.of.between(0, from, to);
    const fromSlope = slope === 0 ? 0 : slope * (this.of.between(1, from, to) - low * probability);
    return (start - level) * probability + fromSlope;
  }

  private sum(term: (piece: Piece) => number): number {
    return this.pieces.reduce((sum, piece) => sum + term(piece), 0);
  }
}
