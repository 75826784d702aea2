import { total } from '#core';
import { Discrete, type Distribution, Payoff, type Risk, shortfall } from '#rules/statistics';
import type { Losses, Plan } from './plan.js';

const STRIPS = 2000;

/** An amount that depends on the losses. It is straight in `gross`, and reads it only if it says so. */
export interface Line {
  of: (losses: Losses) => number;
  readsGross?: boolean;
  /** Given if it depends on the dates of losses. */
  timed?: Plan['timing'];
  /** Given if it depends on the contract's own lines, which need not be straight in anything. */
  own?: Plan['own'];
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
    if (onlyScenarios) return total(scenarios(), line.of) / scenarios().length;
    // With every loss at mid-term, and without lines that no formula can follow, it is exact. Only the rest is simulated.
    const withoutOwnLines = this.samples(line.own);
    const simplified = (gross: number, sum: number): number =>
      line.of({
        gross,
        counted: sum,
        reinstated: line.timed ? line.timed.reinstated(sum) / 2 : undefined,
        withoutOwnLines,
      });
    const followsGross = line.own?.readsGross && this.parts.whole;
    const exact = new Payoff(counted(), (sum) => simplified(followsGross ? sum : meanLoss, sum)).mean;
    if (!line.timed && !withoutOwnLines) return exact;
    const rest = (losses: Losses): number =>
      losses.counted === 0 && !withoutOwnLines ? 0 : line.of(losses) - simplified(losses.gross, losses.counted);
    return exact + total(scenarios(), rest) / scenarios().length;
  }

  shortfall(line: Line, risk: Risk, level: number): number {
    // With no variance, a sample lacks the rare outcomes that make up the tail. They are what its mean falls short by.
    const unseen =
      this.simulates(line) && this.parts.tail?.infiniteVariance && this.growth(line) > 0
        ? this.mean(line) - risk.mean
        : 0;
    return Math.max(risk.quantile(level), shortfall(risk, level) + unseen / (1 - level));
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
    const [risk, sampled] = [this.risk(line), this.simulates(line)];
    const { mean } = risk;
    const [low, high, rare] = [1e-11, 1 - 1e-11, sampled ? 0.9999 : 1 - 1e-9].map((level) => risk.quantile(level)) as [
      number,
      number,
      number,
    ];
    // With a the aversion, E[exp(a(X − mean))] = 1 + a² ∫ exp(a(x − mean)) s(x) dx, where s is the stop-loss beyond x, away
    // from the mean. The sum is scaled to its top end, so that it cannot overflow.
    let [sum, fromRare] = [0, 0];
    for (const end of [low, high]) {
      for (let i = 0.5; i < STRIPS; i++) {
        const x = mean + (end - mean) * (i / STRIPS) ** 2;
        const term =
          (Math.exp(aversion * (x - high)) * (risk.excess(x) + Math.min(x - mean, 0)) * Math.abs(end - mean) * 2 * i) /
          STRIPS ** 2;
        sum += term;
        if (x > rare) fromRare += term;
      }
    }
    if (this.parts.tail && fromRare > (sampled ? 0.25 : 0.001) * sum) return NaN;
    const power = Math.log(aversion ** 2 * Math.max(sum, 0)) + aversion * (high - mean);
    return mean + (power > 30 ? power : Math.log1p(Math.exp(power))) / aversion;
  }

  private samples(own: Line['own']): boolean {
    return own !== undefined && (own.sampled || (own.readsGross && !this.parts.whole));
  }

  private simulates({ readsGross, timed, own }: Line): boolean {
    return Boolean(this.parts.onlyScenarios || timed || (readsGross && !this.parts.whole) || this.samples(own));
  }

  /** The sign of what one more huge claim adds. */
  private growth(line: Line): number {
    const at = (gross: number): number =>
      line.of({ gross, counted: this.parts.tail!.uncapped ? gross : this.parts.meanLoss });
    const change = (at(2e18) - at(1e18)) / 1e18;
    return Math.abs(change) < 1e-9 ? 0 : Math.sign(change);
  }
}
