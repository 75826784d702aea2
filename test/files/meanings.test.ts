import { rated } from '../support/read.js';
import { workbook } from '../support/workbook.js';

// Rows are parted by " | ". Each figure is worked out by hand from the row's own.
const csv = (text) => text.replaceAll(' | ', '\n');
const INSIDE = { alae: 'inside' };
const ON_PAID = { lossBasis: 'paid' };

it.each([
  [
    'benefit types under a total',
    'Claim,Wage Loss,Scheduled Award,Medical Paid,Total Paid,Reserve | K1,100,20,300,420,5 | K2,7,0,11,18,0',
    '443.00',
  ],
  [
    'benefit types and expense, with no known part',
    'Claim,TD Paid,Death Paid,Expense Paid,Total Paid,Reserve | K1,100,20,9,129,5 | K2,7,30,2,39,0',
    '162.00',
  ],
  [
    'a part with an unknown name',
    'Claim,Indemnity Paid,Medical Paid,Other Paid,Reserve,Total Incurred | K1,100,20,9,5,134 | K2,7,30,2,0,39',
    '173.00',
  ],
  [
    'a total net of an odd column',
    'Claim,Paid,Reserve,Offsets,Total Incurred | K1,900,0,100,800 | K2,500,200,0,700',
    '1500.00',
  ],
  [
    'a total net of a negative column',
    'Claim,Paid,Reserve,Credits,Total Incurred | K1,900,0,-100,800 | K2,500,200,0,700',
    '1500.00',
  ],
  [
    'a total net of a deductible that a small claim does not use up',
    'Claim,Paid,Reserve,Deductible,Net Incurred | K1,900,100,250,750 | K2,60,0,250,0',
    '1060.00',
  ],
  [
    'two totals net of a deductible',
    'Claim,Gross Paid,Deductible,Net Paid,Reserve,Net Incurred | K1,900,250,650,100,750 | K2,600,100,500,0,500',
    '1600.00',
  ],
  [
    'a net total before the gross one',
    'Claim,Net Incurred,Deductible,Gross Incurred | K1,650,250,900 | K2,500,100,600',
    '1500.00',
  ],
  [
    'a total net of a deductible and of recoveries',
    'Claim,Total Incurred,Recovery,Deductible,Net Incurred | K1,900,40,250,610 | K2,600,0,100,500',
    '1460.00',
  ],
  ['kinds of recovery', 'Claim,Incurred,Salvage,Subrogation,Second Injury Fund Recovery | K1,900,10,20,300', '570.00'],
  ['kinds of recovery and their total', 'Claim,Incurred,Salvage,Subrogation,Recoveries | K1,900,10,20,30', '870.00'],
  [
    'groups above their columns',
    ',Indemnity,,Medical,, | Claim,Paid,Reserve,Paid,Reserve,Total Incurred | K1,1,20,300,4000,4321',
    '4321.00',
  ],
  [
    'groups centred above their columns',
    ',,Loss,,,Expense, | Claim,Paid,Reserve,Incurred,Paid,Reserve,Incurred | K1,100,20,120,3,4,7',
    '120.00',
  ],
  [
    'a total in each group',
    'Claim,Paid,,,Reserve,, | ,Indemnity,Medical,Total,Indemnity,Medical,Total | K1,1,20,21,300,4000,4300',
    '4321.00',
  ],
  ['the prior figures first', ',Prior,,Current, | Claim,Paid,Reserve,Paid,Reserve | K1,1,20,300,4000', '4300.00'],
  [
    'a prior group over a heading that stands once',
    ',,,Prior | Claim,Paid,Reserve,Incurred | K1,300,4000,21',
    '4300.00',
  ],
  [
    'wrapped headings',
    'Claim,Date of,Total,Total | Number,Loss,Paid,Incurred | K1,2023-02-14,300,4000 | K2,2021-02-14,1,1',
    '4000.00',
  ],
  ['groups that add nothing', ',,Financials, | Claim,Loss Date,Paid,Reserve | K1,2023-02-14,300,4000', '4300.00'],
  [
    'this period, the earlier ones, and to date',
    'Claim,Paid This Month,Previously Paid,Paid To Date,Reserve | K1,1,20,21,300',
    '321.00',
  ],
  ['n/a for an amount', 'Claim,Loss Date,Paid,Reserve | K1,N/A,100,n/a | K2,2023-02-14,N/A,20', '120.00'],
  [
    'a summary of labels',
    'Claim,Loss Date,Incurred | K1,2023-02-14,100 | K2,2023-02-15,20 | Total,,120 |  | Open,,100 | Litigated,,20 | Number of claims,,2',
    '120.00',
  ],
  [
    'a summary with columns of its own',
    'Claim,Loss Date,Paid,Reserve | K1,2023-02-14,100,3 | K2,2023-02-15,20,0 | Total,,120,3 |  | Year,Claims,Incurred | 2023,2,123 | Grand Total,2,123',
    '123.00',
  ],
  [
    'a summary with no total before it',
    'Claim,Incurred | K1,100 | K2,20 |  | Summary | Open,100 | Closed,20',
    '120.00',
  ],
  [
    'totals by status',
    'Claim,Loss Date,Incurred | K1,2023-02-14,100 | K2,2023-02-15,20 | K3,2023-02-15,3 | Total,,123 | Total Open,,103 | Total Closed,,20',
    '123.00',
  ],
  [
    'a claim with no date after a subtotal',
    'Claim,Loss Date,Incurred | K1,2023-02-14,100 | Subtotal,,100 | K2,,20',
    '120.00',
  ],
  ['a separator after every row', 'Claim,Paid,Reserve | K1,100,200, | K2,1000,5,', '1305.00'],
  [
    'a stray separator that can have split nothing',
    'Claim,Paid,Reserve | K1,100.50,200 | K2,1000.25,5, | K3,1,1',
    '1307.75',
  ],
  [
    'rows that lack their trailing blanks',
    'Claim,Paid,Reserve,Note,Adjuster | K1,100,200 | K2,1,20,late,Ann | K3,4000,0,see',
    '4321.00',
  ],
  ['a row that is repeated', 'Claim,Claimant,Incurred | K1,Ann,100 | K2,Bob,20 | K1,Ann,100', '120.00'],
  [
    'later dates that are not of the loss',
    'Claim,Report Date,Closed Date,Date of Birth,Model Year,Incurred | K1,2024-02-01,2024-05-01,1970-01-01,2015,100',
    '100.00',
  ],
  ['a year beside the loss date', 'Claim,Loss Date,Year,Incurred | K1,2023-02-01,2024,100', '100.00'],
  ['its own currency on every row', 'Claim,Original Currency,Incurred | K1,USD,100 | K2,usd,20', '120.00'],
  ['amounts that say their currency', 'Claim,Original Currency,Incurred (USD) | K1,EUR,100', '100.00'],
  ['expense that is apart', 'Claim,Paid,Reserve,Expense Paid | K1,123.45,0,123.45 | K2,0,0,20', '123.45'],
  [
    'a reserve that is one, on closed claims',
    'Claim,Status,Paid,Reserve | K1,Closed,100,0 | K2,Open,500,500',
    '1100.00',
  ],
  [
    'salvage that is partly still to come',
    'Claim,Incurred,Recovery Received,Recovery Outstanding,Expected Recovery | K1,900,100,50,150',
    '800.00',
  ],
  ['a column that is net of the recoveries', 'Claim,Incurred,Recovery,Net of Recovery | K1,1000,100,900', '900.00'],
  ['a larger kind of recovery', 'Claim,Incurred,Subro Recovery,Claim Recovery | K1,5000,100,300', '4600.00'],
  [
    'four recoveries and their total',
    'Claim,Incurred,Subro Recovery,Claim Recovery,Other Recovery,Total Recovery | K1,1000,10,20,5,35',
    '965.00',
  ],
  [
    'one amount taken off every claim',
    'Claim,Paid,Reserve,Selbstbehalt,Net Incurred | K1,900,10,100,810 | K2,400,0,100,300',
    '1310.00',
  ],
  [
    'three groups of valuations',
    ',Current Valuation,,Prior Valuation,,Change, | Claim,Paid,Incurred,Paid,Incurred,Paid,Incurred | K1,100,500,30,200,70,300',
    '500.00',
  ],
  [
    'a summary of numbered places',
    'Claim,Loss Date,Incurred | K1,2023-02-14,100 | K2,2023-02-15,20 | Total,,120 | Location 1,,100 | Location 2,,20',
    '120.00',
  ],
  [
    'claims with their status first, after a subtotal',
    'Status,Claim,Incurred | Open,1,100 | Subtotal,,100 | Closed,2,20 | Closed,3,3',
    '123.00',
  ],
  [
    'claims under a heading like that of a summary',
    'Claim,Loss Date,Incurred | 1,45000,100 | Subtotal,,100 | Data Analysis | 2,45001,20',
    '120.00',
  ],
  [
    'claims with new numbers and no dates, after a subtotal',
    'Claim,Incurred | K1,100 | Subtotal,100 | 2023-AL-7,20',
    '120.00',
  ],
  ['a short row that ties', 'Claim,Paid,Reserve,Incurred,Days Lost | K1,100,20,120 | K2,3,4,7,9', '127.00'],
  [
    'amounts of three digits before a separator on every row',
    'Claim,Paid,Reserve | K1,100,250, | K2,120,500,',
    '970.00',
  ],
])('reads %s', async (_, text, losses) => {
  expect(await rated(csv(text))).toMatchObject({ losses });
});

