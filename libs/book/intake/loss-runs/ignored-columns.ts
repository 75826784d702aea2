import { type Findings, quote } from '#core';
import { measuresIn } from '../columns/amount-headings.js';
import { mapped, samplesOf } from '../columns/column-names.js';
import { freeColumns } from '../columns/find-columns.js';
import { hints } from '../columns/hints.js';
import { describeRole, nameOfRole, type Role, ROLES } from '../columns/roles.js';
import { asking, type Doubt, type Proposal } from '../questions/ask.js';
import type { LossRun } from './loss-run.js';

type Run = Omit<LossRun, 'suspects'>;

/** An unknown column that would change the bill, should it turn out to hold amounts. */
export interface Suspect {
  index: number;
  holds: 'recovered' | 'expense' | 'paid';
}

/** Leaving a column out is a guess too, so one that looks as if it counts must be mapped or ignored by name. */
export function checkIgnored(run: Run, findings: Findings): Suspect[] {
  const { table, columns, layout, evidence } = run;
  const place = { file: table.name, row: table.headerRow };
  const has = (test: (role: Role) => boolean): boolean => layout.roles.some((role) => role && test(role));
  const suspects: Suspect[] = [];
  for (const index of freeColumns(table, columns)) {
    const heading = table.headings[index]!;
    const ask = (text: string, ...targets: string[]): void =>
      findings.fault(asking({ ...place, column: heading }, doubtOfColumn(run, index, text, targets)));
    const measures = measuresIn(heading);
    const ofPeriod = hints(heading, 'earlier', 'movement');
    if (columns.text.lossDate === undefined && hints(heading, 'lossDate')) ask('It may be the loss date.', 'lossDate');
    else if (columns.text.occurrence === undefined && hints(heading, 'grouping'))
      ask('It may join claims into one occurrence.', 'occurrence');
    else if (hints(heading, 'noAmount')) continue;
    else if (hints(heading, 'recovery') && mayAddToRecoveries(run, index)) suspects.push({ index, holds: 'recovered' });
    else if (
      hints(heading, 'expense') &&
      !has(({ measure, scope, part }) => scope === 'alae' && (ofPeriod || (measure === 'incurred' && !part)))
    )
      suspects.push({ index, holds: 'expense' });
    else if (measures.length === 0) continue;
    else if (layout.restsOnParts && !ofPeriod && evidence.unknown.includes(index) && !isTotalOfParts(run, index))
      ask('It may be a part of the losses, and no total shows whether.', measures[0]!);
    else {
      const isChecked = has(
        ({ measure, scope, part }) => scope !== 'alae' && (measure === 'reserve' || (measure === 'paid' && !part)),
      );
      if (measures.join() === 'paid' && layout.gives.paid && !isChecked && !ofPeriod)
        suspects.push({ index, holds: 'paid' });
      findings.warn('amount-ignored', 'A column that looks like an amount was ignored. Use --map if it counts.', {
        file: table.name,
        message: quote(heading),
      });
    }
  }
  return suspects;
}

/** Whether a column repeats what the parts add up to. */
function isTotalOfParts({ evidence, columns, layout }: Run, index: number): boolean {
  const reading = evidence.read(new Map(columns.amounts.map(({ index: column }, i) => [column, layout.roles[i]])));
  const own = evidence.figures.cents(index);
  return (['paid', 'incurred'] as const).some((name) => reading.cents(name).every((cents, row) => cents === own[row]));
}

/** A column cannot be a part of a total of recoveries that is smaller than itself. */
function mayAddToRecoveries({ table, columns, layout, evidence }: Run, index: number): boolean {
  const heading = table.headings[index]!;
  const roles = layout.roles.flatMap((role, i) =>
    role?.measure === 'recovered' ? [{ ...role, ...columns.amounts[i]! }] : [],
  );
  if (roles.length > 0 && hints(heading, 'earlier', 'movement')) return false;
  const total = roles.find(({ part }) => !part);
  if (!total) return true;
  if (measuresIn(heading).length > 1 || hints(heading, 'cession', 'deductible', 'forecast')) return false;
  if (/\b(?:net|gross|before|after|less|excl\w*|incl\w*)\b/i.test(heading)) return false;
  if (/total|expect|anticipat|estimat|potential|pending/i.test(heading + total.heading)) return false;
  const size = (cents: bigint): bigint => (cents < 0n ? -cents : cents);
  const totals = evidence.figures.cents(total.index);
  return evidence.figures.cents(index).some((cents, row) => size(cents) > size(totals[row]!));
}

export function doubtOfSuspect(run: Run, { index, holds }: Suspect): Doubt {
  const heading = run.table.headings[index]!;
  if (holds === 'paid')
    return doubtOfColumn(run, index, 'It may be a part of what was paid, and no total shows whether.', ['paid']);
  if (holds === 'expense') {
    const [measure] = measuresIn(heading);
    const target = { reserve: 'alaeReserve', incurred: 'alaeIncurred' }[measure as string] ?? 'alaePaid';
    return doubtOfColumn(run, index, 'It may hold expense, which would change the bill.', [target]);
  }
  const signs = run.evidence.figures.amounts(index).map((amount) => amount?.sign ?? 0);
  const target = signs.reduce((sum, sign) => sum + sign, 0) < 0 ? 'negativeRecovered' : 'recovered';
  const doubt = doubtOfColumn(run, index, 'It may hold recoveries, which would change the bill.', [target]);
  // What a reinsurer or the insured pays back is seldom meant to count.
  return hints(heading, 'cession', 'deductible') ? { ...doubt, proposals: doubt.proposals.toReversed() } : doubt;
}

/** Maps a column so that it adds to those that already give the same amount. */
export function addedAs({ table, columns, layout }: Run, index: number, target: string): Proposal {
  const wanted = ROLES[target];
  const fellows = layout.roles.flatMap((role, i) =>
    wanted && role?.measure === wanted.measure && role.scope === wanted.scope && !role.part
      ? [[columns.amounts[i]!.index, nameOfRole(role)] as const]
      : [],
  );
  const label = `${quote(table.headings[index]!)} is ${wanted ? '' : 'the '}${describeRole(target)}`;
  return mapped(table, label, [index, target], ...(fellows.length === 1 ? fellows : []));
}

function doubtOfColumn(run: Run, index: number, text: string, targets: string[]): Doubt {
  const { table, evidence } = run;
  const proposals = [
    ...targets.map((target) => addedAs(run, index, target)),
    mapped(table, 'It does not count', [index, 'ignore']),
  ];
  return { text, proposals, samples: samplesOf(table, [index], evidence.figures.texts) };
}
