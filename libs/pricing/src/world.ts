import { Discrete, type Distribution, Payoff, type Risk } from '#statistics';
import type { Losses } from './plan.js';

/** An amount that depends on the losses. It is straight in `gross`, and reads it only if it says so. */
export interface Line {
  of: (losses: Losses) => number;
  readsGross?: boolean;
  /** Whether it depends on the dates of losses. */
  timed?: boolean;
}

export interface WorldParts {
  meanLoss: number;
  /** Whether what counts is the whole loss. */
  whole: boolean;
  gross: () => Distribution;
  counted: () => Distribution;
  /** Equally likely outcomes, for what no single distribution can tell. */
  scenarios: () => Losses[];
  /** Whether every figure is to come from the scenarios. */
  onlyScenarios?: boolean;
  /** What the model knows of its own tail, and a finite sample does not. */
  tail?: { heavy: boolean; infiniteVariance: boolean; uncapped: boolean };
}

/** A loss model under one cover. It takes each amount by the most exact way that it has. */
export class World {
  constructor(readonly parts: WorldParts) {}

  mean(line: Line): number {
    const { meanLoss, counted, onlyScenarios, scenarios } = this.parts;
    if (!line.timed && !onlyScenarios)
      return new Payoff(counted(), (sum) => line.of({ gross: meanLoss, counted: sum })).mean;
    return scenarios().reduce((sum, losses) => sum + line.of(losses), 0) / scenarios().length;
  }

  risk(line: Line): Risk {
    if (this.simulates(line)) return Discrete.of(this.parts.scenarios().map(line.of));
    return new Payoff(this.parts.counted(), (sum) => line.of({ gross: sum, counted: sum }));
  }

  variance(line: Line): number {
    return this.parts.tail?.infiniteVariance && this.growth(line) !== 0 ? Infinity : this.risk(line).variance;
  }

  /** The sure amount that exponential utility takes as equal to the line. NaN if outcomes too rare to compute decide it. */
  certaintyEquivalent(line: Line, aversion: number): number {
    if (this.parts.tail?.heavy && this.growth(line) > 0) return Infinity;
    const risk = this.risk(line);
    // E[exp(aX)] = exp(a·low) + ∫ a·exp(ax) P(X > x) dx, with P(X > x) averaged over each strip by the stop-loss.
    const sampled = this.simulates(line);
    const [low, high] = [risk.quantile(1e-11), risk.quantile(1 - 1e-11)];
    const rare = risk.quantile(sampled ? 1 - 10 / Math.max(this.parts.scenarios().length, 10_000) : 1 - 1e-9);
    const strips = Math.min(20_000, Math.max(500, Math.ceil(200 * aversion * (high - low))));
    const width = (high - low) / strips;
    let [sum, fromRare, excess] = [Math.exp(aversion * (low - high)), 0, risk.excess(low)];
    for (let i = 1; i <= strips && width > 0; i++) {
      const next = risk.excess(low + i * width);
      const term =
        ((excess - next) / width) * Math.exp(aversion * (i - strips) * width) * -Math.expm1(-aversion * width);
      sum += term;
      if (low + (i - 1) * width >= rare) fromRare += term;
      excess = next;
    }
    return fromRare > 0.001 * sum && this.parts.tail ? NaN : high + Math.log(sum) / aversion;
  }

  private simulates({ readsGross, timed }: Line): boolean {
    return Boolean(this.parts.onlyScenarios || timed || (readsGross && !this.parts.whole));
  }

  /** The sign of what one more huge claim adds. */
  private growth(line: Line): number {
    const at = (gross: number): number =>
      line.of({ gross, counted: this.parts.tail!.uncapped ? gross : this.parts.meanLoss });
    const change = (at(2e18) - at(1e18)) / 1e18;
    return Math.abs(change) < 1e-9 ? 0 : Math.sign(change);
  }
}
