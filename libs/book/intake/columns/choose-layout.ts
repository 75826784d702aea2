import { quote, Ratio } from '#core';
import { refuseFile } from '#platform/tables';
import { type Amounts, Layout, type Values } from './layout.js';
import { type AmountColumn, nameOfRole, type Option } from './roles.js';

const MAX_LAYOUTS = 2048;
// A layout that fails on this many more rows than the best one is dropped, to save time.
const HOPELESS = 25;

class Trial {
  readonly layout: Layout;
  readonly unlikely: number;
  conflicts = 0;
  /** Rows where taking ALAE out of a total leaves less than nothing. */
  impossible = 0;
  /** Rows with paid above incurred, less the other rows with a payment. */
  overpaid = 0;
  /** Rows with a negative recovery, less those with a positive one. */
  negativeRecoveries = 0;
  private readonly sums = [Ratio.ZERO, Ratio.ZERO, Ratio.ZERO, Ratio.ZERO, Ratio.ZERO];

  constructor(readonly options: Option[]) {
    this.layout = new Layout(options.map(({ role }) => role));
    this.unlikely = options.filter(({ unlikely }) => unlikely).length;
  }

  /** Two layouts with the same outcome read the file alike. */
  get outcome(): string {
    return this.sums.join();
  }

  add(values: Values): void {
    const { paid, incurred, alaePaid, alaeIncurred, recovered, conflict }: Amounts = this.layout.read(values);
    [paid, incurred, alaePaid, alaeIncurred, recovered].forEach((value, i) => {
      if (value) this.sums[i] = this.sums[i]!.plus(value);
    });
    if (conflict) this.conflicts += 1;
    if ((paid?.sign === -1 || incurred?.sign === -1) && values.every((value) => value?.sign !== -1))
      this.impossible += 1;
    if (paid?.sign === 1 && incurred) this.overpaid += paid.compare(incurred) > 0 ? 1 : -1;
    this.negativeRecoveries -= recovered?.sign ?? 0;
  }
}

function keepLeast(trials: Trial[], measure: (trial: Trial) => number, slack = 0): Trial[] {
  const least = Math.min(...trials.map(measure));
  return trials.filter((trial) => measure(trial) <= least + slack);
}

/**
 * Decides what the amount columns hold. Where a heading allows several readings, each is tried on the whole file,
 * and the one that ties is taken. If more than one ties and they differ, the user must say.
 */
export async function chooseLayout(columns: AmountColumn[], rows: () => AsyncIterable<Values[]>): Promise<Layout> {
  if (columns.reduce((count, { options }) => count * options.length, 1) > MAX_LAYOUTS) {
    throw refuseFile('Too many of its amount columns can be read in several ways. Say what they are with --map.');
  }
  let trials = columns
    .reduce<Option[][]>((sofar, { options }) => sofar.flatMap((some) => options.map((one) => [...some, one])), [[]])
    .map((options) => new Trial(options));
  if (trials.length === 1) return trials[0]!.layout;

  for await (const batch of rows()) {
    for (const [i, values] of batch.entries()) {
      for (const trial of trials) trial.add(values);
      if (i % 64 === 63) trials = keepLeast(trials, (trial) => trial.conflicts, HOPELESS);
    }
    if (trials.length === 1) break;
  }
  trials = keepLeast(trials, (trial) => trial.conflicts);
  const tied = trials[0]!.conflicts === 0;
  trials = keepLeast(trials, (trial) => trial.unlikely);
  trials = keepLeast(trials, (trial) => Number(trial.impossible > 0));
  trials = keepLeast(trials, (trial) => Number(trial.overpaid > 0));
  // Mostly negative recoveries settle nothing: they may be reversals, or a sign convention.
  const positive = trials.filter((t) => t.negativeRecoveries < 0 && !t.layout.roles.some((role) => role?.negated));
  if (positive.length > 0) trials = positive;

  const [best] = trials as [Trial];
  const rival = trials.find((trial) => trial.outcome !== best.outcome);
  // Rows that do not tie are refused one by one, which says more than a doubt about the columns.
  if (!rival || !tied) return best.layout;
  throw refuseFile(doubtBetween(columns, best, rival));
}

function doubtBetween(columns: AmountColumn[], ...trials: [Trial, Trial]): string {
  const roleOf = (trial: Trial, i: number): string => nameOfRole(trial.layout.roles[i]);
  const differing = columns.flatMap((_, i) => (trials[0].options[i] !== trials[1].options[i] ? [i] : []));
  const flags = trials.map((trial) =>
    differing.map((i) => `--map "${columns[i]!.heading}=${roleOf(trial, i)}"`).join(' '),
  );
  const names = differing.map((i) => quote(columns[i]!.heading)).join(' and ');
  const cure = flags[0] === flags[1] ? `${flags[0]} and map the columns beside it` : flags.join(', or ');
  return `The figures do not show what ${names} holds, and a wrong guess would count an amount twice or not at all. Give ${cure}.`;
}
