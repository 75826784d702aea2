// The ways in which a loss run can state the same claims. A column has a heading, its cents for a claim, and what a user
// who knows the file would say that it is.
const column = (heading, of, is, group?) => ({ heading, of, is: [is].flat(), group });

export const paid = (c) => c.indemnityPaid + c.medicalPaid;
export const reserve = (c) => c.indemnityReserve + c.medicalReserve;
export const incurred = (c) => paid(c) + reserve(c);
export const expense = (c) => c.expensePaid + c.expenseReserve;
export const recovered = (c) => c.subrogation + c.salvage + c.otherRecovery;
const third = (cents) => Math.floor(cents / 3);

const PAID = ['Paid', 'Paid To Date', 'Amount Paid', 'PAID_AMT'];
const RESERVE = ['Reserve', 'Outstanding', 'Case Reserve', 'O/S Reserve'];
const INCURRED = ['Incurred', 'Gross Incurred', 'Incurred Amount'];
const expenseApart = (pick) => [
  column(pick(['Expense Paid', 'Paid ALAE']), (c) => c.expensePaid, 'alaePaid'),
  column(pick(['Expense Reserve', 'ALAE Outstanding']), (c) => c.expenseReserve, 'alaeReserve'),
];

/** `has` says what the layout can state. `needs` changes the claims so that the file holds the evidence for it. */
export const AMOUNTS = {
  plain: {
    has: ['movements'],
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick([...RESERVE, 'Reserve Held']), reserve, 'reserve'),
    ],
  },
  withIncurred: {
    has: ['formula'],
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick(RESERVE), reserve, 'reserve'),
      { ...column(pick([...INCURRED, 'Total Incurred']), incurred, 'incurred'), sums: [0, 1] },
    ],
  },
  oddReserve: {
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick(['Provision', 'Still To Pay']), reserve, 'reserve'),
    ],
  },
  expenseApart: {
    has: ['expense', 'movements'],
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick(RESERVE), reserve, 'reserve'),
      ...expenseApart(pick),
    ],
  },
  expenseInside: {
    has: ['expense'],
    needs: 'a claim of expense alone',
    columns: (pick) => [
      column(pick(PAID), (c) => paid(c) + c.expensePaid, 'paidWithAlae'),
      column(pick(INCURRED), (c) => incurred(c) + expense(c), 'incurredWithAlae'),
      column('Paid ALAE', (c) => c.expensePaid, 'alaePaid'),
      column('Incurred ALAE', expense, 'alaeIncurred'),
    ],
  },
  expenseInsideBySum: {
    has: ['expense'],
    columns: (pick) => [
      column(pick(PAID), (c) => paid(c) + c.expensePaid, 'paidWithAlae'),
      column(pick(RESERVE), (c) => reserve(c) + c.expenseReserve, 'reserveWithAlae'),
      ...expenseApart(pick),
      column(pick(['Settlement Value', 'Damages']), incurred, 'ignore'),
    ],
  },
  expenseInIncurredOnly: {
    has: ['expense'],
    needs: 'closed claims',
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick([...INCURRED, 'Total Incurred']), (c) => incurred(c) + expense(c), 'incurredWithAlae'),
      ...expenseApart(pick),
    ],
  },
  reserveIsIncurred: {
    needs: 'closed claims',
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column(pick(['Reserve', 'Reserves', 'Total Reserve']), incurred, 'incurred'),
    ],
  },
  reserveIsIncurredBySum: {
    columns: (pick) => [
      column(pick(PAID), paid, 'paid'),
      column('Reserve', incurred, 'incurred'),
      column(pick(['Left To Settle', 'Difference']), reserve, 'ignore'),
    ],
  },
  benefitTypes: {
    has: ['expense'],
    columns: (pick) => [
      column(pick(['TTD Paid', 'Temporary Disability']), (c) => third(c.indemnityPaid), 'paid'),
      column(pick(['PPD Paid', 'Death Benefits']), (c) => c.indemnityPaid - third(c.indemnityPaid), 'paid'),
      column('Medical Paid', (c) => c.medicalPaid, 'paid'),
      column('Expense Paid', (c) => c.expensePaid, 'alaePaid'),
      column('Total Paid', (c) => paid(c) + c.expensePaid, 'paidWithAlae'),
      column('Loss Reserve', reserve, 'reserve'),
      column('Expense Reserve', (c) => c.expenseReserve, 'alaeReserve'),
    ],
  },
  groups: {
    has: ['expense'],
    columns: () => [
      ...['Indemnity', 'Medical', 'Expense'].flatMap((group) => [
        column('Paid', (c) => c[`${group.toLowerCase()}Paid`], group === 'Expense' ? 'alaePaid' : 'paid', group),
        column(
          'Reserve',
          (c) => c[`${group.toLowerCase()}Reserve`],
          group === 'Expense' ? 'alaeReserve' : 'reserve',
          group,
        ),
      ]),
      column('Total Incurred', (c) => incurred(c) + expense(c), 'incurredWithAlae'),
    ],
  },
  groupsByMeasure: {
    columns: () =>
      ['Paid', 'Reserve'].flatMap((group) =>
        ['Indemnity', 'Medical'].map((part) =>
          column(part, (c) => c[part.toLowerCase() + group], group.toLowerCase(), group),
        ),
      ),
  },
  currentAndPrior: {
    columns(pick) {
      const word = pick(['Incurred', 'Reported']);
      const current = [column('Paid', paid, 'paid', 'Current'), column(word, incurred, 'incurred', 'Current')];
      const prior = current.map(({ heading, of }) => column(heading, (c) => third(of(c)), 'ignore', 'Prior'));
      return pick([
        [...current, ...prior],
        [...prior, ...current],
      ]);
    },
  },
  lloyds: {
    has: ['expense'],
    columns: () =>
      [
        ['Indemnity', paid, reserve, 'paid', 'reserve'],
        ['Fees', (c) => c.expensePaid, (c) => c.expenseReserve, 'alaePaid', 'alaeReserve'],
      ].flatMap(([part, payments, held, asPaid, asReserve]) => [
        column(`Paid this month - ${part}`, (c) => third(payments(c)), asPaid),
        column(`Previously Paid - ${part}`, (c) => payments(c) - third(payments(c)), asPaid),
        column(`Reserve - ${part}`, held, asReserve),
      ]),
  },
  netOfDeductible: {
    has: ['deductible'],
    columns: (pick) => [
      column(pick(['Total Paid', 'Gross Paid']), paid, 'paid'),
      column(pick(RESERVE), reserve, 'reserve'),
      column(pick(['Deductible', 'SIR']), () => 50_000, 'ignore'),
      column('Net Incurred', (c) => Math.max(0, incurred(c) - 50_000), 'ignore'),
    ],
  },
  netOfOddColumn: {
    has: ['own recoveries'],
    columns: (pick) => [
      column('Indemnity Paid', paid, 'paid'),
      column('Indemnity Reserve', reserve, 'reserve'),
      column(pick(['Collection', 'Offsets', 'Credits']), recovered, 'recovered'),
      column('Total Incurred', (c) => incurred(c) - recovered(c), 'netIncurred'),
    ],
  },
};

export const RECOVERIES = {
  none: () => [],
  one: (pick) => [column(pick(['Recoveries', 'Recovery', 'Applied Recovery']), recovered, 'recovered')],
  negative: (pick) => [column(pick(['Recoveries', 'Applied Recovery']), (c) => -recovered(c), 'negativeRecovered')],
  kinds: (pick) => [
    column('Subro Recovery', (c) => c.subrogation, 'recovered'),
    column(pick(['Claim Recovery', 'Other Recovery']), (c) => c.otherRecovery, 'recovered'),
    column('Salvage', (c) => c.salvage, 'recovered'),
  ],
  reinsurers: (pick) => [
    column(pick(['Ceded Loss', 'Layer Amount']), (c) => 2 * third(incurred(c)), 'ignore'),
    column(pick(['Recovery Received', 'Recoveries']), (c) => third(paid(c)), 'ignore'),
    column('Balance Due', (c) => 2 * third(incurred(c)) - third(paid(c)), 'ignore'),
  ],
};
