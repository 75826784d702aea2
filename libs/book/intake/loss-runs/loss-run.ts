import { type Day, decimalText, type Findings, grouped, quote, type Ratio } from '#core';
import { BadCell, type InspectedFile, refuseFile, type Table, Undecided } from '#platform/tables';
import { chooseLayout } from '../columns/choose-layout.js';
import type { Mapping } from '../columns/column-names.js';
import { doubtsAbout } from '../columns/doubts/doubts-about.js';
import type { Doubted } from '../columns/doubts/doubts.js';
import { Evidence } from '../columns/evidence.js';
import { findColumns } from '../columns/find-columns.js';
import type { Layout } from '../columns/layout.js';
import { describeRole, nameOfRole } from '../columns/roles.js';
import { stopToAsk } from '../questions/ask.js';
import { doubtOf } from './cell-reader.js';
import { checkIgnored, type Suspect } from './ignored-columns.js';
import { askAboutScale, openCells, type Opening, settled } from './opening.js';
import type { LossRunOptions } from './read-options.js';
import { allClaims, sampleClaims } from './sample-claims.js';
import { policyInTitle, valuationInTitle } from './titles.js';

/** A loss run whose header has been understood. */
export interface LossRun extends Opening {
  file: InspectedFile;
  /** Its roles are those of `columns.amounts`. */
  layout: Layout;
  evidence: Evidence;
  /** The date that the title or the user gives for the whole file. */
  valuation?: Day;
  /** Without a policy column: the policy that the title or the user gives. */
  policy?: string;
  suspects: Suspect[];
  /** They are asked once a row goes to a contract whose bill they would change. */
  doubts: Doubted[];
}

export function showAmount(amount: Ratio): string {
  return grouped(decimalText(amount.scaled(3), 3).replace(/0$/, ''));
}

export async function openLossRun(
  file: InspectedFile,
  table: Table,
  { options, mapping }: { options: LossRunOptions; mapping: Mapping },
  findings: Findings,
): Promise<LossRun> {
  const [titled, another] = new Set(table.titles.map(policyInTitle).filter(Boolean));
  const statedPolicy = options.policy ?? (another ? undefined : titled);
  const columns = findColumns(table, mapping, {
    rows: options.rows,
    policy: statedPolicy,
    valuation: options.valuation ?? table.titles.map(valuationInTitle).find(Boolean),
  });
  const opening = openCells(table, columns, options);
  const aboutScale = [...table.titles, ...columns.amounts.map(({ heading }) => heading)]
    .map((text) => askAboutScale(opening, text))
    .find(Boolean);
  if (aboutScale) findings.fault(aboutScale);
  const valuation = await statedValuation(opening, options.valuation);
  const { layout, evidence, doubts } = await readLayout(opening, findings);
  if (options.policy !== undefined && columns.text.policy !== undefined)
    throw refuseFile('It has a policy column. Leave --policy out.');
  const policy = columns.text.policy === undefined ? statedPolicy : undefined;
  const run = { ...opening, file, layout, evidence, doubts, policy, valuation };
  // A doubt says more of a column than a suspicion does.
  const isDoubted = (index: number): boolean => doubts.some(({ asked }) => asked.column === table.headings[index]);
  return { ...run, suspects: checkIgnored(run, findings).filter(({ index }) => !isDoubted(index)) };
}

/** Decides what the amounts are. Unknown columns that the sums account for join `columns.amounts`. */
async function readLayout(
  opening: Opening,
  findings: Findings,
): Promise<Pick<LossRun, 'layout' | 'evidence' | 'doubts'>> {
  const { table, columns, options, scale } = opening;
  const evidence = new Evidence(table, { ...columns }, await sampleClaims(opening), scale);
  const { roles, question } = await chooseLayout(evidence, () => allClaims(opening));
  const reading = evidence.read(roles);
  // A movement says nothing of how a claim stands.
  const doubts = question || options.rows === 'transactions' ? [] : doubtsAbout(reading, evidence);
  if (question) findings.fault(question);

  const known = columns.amounts;
  columns.amounts = [...roles].map(([index, role]) => ({
    index,
    heading: table.headings[index]!,
    options: [{ role }],
  }));
  for (const { index, heading } of columns.amounts.slice(known.length)) {
    findings.warn('column-by-sums', 'A column with an unknown heading was read as the sums on every row show.', {
      file: table.name,
      message: `${quote(heading)} is ${describeRole(nameOfRole(roles.get(index)))}`,
    });
  }
  return { layout: reading.layout, evidence, doubts };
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
      if (given) continue;
      if (error instanceof Undecided) throw stopToAsk({}, doubtOf(error));
      throw refuseFile(`The valuation date in its title cannot be read. ${error.message}`);
    }
  }
  if (!stated) throw refuseFile('It does not say on which day it is valued. Give --valuation YYYY-MM-DD.');
  return stated;
}
