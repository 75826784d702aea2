import type { Backtest, Comparison, Triangle } from '#rules/forecast';
import type { Snapshot } from '../snapshot-event.js';

/** An amount is shown in whole units. Other numbers come with their decimals. */
export type Cell = string | number | undefined | { value: number | null | undefined; digits: number };

/** What the terminal, the PDF and the workbook each set in their own way. */
export interface Table {
  title: string;
  headings: string[];
  rows: Cell[][];
}

const count = (value: number): Cell => ({ value, digits: 0 });
const factor = (value: number | undefined): Cell => ({ value, digits: 4 });
const percent = (part: number | null): Cell => ({ value: part === null ? null : 100 * part, digits: 1 });

export function reservesTable({ reserves, discounting, assumptions }: Snapshot): Table {
  const sides = ['gross', 'ceded', 'net'] as const;
  const lines = { paid: 'Paid', caseReserves: 'Case reserves', ibnr: 'IBNR', ultimate: 'Ultimate' } as const;
  const rows: Cell[][] = reserves
    ? Object.entries(lines).map(([name, label]) => [
        label,
        ...sides.map((side) => reserves[side][name as keyof typeof lines]),
      ])
    : [];
  if (discounting && assumptions.discountCurve)
    rows.push(['Unpaid, discounted', ...sides.map((side) => discounting[side])]);
  if (discounting) rows.push(['Risk margin', undefined, undefined, discounting.riskMargin]);
  return { title: 'Losses', headings: ['', 'Gross', 'Ceded', 'Net'], rows };
}

export function premiumTable({ totals }: Snapshot): Table {
  const rows: Cell[][] = [
    ['Expected premium, net', totals.expectedPremium],
    ['Still to bill', totals.accruedAdditional],
    ['Still to return', totals.accruedReturn],
    ['Accrued, for the whole term', totals.accruedAdditional - totals.accruedReturn],
    ['Of that earned, which is what is booked', totals.accruedEarned],
    ['Credit exposure', totals.exposure],
    ['Expected credit loss', totals.expectedCreditLoss],
    ['Collateral that is lacking', totals.collateralShortfall],
  ];
  return { title: 'Premium and credit', headings: ['', 'Amount'], rows };
}

export function riskTable({ underwritingLoss, grossUnderwritingLoss, oneYear, guaranteedCost }: Snapshot): Table {
  const lines = {
    mean: 'Mean',
    standardDeviation: 'Standard deviation',
    var995: 'VaR 99.5%',
    es995: 'ES 99.5%',
  } as const;
  const rows = (Object.keys(lines) as (keyof typeof lines)[]).map((name) => [
    lines[name],
    grossUnderwritingLoss?.[name],
    underwritingLoss[name],
    name === 'mean' ? undefined : underwritingLoss.errors[name],
    guaranteedCost[name],
    oneYear?.[name],
  ]);
  return {
    title: 'Underwriting loss',
    headings: ['', 'Gross', 'Net', '± error', 'As guaranteed cost', 'Change in one year'],
    rows,
  };
}

export function deviationsTable({ deviations = [] }: Snapshot): Table {
  return {
    title: "From the triangles' errors to the book's",
    headings: ['', 'Standard deviation'],
    rows: deviations.map(({ step, deviation }) => [step, deviation]),
  };
}

export function formulaTable({ standardFormula: formula }: Snapshot): Table {
  const rows = [
    ['Non-life, with catastrophe', formula.nonLife],
    ['Health', formula.healthPremiumReserve],
    ['Counterparty default', formula.default],
    ['Market', formula.market],
    ['Basic SCR, diversified', formula.bscr],
    ['Operational', formula.operational],
    ['SCR', formula.scr],
  ];
  return { title: 'Standard formula, which is not a regulatory filing', headings: ['', 'Capital'], rows };
}

export function rollForwardTable({ rollForward: accrual, reserveRollForward: reserves }: Comparison): Table {
  const lines = {
    newContracts: 'New contracts',
    experience: 'Experience against expected',
    assumptions: 'Changed assumptions',
    exchange: 'Exchange',
    closing: 'Closing',
  } as const;
  const rows = [
    ['Opening', accrual?.opening, reserves?.opening],
    ['Billed', accrual?.billed, undefined],
    ['Paid', undefined, reserves?.paid],
    ...(Object.keys(lines) as (keyof typeof lines)[]).map((name) => [lines[name], accrual?.[name], reserves?.[name]]),
  ];
  return { title: 'Roll-forward', headings: ['', 'Accrued premium', 'Net reserves'], rows };
}