it.each([
  [
    'parts',
    'Claim,Coverage,Status,Paid,Reserve | K1,BI,Closed,100,0 | K1,PD,Open,100,20',
    { rows: 'parts' },
    {},
    '220.00',
  ],
  [
    'parts that say which is expense',
    'Claim,Cost Type,Incurred | K1,Indemnity,100 | K1,Medical,20 | K1,Expense,3',
    { rows: 'parts' },
    {},
    '120.00',
  ],
  [
    'transactions, up to the valuation',
    'Claim,Check Date,Paid | K1,2024-06-30,100 | K1,2024-01-05,-20 | K1,2024-07-01,4000',
    { rows: 'transactions' },
    ON_PAID,
    '80.00',
  ],
  [
    'transactions of several types',
    'Claim,Transaction Date,Transaction Type,Amount | K1,2024-01-05,Reserve Change,9000 | K1,2024-01-06,Payment,100 | K1,2024-01-07,Expense Payment,3 | K1,2024-01-08,Subrogation,-20',
    { rows: 'transactions', map: ['Amount=paid'] },
    { ...ON_PAID, ...INSIDE },
    '83.00',
  ],
  [
    'equal rows with no number, and their total',
    'Loss Date,Incurred | 2023-02-14,100 | 2023-02-14,100 | ,200',
    { rows: 'unnumbered' },
    {},
    '200.00',
  ],
  [
    'a file with no header',
    'K1,2023-02-14,100 | K2,2023-02-15,20',
    { map: ['#1=claim', '#2=lossDate', '#3=incurred'] },
    {},
    '120.00',
  ],
  ['a column with no heading', 'Claim,Loss Date, | K1,2023-02-14,100', { map: ['#3=incurred'] }, {}, '100.00'],
  [
    'thousands, rounded apart',
    'Claim,Paid ($000),Reserve ($000),Incurred ($000) | K1,10,5,16 | K2,1,1,2 | Total,12,6,18',
    { amountsIn: 'thousands' },
    {},
    '18000.00',
  ],
])('reads %s as it is told', async (_, text, options, terms, losses) => {
  expect(await rated(csv(text), options, terms)).toMatchObject({ losses });
});

