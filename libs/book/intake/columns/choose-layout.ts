import { quote } from '#core';
import { type Asked, asking, type Proposal } from '../questions/ask.js';
import { mapped, samplesOf } from './column-names.js';
import type { Evidence, Roles } from './evidence.js';
import { explainGaps } from './explain-gaps.js';
import type { Figures } from './figures.js';
import { describeRole, nameOfRole, type Role } from './roles.js';
import { minus } from './sums.js';
import { bestOf, keepLeast, Trial, trialsOf, tryOn } from './trials.js';

const MAX_EXPLAINED = 64;
const MAX_RIVALS = 6;

export interface Choice {
  roles: Roles;
  /** Set when the figures leave it open. */
  question?: Asked;
}

function tryOnSample(trials: Trial[], figures: Figures): Trial[] {
  return tryOn(trials, figures.rows.length, (row, column) => figures.amounts(column)[row]);
}

/**
 * Decides what the amount columns hold. Where a heading allows several readings, each is tried, and the one that ties is
 * taken. If more than one ties and they differ, the user must say. `whole` gives every claim, in parts.
 */
export async function chooseLayout(evidence: Evidence, whole: () => AsyncIterable<Figures>): Promise<Choice> {
  const { columns, figures, tolerance } = evidence;
  const all = trialsOf(columns.amounts, tolerance);
  let best = bestOf(tryOnSample(all, figures));
  const [first] = best as [Trial];
  if (evidence.unread.length > 0 && (first.conflicts > 0 || first.unlikely > 0)) {
    const explained = withUnknownColumns(all, evidence);
    const isBetter = explained.length > 0 && (first.conflicts > 0 || explained[0]!.unlikely < first.unlikely);
    if (isBetter) best = explained;
  }
  if (best.length > 1 && best[0]!.conflicts === 0) best = supported(best, evidence);
  if (best.length > 1 && !figures.isWhole) {
    let trials = best.map(({ roles, unlikely }) => new Trial(roles, unlikely, tolerance));
    for await (const part of whole()) {
      trials = tryOnSample(trials, part);
      if (trials.length === 1) break;
    }
    best = bestOf(trials);
  }

  const [{ roles, conflicts }] = best as [Trial];
  // Rows that do not tie are refused one by one, which says more than a doubt about the columns.
  if (best.length === 1 || conflicts > 0) return { roles };
  // Recoveries to date are not negative on every row, so that reading is not offered.
  const possible = keepLeast(best, (trial) =>
    Number(trial.recoveries > 0 && trial.negativeRecoveries === trial.recoveries),
  );
  const offered = possible.toSorted((a, b) => a.negativeRecoveries - b.negativeRecoveries).slice(0, MAX_RIVALS);
  return { roles: offered[0]!.roles, question: askBetween(offered, best, evidence) };
}

function withUnknownColumns(all: Trial[], evidence: Evidence): Trial[] {
  const { tolerance } = evidence;
  const failing = all.filter(({ conflicts }) => conflicts > 0).sort((a, b) => a.unlikely - b.unlikely);
  const mended = failing
    .slice(0, MAX_EXPLAINED)
    .flatMap(({ roles, unlikely }) =>
      explainGaps(evidence.read(roles), evidence).map((reading) => new Trial(reading.roles, unlikely, tolerance)),
    );
  if (mended.length === 0) return [];
  const count = ({ layout }: Trial, test: (role: Role | undefined) => boolean): number =>
    layout.roles.filter(test).length;
  // The simplest account sets the fewest columns aside, and takes in the fewest.
  const kept = keepLeast(tryOnSample(mended, evidence.figures), (trial) => count(trial, (role) => !role));
  return bestOf(keepLeast(kept, (trial) => trial.columns.length));
}

/** Those of several readings that the closed claims, or the sums of unknown columns, bear out. */
function supported(rivals: Trial[], evidence: Evidence): Trial[] {
  const support = (trial: Trial): number => {
    const reading = evidence.read(trial.roles);
    const paid = reading.cents('paid');
    const incurred = reading.cents('incurred');
    const { gives } = reading.layout;
    const reserve = minus(incurred, paid);
    const paying = evidence.closed.filter((row) => paid[row] !== 0n);
    const settles = gives.paid && gives.incurred && paying.length > 0 && paying.every((row) => reserve[row] === 0n);
    const sums = [paid, incurred].map((figure) => {
      if (evidence.confirm(figure)) return 2;
      return (evidence.explain(figure)?.length ?? 0) > 1 ? 1 : 0;
    });
    return Number(settles) * 2 + sums[0]! + sums[1]!;
  };
  return keepLeast(rivals, (trial) => -support(trial));
}

/** What to map so that a file is read with these roles, where they are in doubt. */
export function proposalFor(roles: Roles, doubted: readonly number[], { table }: Evidence, label?: string): Proposal {
  const nameOf = (column: number): string => nameOfRole(roles.get(column));
  const targets = new Map(doubted.map((column) => [column, nameOf(column)]));
  for (const [column, name] of [...targets]) {
    const fellows = [...roles.keys()].filter(
      (other) => other !== column && nameOf(other) === name && name !== 'ignore',
    );
    // Columns that are mapped to one amount add up, so the parts of a total must not be.
    const isPart = roles.get(column)?.part;
    for (const other of fellows) {
      if (isPart && roles.get(other)!.part) targets.set(other, name);
      else if (!isPart && targets.get(column) === name && targets.has(other)) targets.set(other, 'ignore');
    }
  }
  const said = doubted.map((column) => `${quote(table.headings[column]!)} is ${describeRole(nameOf(column))}`);
  return mapped(table, label ?? said.join('; '), ...targets);
}

function askBetween(offered: Trial[], rivals: Trial[], evidence: Evidence): Asked {
  const { table, figures } = evidence;
  const describe = (role: Role | undefined): string => `${nameOfRole(role)} ${role?.part === true}`;
  const doubted = [...new Set(rivals.flatMap(({ columns }) => columns))].filter(
    (column) => new Set(rivals.map(({ roles }) => describe(roles.get(column)))).size > 1,
  );
  const names = doubted.map((column) => quote(evidence.heading(column))).join(' and ');
  const proposals = offered.map(({ roles }) => proposalFor(roles, doubted, evidence));
  if (proposals.length === 1) proposals.push(proposalFor(new Map(), doubted, evidence));
  return asking(
    { file: table.name, row: table.headerRow },
    {
      text: `The figures do not show what ${names} holds, and a wrong guess would count an amount twice or not at all.`,
      proposals,
      samples: samplesOf(table, doubted, figures.texts),
      otherwise: 'Say what each is with --map.',
    },
  );
}
