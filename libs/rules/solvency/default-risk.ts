import { groupBy, total } from '#core';

export interface SingleName {
  probability: number;
  lossGivenDefault: number;
}

/** `collateralFactor` is 1 where the collateral is out of reach of the reinsurer's other creditors, and else 0.5. */
export function reinsurerLoss({
  recoverables = 0,
  riskMitigation = 0,
  collateral = 0,
  collateralFactor = 0.5,
}): number {
  return Math.max(0, 0.5 * (recoverables + 0.5 * riskMitigation) - collateralFactor * collateral);
}

export function typeOneCharge(names: readonly SingleName[]): number {
  const classes = [...groupBy(names, ({ probability }) => probability)]
    .filter(([p]) => p > 0)
    .map(([p, alike]) => ({ p, loss: total(alike, (name) => name.lossGivenDefault) }));
  const between = total(classes, (j) =>
    total(classes, (k) => ((j.p * (1 - j.p) * k.p * (1 - k.p)) / (1.25 * (j.p + k.p) - j.p * k.p)) * j.loss * k.loss),
  );
  const within = total(
    names,
    ({ probability: p, lossGivenDefault }) => ((1.5 * p * (1 - p)) / (2.5 - p)) * lossGivenDefault ** 2,
  );
  const sigma = Math.sqrt(between + within);
  const totalLoss = total(names, (name) => name.lossGivenDefault);
  if (sigma <= 0.07 * totalLoss) return 3 * sigma;
  if (sigma <= 0.2 * totalLoss) return 5 * sigma;
  return totalLoss;
}
