import { Ratio } from './ratio.js';

const DECIMALS = 4;

/** A rate for people to read. One that had to be rounded is marked. */
export function percentOf(rate: Ratio | string): string {
  const percent = Ratio.of(rate).times(100n);
  const shown = percent.toDecimals(DECIMALS);
  return `${shown.compare(percent) === 0 ? '' : '≈'}${shown.toString()}%`;
}