it.each([
  [
    'expense inside a paid amount, by an unknown column',
    'Claim,Paid,Legal Paid,Damages | K1,130,30,100 | K2,25,5,20',
    { ...ON_PAID, ...INSIDE },
    { '--map "Paid=paidWithAlae"': '155.00', '--map "Paid=paid"': '190.00' },
  ],
  [
    'a reserve that is the incurred, by the day of closing',
    'Claim,Date Closed,Paid,Reserve | K1,2024-01-15,100,100 | K2,,20,4000',
    {},
    { '--map "Reserve=incurred"': '4100.00', '--map "Reserve=reserve"': '4220.00' },
  ],
  [
    'an incurred that is already net',
    'Claim,Status,Paid,Incurred,Recovery | K1,Closed,100,80,20 | K2,Open,5,300,0',
    {},
    { '--map "Incurred=netIncurred"': '380.00', '--map "Incurred=incurred"': '360.00' },
  ],
  [
    'a net amount with only its deductible',
    'Claim,Net Paid,Deductible | K1,800,100',
    ON_PAID,
    { '--map "Deductible=deductible"': '900.00', '--map "Deductible=ignore"': '800.00' },
  ],
  [
    'recoveries that are all negative, and never offers to add them',
    'Claim,Incurred,Recoveries | K1,900,-100 | K2,20,-3',
    {},
    { '--map "Recoveries=negativeRecovered"': '817.00', '--map "Recoveries=ignore"': '920.00' },
  ],
  [
    'a recovery that may hold the others',
    'Claim,Incurred,Salvage,Recovery | K1,900,10,30',
    {},
    {
      '--map "Salvage=ignore" --map "Recovery=recovered"': '870.00',
      '--map "Salvage=recovered" --map "Recovery=recovered"': '860.00',
    },
  ],
  [
    'the years of a term that starts in July',
    'Claim,Policy Year,Incurred | K1,2022,4000 | K2,2023,100',
    { effective: '2022-07-01', expiry: '2023-07-01' },
    {
      '--map "Policy Year=policyYear"': '4000.00',
      '--map "Policy Year=fiscalYear"': '100.00',
      '--map "Policy Year=ignore"': '4100.00',
    },
  ],
  [
    'a report date before the term',
    'Claim,Report Date,Incurred | K1,2021-03-01,4000 | K2,2023-03-01,100',
    {},
    { '--map "Report Date=lossDate"': '100.00', '--map "Report Date=ignore"': '4100.00' },
  ],
  [
    'two coverages with equal figures',
    'Claim,Coverage,Incurred | K1,BI,100 | K1,PD,100',
    {},
    { '--rows parts': '200.00', '--rows claims': '100.00' },
  ],
  [
    'cheques that are equal in every cell',
    'Claim,Payment Amount | K1,100 | K1,100',
    ON_PAID,
    { '--rows parts': '200.00', '--rows claims': '100.00' },
  ],
  [
    'a payment after the valuation',
    'Claim,Check Date,Payment Amount | K1,2024-01-05,100 | K2,2024-08-01,20',
    ON_PAID,
    { '--rows transactions': '100.00', '--rows claims': '120.00' },
  ],
  [
    'thousands in a footnote',
    'Claim,Incurred | K1,12 | All figures in thousands',
    {},
    { '--amounts-in thousands': '12000.00', '--amounts-in units': '12.00' },
  ],
  [
    'one heading twice',
    'Claim,Incurred,Incurred | K1,100,20',
    {},
    { '--map "#2=ignore"': '20.00', '--map "#3=ignore"': '100.00' },
  ],
  [
    'a row that may have lost a cell',
    'Claim,Unit,Paid,Reserve,Note | K1,Yard,100,20,late | K2,300,4000,',
    {},
    { '--short-rows pad': '4120.00' },
  ],
  [
    'expense inside a paid amount, beside a reserve',
    'Claim,Paid,Reserve,Medical,Indemnity,Expense | K1,1000,10,100,800,100 | K2,700,0,50,600,50',
    INSIDE,
    {
      '--map "Paid=paidWithAlae" --map "Reserve=reserveWithAlae"': '1710.00',
      '--map "Paid=paid" --map "Reserve=reserve"': '1860.00',
    },
  ],
  [
    'an unknown expense inside a loss',
    'Claim,Incurred,Attorney Fees,Settlement | K1,1000,100,900 | K2,700,50,650',
    {},
    {
      '--map "Attorney Fees=alaeIncurred" --map "Incurred=incurredWithAlae"': '1550.00',
      '--map "Attorney Fees=ignore"': '1700.00',
    },
  ],
  [
    'recoveries that leave what is retained',
    'Claim,Incurred,Recoveries,Net Retained | K1,1000,600,400',
    {},
    { '--map "Recoveries=ignore"': '1000.00', '--map "Recoveries=recovered"': '400.00' },
  ],
  [
    'a reserve that is the incurred, by a status under any heading',
    'Claim,State,Paid,Reserve | K1,Closed,100,100 | K2,Open,20,4000',
    {},
    { '--map "Reserve=incurred"': '4100.00', '--map "Reserve=reserve"': '4220.00' },
  ],
  [
    'groups that are named by their days',
    ',06/30/2024,,06/30/2023, | Claim,Paid,Reserve,Paid,Reserve | K1,100,50,30,20',
    {},
    {
      '--map "06/30/2024 Paid=paid" --map "06/30/2024 Reserve=reserve"': '150.00',
      '--map "06/30/2023 Paid=paid" --map "06/30/2023 Reserve=reserve"': '50.00',
    },
  ],
  [
    'dates with points under a foreign heading',
    'Claim,Schadendatum,Incurred | K1,14.03.2022,5 | K2,15.03.2023,70',
    {},
    { '--map "Schadendatum=lossDate"': '70.00', '--map "Schadendatum=ignore"': '75.00' },
  ],
  [
    'policies that began in different years',
    'Claim,Effective Date,Incurred | K1,2022-01-01,5 | K2,2023-01-01,70',
    {},
    { '--map "Effective Date=policyYear"': '70.00', '--map "Effective Date=ignore"': '75.00' },
  ],
])('asks about %s, with the losses of each answer', async (_, text, terms, answers) => {
  expect((await rated(csv(text), {}, terms)).answers).toEqual(answers);
});

