import { type Snapshot, type SnapshotHead, snapshotTables as tables } from '#oversight/capital';
import type { Backtest, Comparison } from '#rules/forecast';
import { grouped, plural, titleOf } from '#core';
import { figure, section, table } from '#platform/terminal';
import { showFormula } from './formula.js';

const MOST_ROWS = 15;
const NAMES: Record<string, string> = { var995: 'VaR 99.5%', es995: 'ES 99.5%', scr: 'SCR' };
const whole = (...values: (number | undefined)[]): string[] => values.map((value) => figure(value, 0));

function firstOf(headings: string[], rows: (string | number)[][]): string[] {
  return [
    ...table(headings, rows.slice(0, MOST_ROWS)),
    ...(rows.length > MOST_ROWS ? [`... and ${rows.length - MOST_ROWS} more. --json has them all.`] : []),
  ];
}

function shown(of: tables.Table, most?: 'first'): string[] {
  if (of.rows.length === 0) return [];
  const headings = of.headings.map((heading, i) => (tables.isNumeric(of, i) ? `${heading}#` : heading));
  const rows = of.rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' ? cell : grouped(tables.textIn(cell)))),
  );
  return section(of.title, (most ? firstOf : table)(headings, rows));
}

const showNotCovered = (notCovered: Snapshot['notCovered']): string[] =>
  shown(tables.notCoveredTable({ notCovered }), 'first');

export function showSnapshot(snapshot: Snapshot): string[] {
  const { number, valuation, currency, covered, complete, totals, riskAdjusted } = snapshot;
  const heading = `Snapshot ${number} at ${valuation}${currency ? `, in ${currency}` : ''}: ${plural(covered, 'contract')} covered. It is ${complete ? '' : 'not '}complete.${snapshot.withdrawn ? ` It was withdrawn: ${snapshot.withdrawn}` : ''}`;
  if (covered === 0)
    return [
      heading,
      ...showNotCovered(snapshot.notCovered),
      '',
      'State what to assume with retro import assumptions. See docs/capital.md.',
    ];
  return [
    heading,
    ...section(
      'The book',
      table(
        ['', '$'],
        [
          ...Object.entries(totals).map(([name, value]) => [titleOf(name), ...whole(value)]),
          ['Risk-adjusted price', ...whole(riskAdjusted.price)],
        ],
      ),
    ),
    ...shown(tables.reservesTable(snapshot)),
    ...shown(tables.riskTable(snapshot)),
    `  ${snapshot.horizon}`,
    ...shown(tables.deviationsTable(snapshot)),
    ...section('Standard formula, which is not a regulatory filing', showFormula(snapshot.standardFormula)),
    ...section(
      'Contracts, by their part of the ES',
      firstOf(
        ['Contract', 'Known loss$', 'Ultimate$', '± s.e.$', 'Accrued$', 'Next adjustment$', 'VaR$', 'Part of ES$'],
        snapshot.contracts
          .toSorted((a, b) => b.allocatedEs - a.allocatedEs)
          .map((c) => [
            c.contract,
            ...whole(
              c.knownLoss,
              c.ultimateLoss,
              c.standardError,
              c.accrued,
              c.nextAdjustment?.amount,
              c.underwritingLoss.var995,
              c.allocatedEs,
            ),
          ]),
      ),
    ),
    ...shown(tables.counterpartiesTable(snapshot), 'first'),
    ...shown(tables.trianglesTable(snapshot), 'first'),
    ...showNotCovered(snapshot.notCovered),
    ...section('Gaps', snapshot.gaps),
    ...section('Notes', snapshot.notes),
  ];
}

export function showSnapshots(heads: SnapshotHead[]): string[] {
  if (heads.length === 0) return ['There are no snapshots. Take one with retro capital.'];
  return table(
    [
      'Number#',
      'Valuation',
      'Contracts#',
      'Complete',
      'Accrued$',
      'ES 99.5%$',
      'SCR$',
      'Currency',
      'Taken',
      'Withdrawn',
    ],
    heads.map(
      ({
        number,
        valuation,
        covered,
        complete,
        totals,
        underwritingLoss,
        standardFormula,
        currency,
        recordedAt,
        withdrawn,
      }) => [
        number,
        valuation,
        covered,
        complete ? 'yes' : 'no',
        ...whole(totals.accruedAdditional - totals.accruedReturn, underwritingLoss.es995, standardFormula.scr),
        currency,
        recordedAt,
        withdrawn,
      ],
    ),
  );
}

export function showTriangles(snapshot: Snapshot): string[] {
  return snapshot.triangles.flatMap(tables.triangleTables).flatMap((each) => shown(each));
}

export function showComparison(comparison: Comparison): string[] {
  const { figures, assumptions, contracts } = comparison;
  return [
    ...table(
      ['', 'From$', 'To$', 'Change$'],
      figures.map(({ name, from, to, change }) => [NAMES[name] ?? titleOf(name), ...whole(from, to, change)]),
    ),
    ...shown(tables.rollForwardTable(comparison)),
    ...section('Assumptions that changed', assumptions),
    ...section(
      'The contracts that moved most',
      firstOf(
        ['Contract', '', 'Ultimate$', 'Accrued$', 'Part of ES$'],
        contracts.map((c) => [c.contract, c.status, ...whole(c.ultimateLoss, c.accrued, c.allocatedEs)]),
      ),
    ),
  ];
}

export function showBacktest(backtest: Backtest): string[] {
  const scores = shown(tables.backtestTable(backtest));
  return [
    ...(scores.length > 0 ? scores : ['No covered contract was valued after that day.']),
    ...showNotCovered(backtest.notCovered),
  ];
}
