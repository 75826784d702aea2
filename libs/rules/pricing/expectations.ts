import { total } from '#core';
import { Discrete, type Distribution, Payoff, type Risk, shortfall } from '#rules/statistics';
import type { Losses, Plan } from './plan.js';

const STRIPS = 2000;

/** An amount that depends on the losses. It is linear in `gross`, and reads it only if it says so. */
export interface UncertainAmount {
  of: (losses: Losses) => number;
  readsGross?: boolean;
  /** Given if it depends on the dates of losses. */
  timed?: Plan['timing'];
  /** Given if it depends on the contract's own lines, which need not be linear in anything. */
  own?: Plan['own'];
}

export interface LossModelParts {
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

/** A loss model under one cover. It gives the mean and the risk of an amount, by the most exact method it has. */
export class Expectations {
  constructor(readonly parts: LossModelParts) {}

  mean(amount: UncertainAmount): number {
    const { meanLoss, counted, onlyScenarios, scenarios } = this.parts;
    if (onlyScenarios) return total(scenarios(), amount.of) / scenarios().length;
    // A simplified amount has an exact mean: it takes every loss at mid-term, and leaves out own lines that no formula
    // can follow. Only the difference from the real amount is simulated.
    const withoutOwnLines = this.samples(amount.own);
    const simplified = (gross: number, sum: number): number =>
      amount.of({
        gross,
        counted: sum,
        reinstated: amount.timed ? amount.timed.reinstated(sum) / 2 : undefined,
        withoutOwnLines,
      });
    const followsGross = amount.own?.readsGross && this.parts.whole;
    const exact = new Payoff(counted(), (sum) => simplified(followsGross ? sum : meanLoss, sum)).mean;
    if (!amount.timed && !withoutOwnLines) return exact;
    const rest = (losses: Losses): number =>
      losses.counted === 0 && !withoutOwnLines ? 0 : amount.of(losses) - simplified(losses.gross, losses.counted);
    return exact + total(scenarios(), rest) / scenarios().length;
  }

  shortfall(amount: UncertainAmount, risk: Risk, level: number): number {
    // With no variance, a sample lacks the rare outcomes that make up the tail. They are what its mean falls short by.
    const unseen =
      this.simulates(amount) && this.parts.tail?.infiniteVariance && this.growth(amount) > 0
        ? this.mean(amount) - risk.mean
        : 0;
    return Math.max(risk.quantile(level), shortfall(risk, level) + unseen / (1 - level));
  }

  risk(amount: UncertainAmount): Risk {
    if (this.simulates(amount)) return Discrete.of(this.parts.scenarios().map(amount.of));
    return new Payoff(this.parts.counted(), (sum) => amount.of({ gross: sum, counted: sum }));
  }

  variance(amount: UncertainAmount): number {
    return this.parts.tail?.infiniteVariance && this.growth(amount) !== 0 ? Infinity : this.risk(amount).variance;
  }

  /** The sure sum that is as good as the amount, by exponential utility. NaN if outcomes too rare to compute decide. */
  certaintyEquivalent(amount: UncertainAmount, aversion: number): number {
    if (this.parts.tail?.heavy && this.growth(amount) > 0) return Infinity;
    const risk = this.risk(amount);
    const sampled = this.simulates(amount);
    const { mean } = risk;
    const low = risk.quantile(1e-11);
    const high = risk.quantile(1 - 1e-11);
    const rare = risk.quantile(sampled ? 0.9999 : 1 - 1e-9);
    // With a the aversion, E[exp(a(X − mean))] = 1 + a² ∫ exp(a(x − mean)) s(x) dx, where s is the stop-loss beyond x, away
    // from the mean. The sum is scaled to its top end, so that it cannot overflow.
    let sum = 0;
    let fromRare = 0;
    for (const end of [low, high]) {
      for (let i = 0.5; i < STRIPS; i++) {
        const x = mean + (end - mean) * (i / STRIPS) ** 2;
        const weight = Math.exp(aversion * (x - high));
        const stopLoss = risk.excess(x) + Math.min(x - mean, 0);
        const term = (weight * stopLoss * Math.abs(end - mean) * 2 * i) / STRIPS ** 2;
        sum += term;
        if (x > rare) fromRare += term;
      }
    }
    if (this.parts.tail && fromRare > (sampled ? 0.25 : 0.001) * sum) return NaN;
    const power = Math.log(aversion ** 2 * Math.max(sum, 0)) + aversion * (high - mean);
    return mean + (power > 30 ? power : Math.log1p(Math.exp(power))) / aversion;
  }

  private samples(own: UncertainAmount['own']): boolean {
    return own !== undefined && (own.sampled || (own.readsGross && !this.parts.whole));
  }

  private simulates({ readsGross, timed, own }: UncertainAmount): boolean {
    return Boolean(this.parts.onlyScenarios || timed || (readsGross && !this.parts.whole) || this.samples(own));
  }

  /** The sign of what one more huge claim adds. */
  private growth(amount: UncertainAmount): number {
    const at = (gross: number): number =>
      amount.of({ gross, counted: this.parts.tail!.uncapped ? gross : this.parts.meanLoss });
    const change = (at(2e18) - at(1e18)) / 1e18;
    return Math.abs(change) < 1e-9 ? 0 : Math.sign(change);
  }
}
