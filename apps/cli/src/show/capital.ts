import type { Snapshot, SnapshotHead } from '#oversight/capital';
import type { Backtest, Comparison } from '#rules/forecast';
import { plural, titleOf } from '#core';
import { figure, percent, section, table } from '#platform/terminal';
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

function showNotCovered(notCovered: Snapshot['notCovered']): string[] {
  return section(
    'Not covered',
    firstOf(
      ['Contract', 'Why'],
      notCovered.map(({ contract, reason }) => [contract, reason]),
    ),
  );
}

export function showSnapshot(snapshot: Snapshot): string[] {
  const { number, valuation, currency, covered, complete, totals, underwritingLoss, guaranteedCost, riskAdjusted } =
    snapshot;
  const heading = `Snapshot ${number} at ${valuation}${currency ? `, in ${currency}` : ''}: ${plural(covered, 'contract')} covered. It is ${complete ? '' : 'not '}complete.${snapshot.withdrawn ? ` It was withdrawn: ${snapshot.withdrawn}` : ''}`;
  if (covered === 0)
    return [
      heading,
      ...showNotCovered(snapshot.notCovered),
      '',
      'State what to assume with retro import assumptions. See docs/capital.md.',
    ];
  const risks = (['standardDeviation', 'var995', 'es995'] as const).map((name) => [
    NAMES[name] ?? titleOf(name),
    ...whole(underwritingLoss[name], underwritingLoss.errors[name], guaranteedCost[name]),
  ]);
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
    ...section('Underwriting loss', [
      ...table(
        ['', 'As written$', '± error$', 'As guaranteed cost$'],
        [['Mean', ...whole(underwritingLoss.mean, undefined, guaranteedCost.mean)], ...risks],
      ),
      snapshot.horizon,
    ]),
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
    ...section(
      'Counterparties, by exposure',
      firstOf(
        [
          'Counterparty',
          'Unpaid$',
          'Accrued$',
          'Recoverable$',
          'Exposure$',
          'Credit loss$',
          'Collateral due$',
          'Held$',
        ],
        snapshot.counterparties
          .toSorted((a, b) => b.exposure - a.exposure)
          .map((c) => [
            c.counterparty,
            ...whole(
              c.unpaid,
              c.accrued,
              c.recoverable,
              c.exposure,
              c.expectedCreditLoss,
              c.collateralRequired,
              c.collateralHeld,
            ),
          ]),
      ),
    ),
    ...showNotCovered(snapshot.notCovered),
    ...section('Lacking', snapshot.gaps),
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

export function showComparison({ figures, assumptions, contracts }: Comparison): string[] {
  return [
    ...table(
      ['', 'From$', 'To$', 'Change$'],
      figures.map(({ name, from, to, change }) => [NAMES[name] ?? titleOf(name), ...whole(from, to, change)]),
    ),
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

export function showBacktest({ loss, total, notCovered }: Backtest): string[] {
  const rows = Object.entries({ Losses: loss, 'Total billed': total }).map(([name, s]) => [
    name,
    s.contracts,
    ...whole(s.forecast, s.actual),
    ...[s.bias, s.absoluteError, s.held, s.below, s.above].map((part) => percent(part)),
  ]);
  return [
    ...(loss.contracts === 0
      ? ['No covered contract was valued after that day.']
      : table(
          [
            '',
            'Contracts#',
            'Forecast$',
            'Outcome$',
            'Bias#',
            'Absolute error#',
            'In the 90% interval#',
            'Below#',
            'Above#',
          ],
          rows,
        )),
    ...showNotCovered(notCovered),
  ];
}
