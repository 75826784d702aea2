import { type Day, decimalText, type Findings, grouped, quote, type Ratio } from '#core';
import {
  BadCell,
  type Cell,
  Habits,
  type InspectedFile,
  openTable,
  refuseFile,
  type Table,
  Undecided,
} from '#platform/tables';
import { chooseLayout } from '../columns/choose-layout.js';
import { type Columns, findColumns, headingScore, listsClaims } from '../columns/find-columns.js';
import type { Layout, Values } from '../columns/layout.js';
import { readNumber } from '../read-number.js';
import { checkIgnored, type Suspect } from './ignored-columns.js';
import type { LossRunOptions } from './read-options.js';
import { rowClassifier, type RowKind } from './row-kinds.js';
import { isInThousands, policyInTitle, valuationInTitle } from './titles.js';

/** A loss run whose header has been understood. */
export interface LossRun {
  file: InspectedFile;
  table: Table;
  columns: Columns;
  layout: Layout;
  habits: Habits;
  classify: (cells: Cell[]) => RowKind;
  /** The date that the title or the user gives for the whole file. */
  valuation?: Day;
  /** Without a policy column: the policy that the title or the user gives. */
  policy?: string;
  suspects: Suspect[];
  /** Settles the decimal mark and the day-month order, also by `more` columns of numbers. False when that has been tried. */
  survey: (more?: readonly number[]) => Promise<boolean>;
}

export function showAmount(amount: Ratio): string {
  return grouped(decimalText(amount.scaled(3), 3).replace(/0$/, ''));
}

export async function openLossRun(
  file: InspectedFile,
  options: LossRunOptions,
  mapping: Map<string, string>,
  findings: Findings,
): Promise<LossRun> {
  const table = await openTable(file, options, {
    score: (cells) => headingScore(cells, mapping),
    fits: (headings) => listsClaims(headings, mapping),
  });
  const scaled = table.titles.find(isInThousands);
  if (scaled) throw refuseFile(`Its title, ${quote(scaled)}, says that amounts are not in units. Export them in full.`);
  const columns = findColumns(table, mapping);
  const habits = new Habits(table, options);
  const classify = rowClassifier(table, columns);
  const { lossDate, valuation, policyEffective } = columns.text;
  const dateColumns = [lossDate, valuation, policyEffective].filter((column) => column !== undefined);
  const survey = (more: readonly number[] = []): Promise<boolean> =>
    habits.survey((cells, attempt) => {
      if (['note', 'header', 'blank'].includes(classify(cells))) return;
      if (!habits.decimal.chosen) for (const { index } of columns.amounts) attempt(() => habits.amount(cells[index]));
      if (!habits.decimal.chosen) for (const index of more) attempt(() => readNumber(cells[index] ?? '', habits));
      if (!habits.dates.chosen) for (const index of dateColumns) attempt(() => habits.day(cells[index]));
    });

  const run = { file, table, columns, habits, classify, survey };
  const stated = await statedValuation(run, options.valuation);
  const layout = await chooseLayout(columns.amounts, () => amountsOf(run));
  const suspects = checkIgnored(file.name, table, columns, layout, findings);
  if (options.policy !== undefined && columns.text.policy !== undefined)
    throw refuseFile('It has a policy column. Leave --policy out.');
  const [titled, another] = new Set(table.titles.map(policyInTitle).filter(Boolean));
  const policy = columns.text.policy === undefined ? (options.policy ?? (another ? undefined : titled)) : undefined;
  return { ...run, layout, suspects, policy, valuation: stated };
}

type Opening = Omit<LossRun, 'layout' | 'suspects'>;

async function settled<T>({ survey }: Opening, read: () => T): Promise<T> {
  try {
    return read();
  } catch (error) {
    if (error instanceof Undecided && (await survey())) return read();
    throw error;
  }
}

async function statedValuation(run: Opening, given: Day | undefined): Promise<Day | undefined> {
  const { table, columns, habits } = run;
  if (columns.text.valuation !== undefined) return given;
  let stated = given;
  for (const text of table.titles.map(valuationInTitle).filter((each) => each !== undefined)) {
    try {
      const day = await settled(run, () => habits.day(text));
      if (stated && day !== stated) {
        throw refuseFile(
          `Its title says that it is valued on ${day}, not ${stated}. Correct the title or --valuation.`,
        );
      }
      stated = day;
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
      if (!given) throw refuseFile(`The valuation date in its title cannot be read. ${error.message}`);
    }
  }
  if (!stated) throw refuseFile('It does not say on which day it is valued. Give --valuation YYYY-MM-DD.');
  return stated;
}

/** The amounts of the claims that can be read. The others are reported when the file is read for good. */
async function* amountsOf(run: Opening): AsyncGenerator<Values[]> {
  for await (const { rows } of run.table.body()) {
    const batch: Values[] = [];
    for (const cells of rows.filter((each) => run.classify(each) === 'claim')) {
      try {
        batch.push(await settled(run, () => run.columns.amounts.map(({ index }) => run.habits.amount(cells[index]))));
      } catch (error) {
        if (!(error instanceof BadCell)) throw error;
      }
    }
    yield batch;
  }
}
