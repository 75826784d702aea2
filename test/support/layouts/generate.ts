import Papa from 'papaparse';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { workbook } from '../workbook.js';
import { AMOUNTS, expense, incurred, paid, RECOVERIES, recovered } from './amounts.js';

const FIGURES = ['indemnityPaid', 'medicalPaid', 'expensePaid', 'indemnityReserve', 'medicalReserve', 'expenseReserve'];
const RECOVERED = ['subrogation', 'salvage', 'otherRecovery'];
const sum = (items, of) => items.reduce((all, item) => all + of(item), 0);

function diceOf(seed) {
  const generator = xoroshiro128plus(seed);
  // The first numbers of neighbouring seeds are alike.
  generator.jump();
  const between = (low, high) => uniformInt(generator, low, high);
  return { between, pick: (items) => items[between(0, items.length - 1)], oneIn: (count) => between(1, count) === 1 };
}

function claimsOf({ between, oneIn }, { has = [], needs }, habits) {
  const unit = habits.thousands ? 1000 : 1;
  const cents = (most) => between(101, most) * unit;
  return Array.from({ length: between(3, 25) }, (_, i) => {
    const closed = i === 1 || (i > 1 && oneIn(2));
    const claim = { claim: `K${100 + i}`, closed, year: i > 1 && oneIn(5) ? 2023 + [-2, -1, 1][between(0, 2)] : 2023 };
    claim.day = `${claim.year}-0${between(1, 5)}-${between(13, 28)}`;
    for (const name of FIGURES) {
      const isNil =
        (closed && name.endsWith('Reserve')) ||
        (name.startsWith('expense') && !has.includes('expense')) ||
        (i > 1 && oneIn(5));
      claim[name] = isNil ? 0 : cents(name.startsWith('expense') ? 90_000 : 900_000);
    }
    if (needs === 'a claim of expense alone' && i === 0)
      Object.assign(claim, {
        indemnityPaid: 0,
        medicalPaid: 0,
        indemnityReserve: 0,
        medicalReserve: 0,
        expensePaid: 123_456 * unit,
        expenseReserve: 0,
      });
    const recovers = has.includes('own recoveries') || !['none', 'reinsurers'].includes(habits.recoveries);
    for (const name of RECOVERED)
      claim[name] = recovers && (i === 1 || oneIn(3)) ? between(0, Math.floor(paid(claim) / unit / 4)) * unit : 0;
    return claim;
  });
}

/** The rows that stand for a claim. Some are equal, and one transaction comes after the valuation. */
function rowsOf(claim, { between }, { rows, thousands }) {
  if (rows !== 'parts' && rows !== 'transactions') return [claim];
  const count = between(1, 3);
  const unit = thousands ? 1000 : 1;
  const parts = Array.from({ length: count }, (_, i) => {
    const share = (cents) => Math.floor(cents / unit / count) * unit;
    const amounts = [...FIGURES, ...RECOVERED].map((name) => [
      name,
      i > 0 ? share(claim[name]) : claim[name] - (count - 1) * share(claim[name]),
    ]);
    return { ...claim, ...Object.fromEntries(amounts), part: i + 1, posted: `2024-06-1${3 + i}` };
  });
  return rows === 'transactions' && count > 1 ? [...parts, { ...parts[0], part: 9, posted: '2024-07-20' }] : parts;
}

function habitsOf({ pick, oneIn }) {
  const amounts = pick(Object.keys(AMOUNTS));
  const { has = [] } = AMOUNTS[amounts];
  const rows = pick([
    'claims',
    'claims',
    'claims',
    has.includes('deductible') ? 'claims' : 'parts',
    'unnumbered',
    has.includes('movements') ? 'transactions' : 'claims',
  ]);
  const container = pick(['csv', 'csv', 'csv', 'xlsx', 'sheets']);
  return {
    amounts,
    rows,
    container,
    recoveries: has.includes('own recoveries')
      ? 'none'
      : pick([
          'none',
          'none',
          ...Object.keys(RECOVERIES).filter((each) => rows !== 'transactions' || each !== 'reinsurers'),
        ]),
    dates: pick(['known', 'known', 'known', 'unknown', 'year']),
    thousands: !has.includes('deductible') && oneIn(10),
    currency: pick(['unsaid', 'unsaid', 'unsaid', 'unsaid', 'unsaid', 'unsaid', 'own', 'own', 'foreign']),
    slip: container === 'csv' && oneIn(12),
    dropsBlanks: container === 'csv' && oneIn(8),
    formulas: container !== 'csv' && oneIn(2),
    totals: pick(['none', 'none', 'total', 'summary']),
    dayFirst: oneIn(3),
    labelsOnce: oneIn(2),
    notGiven: oneIn(5),
  };
}

function textColumns({ pick, oneIn }, habits, needs) {
  const column = (heading, text, is) => ({ heading, text, is: [is] });
  const shown = (day) => (habits.dayFirst ? day.split('-').reverse().join('/') : day);
  const dates = {
    known: column(
      pick(['Loss Date', 'Date of Loss', 'Accident Date']),
      (c) => (habits.notGiven && c.claim === 'K101' ? 'n/a' : shown(c.day)),
      'lossDate',
    ),
    unknown: column(pick(['Date of Service', 'Date', 'Happened On']), (c) => shown(c.day), 'lossDate'),
    year: column(pick(['Year', 'Policy Year', 'AY']), (c) => String(c.year), 'policyYear'),
  };
  return [
    habits.rows !== 'unnumbered' &&
      column(pick(['Claim Number', 'Claim #', 'Claim Ref', 'Our Reference']), (c) => c.claim, 'claim'),
    dates[habits.dates],
    (needs === 'closed claims' || oneIn(3)) && column('Status', (c) => (c.closed ? 'Closed' : 'Open'), 'status'),
    habits.rows === 'parts' &&
      column(pick(['Coverage', 'Claimant']), (c) => ['First', 'Second', 'Third'][c.part - 1], 'ignore'),
    habits.rows === 'transactions' && column('Transaction Date', (c) => shown(c.posted), 'transactionDate'),
    habits.currency !== 'unsaid' &&
      column(
        pick(['Original Currency', 'Claim Ccy']),
        (c) => (habits.currency === 'foreign' && c.claim === 'K101' ? 'EUR' : 'USD'),
        'currency',
      ),
  ].filter(Boolean);
}

