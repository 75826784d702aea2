import { Ratio } from '#core';
import { refuseFile } from '#platform/tables';
import type { Roles } from './evidence.js';
import { type Amounts, Layout, type Values } from './layout.js';
import type { AmountColumn, Option } from './roles.js';

const MAX_LAYOUTS = 2048;
// A layout that fails on this many more rows than the best one is dropped, to save time.
const HOPELESS = 25;

/** One way of reading the amounts, with how well it has fitted the rows so far. */
export class Trial {
  readonly columns: number[];
  readonly layout: Layout;
  conflicts = 0;
  /** Rows where taking ALAE out of a total leaves less than nothing. */
  impossible = 0;
  /** Rows with paid above incurred, less the other rows with a payment. */
  overpaid = 0;
  /** Rows with a negative recovery, less those with a positive one. */
  negativeRecoveries = 0;
  recoveries = 0;
  private readonly sums = [Ratio.ZERO, Ratio.ZERO, Ratio.ZERO, Ratio.ZERO, Ratio.ZERO];

  constructor(
    readonly roles: Roles,
    readonly unlikely: number,
    tolerance: Ratio,
  ) {
    this.columns = [...roles.keys()];
    this.layout = new Layout([...roles.values()], tolerance);
  }

  /** Two layouts with the same outcome read the file alike. */
  get outcome(): string {
    return this.sums.join();
  }

  add(values: Values): void {
    const { paid, incurred, alaePaid, alaeIncurred, recovered, conflicts }: Amounts = this.layout.read(values);
    [paid, incurred, alaePaid, alaeIncurred, recovered].forEach((value, i) => {
      if (value) this.sums[i] = this.sums[i]!.plus(value);
    });
    if (conflicts) this.conflicts += 1;
    if ((paid?.sign === -1 || incurred?.sign === -1) && values.every((value) => value?.sign !== -1))
      this.impossible += 1;
    if (paid?.sign === 1 && incurred) this.overpaid += paid.compare(incurred) > 0 ? 1 : -1;
    this.negativeRecoveries -= recovered?.sign ?? 0;
    if (recovered?.sign) this.recoveries += 1;
  }
}

export function keepLeast(trials: Trial[], measure: (trial: Trial) => number, slack = 0): Trial[] {
  const measures = trials.map(measure);
  const least = Math.min(...measures);
  return trials.filter((_, i) => measures[i]! <= least + slack);
}

/** Every combination of the roles that the headings allow. */
export function trialsOf(columns: readonly AmountColumn[], tolerance: Ratio): Trial[] {
  const count = (some: readonly AmountColumn[]): number => some.reduce((all, { options }) => all * options.length, 1);
  const usable =
    count(columns) <= MAX_LAYOUTS
      ? columns
      : columns.map((column) => ({ ...column, options: column.options.filter(({ unlikely }) => !unlikely) }));
  if (count(usable) > MAX_LAYOUTS)
    throw refuseFile('Too many of its amount columns can be read in several ways. Say what they are with --map.');
  return usable
    .reduce<Option[][]>((sofar, { options }) => sofar.flatMap((some) => options.map((one) => [...some, one])), [[]])
    .map((options) => {
      const roles = new Map(options.map(({ role }, i) => [columns[i]!.index, role]));
      return new Trial(roles, options.filter(({ unlikely }) => unlikely).length, tolerance);
    });
}

/** Tries them on some rows. Returns those that are not hopeless. */
export function tryOn(
  all: Trial[],
  rows: number,
  amountAt: (row: number, column: number) => Ratio | undefined,
): Trial[] {
  let trials = all;
  for (let row = 0; row < rows; row++) {
    for (const trial of trials) trial.add(trial.columns.map((column) => amountAt(row, column)));
    if (row % 64 === 63) trials = keepLeast(trials, (trial) => trial.conflicts, HOPELESS);
  }
  return trials;
}

/** Those that fit best, one for each outcome. */
export function bestOf(all: Trial[]): Trial[] {
  let trials = keepLeast(all, (trial) => trial.conflicts);
  trials = keepLeast(trials, (trial) => trial.unlikely);
  trials = keepLeast(trials, (trial) => Number(trial.impossible > 0));
  trials = keepLeast(trials, (trial) => Number(trial.overpaid > 0));
  const isPositive = (trial: Trial): boolean => trial.negativeRecoveries < 0;
  const asWritten = trials.filter((trial) => isPositive(trial) && !trial.layout.roles.some((role) => role?.negated));
  if (asWritten.length > 0) trials = asWritten;
  return trials.filter((trial, i) => trials.findIndex(({ outcome }) => outcome === trial.outcome) === i);
}