it.each([
  [
    'a name with a comma',
    'Claim,Name,Unit,Paid,Reserve,Note | K1,Ann,,1,2, | K2,Smith, Jo,,100,20,',
    /row 3: The row has 7 cells/,
  ],
  ['thousands in the only row', 'Claim,Paid,Reserve,Note | K1,1,200,20,', /row 2.*such as 1,200/],
  ['a decimal comma', 'Claim,Paid,Reserve,Note | K1,5,2, | K2,1200,50,20,', /row 3.*such as 1200,50/],
  [
    'thousands where the others drop their blanks',
    'Claim,Paid,Reserve,Note | K1,5,2 | K2,1,200,20 | K3,1,1,late',
    /row 3: The row has 4 cells, and others have 3/,
  ],
  ['a currency by its name', 'Claim,Währung,Incurred | K1,Euro,5', /The row is in "Euro"/],
  ['a currency under any heading', 'Claim,Unit,Incurred | K1,USD,5 | K2,GBP,5', /row 3.*The row is in "GBP"/],
  [
    'a second table of claims after a total',
    'Claim,Loss Date,Incurred | K1,2023-02-14,5 | Total,,5 | Name,Amount,Day | Ann,7,2023-03-15',
    /row 5/,
  ],
  ['a wrong total after a subtotal', 'Claim,Incurred | K1,5 | Subtotal,5 | Total,6', /The total is 6.00/],
  ['parts of different occurrences', 'Claim,Occurrence,Incurred | K1,A1,5 | K1,A2,6', /also stands in row 2/],
])('refuses %s', async (_, text, message) => {
  expect((await rated(csv(text))).said).toMatch(message);
});