function gridOf(rows, columns, habits, amountsAt) {
  const typed = habits.container !== 'csv';
  const figure = (cents) => {
    const text = (cents / (habits.thousands ? 100_000 : 100))
      .toFixed(habits.thousands ? 5 : 2)
      .replace(/(\.\d\d\d*?)0+$/, '$1');
    return typed ? Number(text) : text;
  };
  const grouped = columns.some(({ group }) => group);
  const label = ({ group = '' }, i) => (habits.labelsOnce && columns[i - 1]?.group === group ? '' : group);
  const grid = [
    ['Loss run'],
    ...(habits.thousands ? [['Amounts in thousands']] : []),
    ...(grouped ? [columns.map(label)] : []),
    columns.map(({ heading }) => heading),
  ];
  for (const row of rows) {
    const place = (at) => String.fromCharCode(65 + amountsAt + at) + (grid.length + 1);
    grid.push(
      columns.map(({ text, of, sums, is }) => {
        if (text) return text(row);
        if (sums && habits.formulas) return { f: sums.map(place).join('+'), v: 0 };
        return habits.notGiven && of(row) === 0 && is[0] === 'recovered' ? 'n/a' : figure(of(row));
      }),
    );
  }
  const totalOf = (title, some) => columns.map(({ of }, i) => (of ? figure(sum(some, of)) : i === 0 ? title : ''));
  if (habits.totals !== 'none') grid.push(totalOf('Total', rows));
  if (habits.totals === 'summary') {
    const [closed, open] = [true, false].map((wanted) => rows.filter((row) => row.closed === wanted));
    const own = [
      ['Summary by status'],
      ['Status', 'Count', 'Incurred'],
      ['Open', String(open.length), figure(sum(open, incurred))],
    ];
    grid.push([], ...(habits.labelsOnce ? own : [totalOf('Open', open), totalOf('Closed', closed)]));
  }
  return grid;
}

function csvOf(grid, habits, { amountsAt, width }) {
  const lines = grid.map((cells) => Papa.unparse([cells]));
  const at = grid.findIndex((cells) => cells.length === width && /^\d{4,}\.\d\d$/.test(cells[amountsAt]));
  const slipped = habits.slip && at >= 0;
  if (slipped) lines[at] = grid[at].map((cell, i) => (i === amountsAt ? cell.replace(/\d{3}\./, ',$&') : cell)).join();
  return { slipped, content: lines.map((line) => (habits.dropsBlanks ? line.replace(/,+$/, '') : line)).join('\n') };
}

/** Known claims in a random layout, with the losses that a contract for 2023 must find in it. */
export async function generateLossRun(seed) {
  const dice = diceOf(seed);
  const habits = habitsOf(dice);
  const layout = AMOUNTS[habits.amounts];
  const claims = claimsOf(dice, layout, habits);
  const texts = textColumns(dice, habits, layout.needs);
  const note = { heading: 'Note', text: (c) => (c.closed ? '' : 'Under review'), is: ['ignore'] };
  const columns = [
    ...texts,
    ...layout.columns(dice.pick),
    ...RECOVERIES[habits.recoveries](dice.pick),
    ...(dice.oneIn(2) ? [note] : []),
  ];
  const rows = claims.map((claim) => rowsOf(claim, dice, habits));
  const grid = (some) => gridOf(some.flat(), columns, habits, texts.length);
  const sheets =
    habits.container === 'sheets'
      ? { First: grid(rows.slice(0, -1)), Second: grid(rows.slice(-1)) }
      : { Claims: grid(rows) };
  const { content, slipped } =
    habits.container === 'csv'
      ? csvOf(sheets.Claims, habits, { amountsAt: texts.length, width: columns.length })
      : { content: await workbook(sheets, { uncalculated: habits.formulas }) };

  const terms = { alae: dice.pick(['inside', 'excluded']), lossBasis: dice.pick(['incurred', 'incurred', 'paid']) };
  const lossOf = (c) => (terms.lossBasis === 'paid' ? paid(c) : incurred(c)) - recovered(c);
  const alaeOf = (c) => (terms.lossBasis === 'paid' ? c.expensePaid : expense(c));
  const counted = claims.filter(({ year }) => year === 2023);
  return {
    habits,
    content,
    terms,
    /** Nothing, if the file must be refused. */
    losses:
      slipped || habits.currency === 'foreign'
        ? undefined
        : (sum(counted, (c) => lossOf(c) + (terms.alae === 'inside' ? alaeOf(c) : 0)) / 100).toFixed(2),
    columns: columns.map(({ heading, group, is }) => ({ heading: group ? `${group} ${heading}` : heading, is })),
    options: {
      rows: habits.rows,
      amountsIn: habits.thousands ? 'thousands' : 'units',
      sheet: Object.keys(sheets),
      dates: 'dmy',
      decimal: 'point',
      shortRows: 'pad',
    },
  };
}