export function contractsTable({ contracts }: Snapshot): Table {
  return {
    title: 'Contracts',
    headings: [
      ...[
        'Contract',
        'Group',
        'Counterparty',
        'Valued',
        'Known loss',
        'Ultimate loss',
        'Standard error',
        '0.5%',
        '5%',
        '95%',
        '99.5%',
      ],
      ...['Gross', 'Ceded', 'Net'].flatMap((side) =>
        ['paid', 'case reserves', 'IBNR'].map((part) => `${side} ${part}`),
      ),
      ...['Expected premium', 'Billed', 'Accrued', 'Accrued, earned', 'Next adjustment', 'Part of ES'],
    ],
    rows: contracts.map(({ ultimateRange: range, ...each }) => [
      ...[
        each.contract,
        each.group,
        each.counterparty,
        each.valuation,
        each.knownLoss,
        each.ultimateLoss,
        each.standardError,
      ],
      ...[range?.low99, range?.low, range?.high, range?.high99],
      ...[each.gross, each.ceded, each.net].flatMap((side) => [side?.paid, side?.caseReserves, side?.ibnr]),
      ...[
        each.expectedPremium,
        each.billed,
        each.accrued,
        each.accruedEarned,
        each.nextAdjustment?.amount,
        each.allocatedEs,
      ],
    ]),
  };
}

export function counterpartiesTable({ counterparties }: Snapshot): Table {
  return {
    title: 'Counterparties, by exposure',
    headings: ['Counterparty', 'Unpaid', 'Accrued', 'Recoverable', 'Exposure', 'Credit loss', 'Collateral due', 'Held'],
    rows: counterparties
      .toSorted((a, b) => b.exposure - a.exposure)
      .map((each) => [
        each.counterparty,
        each.unpaid,
        each.accrued,
        each.recoverable,
        each.exposure,
        each.expectedCreditLoss,
        each.collateralRequired,
        each.collateralHeld,
      ]),
  };
}

export function trianglesTable({ triangles }: Snapshot): Table {
  return {
    title: 'Triangles, at 100%',
    headings: [
      'Triangle',
      'Basis',
      'Latest',
      'Ultimate',
      'Standard error',
      'In one year',
      'Correlation',
      'As simulated',
    ],
    rows: triangles
      .toSorted((a, b) => b.standardError - a.standardError)
      .map((each) => [
        each.name,
        each.basis,
        each.latest,
        each.ultimate,
        each.standardError,
        each.oneYearError,
        { value: each.correlation, digits: 2 },
        each.simulatedError,
      ]),
  };
}

/** Its cells, its link ratios, and its factors. */
export function triangleTables({ name, basis, rows = [], factors, tail }: Triangle): Table[] {
  const ages = [...new Set(rows.flatMap((row) => row.ages))].sort((a, b) => a - b);
  const headings = ['Contract', ...ages.map(String)];
  const ratioAt = ({ amounts }: (typeof rows)[number], i: number): Cell =>
    i >= 0 && amounts[i]! > 0 && i + 1 < amounts.length ? factor(amounts[i + 1]! / amounts[i]!) : undefined;
  return [
    {
      title: `${name}, ${basis}, by age in months`,
      headings,
      rows: rows.map((row) => [row.contract, ...ages.map((age) => row.amounts[row.ages.indexOf(age)])]),
    },
    {
      title: 'Link ratios, to the next valuation',
      headings,
      rows: rows.map((row) => [row.contract, ...ages.map((age) => ratioAt(row, row.ages.indexOf(age)))]),
    },
    {
      title: 'Factors',
      headings: ['From age', 'Contracts', 'Fitted', 'Selected', 'Reason'],
      rows: [
        ...factors.map((each) => [
          String(each.age),
          count(each.contracts),
          factor(each.factor),
          factor(each.selected),
          each.reason,
        ]),
        ...(tail === undefined ? [] : [['Tail', undefined, undefined, factor(tail), undefined]]),
      ],
    },
  ];
}

export function backtestTable({ loss, total }: Backtest): Table {
  return {
    title: 'Back-test',
    headings: ['', 'Contracts', 'Forecast', 'Outcome', 'Bias %', 'Error %', 'In 90%', 'Below', 'Above', 'In 99%'],
    rows: Object.entries({ 'Gross losses': loss, 'Total billed': total })
      .filter(([, score]) => score.contracts > 0)
      .map(([name, score]) => [
        name,
        count(score.contracts),
        score.forecast,
        score.actual,
        ...[score.bias, score.absoluteError, score.held, score.below, score.above, score.held99].map(percent),
      ]),
  };
}

export function notCoveredTable({ notCovered }: Pick<Snapshot, 'notCovered'>): Table {
  return {
    title: 'Not covered',
    headings: ['Contract', 'Why'],
    rows: notCovered.map(({ contract, reason }) => [contract, reason]),
  };
}

/** As plain decimal text, or nothing for a text. */
export function numberIn(cell: Cell, amountDigits = 0): string | undefined {
  const { value, digits } = typeof cell === 'object' ? cell : { value: cell, digits: amountDigits };
  if (typeof value !== 'number') return undefined;
  const text = value.toFixed(digits);
  return /[1-9]/.test(text) ? text : text.replace('-', '');
}

export function isNumeric({ rows }: Table, column: number): boolean {
  return rows.every((row) => typeof row[column] !== 'string');
}

export function textIn(cell: Cell): string {
  return typeof cell === 'string' ? cell : (numberIn(cell) ?? '');
}