it('asks all of its questions at once, and says so when the likely answer meets a fault', async () => {
  const { said } = await rated(
    csv('In thousands | Our Ref,When,Incurred,Applied Recovery | K1,2023-02-14,9,-1 | K2,2021-02-14,5,0'),
  );
  expect(said).toMatch(/^Found 4 questions.*Our Ref=claim.*--amounts-in thousands.*negativeRecovered.*When=lossDate/);
  const bad = await rated(csv('Claim,When,Incurred | K1,2021-02-14,9 | K2,2023-02-14,5 | K3,2023-02-30,5'));
  expect(bad.said).toMatch(/this must be corrected first: row 4, column "When": "2023-02-30" is not a date/);
});

it('only warns of a doubt that no bill rests on', async () => {
  const content = csv('Claim,Status,Paid,Reserve | K1,Closed,100,100');
  expect(await rated(content, {}, ON_PAID)).toEqual({ losses: '100.00', warnings: ['doubted-column'] });
});

describe('a workbook that was never calculated', () => {
  const withFormula = (f, more = []) =>
    workbook(
      { Claims: [['Claim', 'Paid', 'Reserve', 'Incurred'], ['K1', 100.1, 20, { f, v: 0 }], ...more] },
      { uncalculated: true },
    );

  it.each(['B2+C2', 'SUM(B2:C2)', 'ROUND(MAX(0,$B2*2-B2)+(C2/4)*4,2)'])('has %s worked out', async (formula) => {
    expect(await rated(await withFormula(formula, [['Total', { f: 'SUM(B2:B2)', v: 0 }]]))).toMatchObject({
      losses: '120.10',
    });
  });

  it.each(['VLOOKUP(A2,Other!A:B,2)', 'B3+C2', 'D2', 'B2/0'])('is refused for %s', async (formula) => {
    expect((await rated(await withFormula(formula))).said).toMatch(
      /row 2, column "Incurred".*NOT CALCULATED.*recalculate/,
    );
  });

  it('is believed once any formula has a result', async () => {
    const rows = [
      ['Claim', 'Incurred'],
      ['K1', { f: 'Other!A1', v: 0 }],
      ['K2', { f: 'Other!A2', v: 7 }],
    ];
    expect(await rated(await workbook({ Claims: rows }, { uncalculated: true }))).toMatchObject({ losses: '7.00' });
  });
});
