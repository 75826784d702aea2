import fc from 'fast-check';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { SEEDED } from '../support/arbitraries.js';
import { read } from '../support/read.js';
import { workbook } from '../support/workbook.js';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const serial = (day, from = '1899-12-30') => (Date.parse(day) - Date.parse(from)) / 86_400_000;
const plain = (cents) => (cents / 100).toFixed(2);

const DATES = [
  ([y, m, d]) => `${y}-${m}-${d}`,
  ([y, m, d]) => `${y}-${m}-${d}T13:45:00Z`,
  ([y, m, d]) => `${+m}/${+d}/${y}`,
  ([y, m, d]) => `${m}/${d}/${y.slice(2)} 12:00 AM`,
  ([y, m, d]) => `${d}.${m}.${y}`,
  ([y, m, d]) => `${d}/${m}/${y}`,
  ([y, m, d]) => `${d}-${MONTHS[m - 1].toUpperCase()}-${y}`,
  ([y, m, d]) => `${MONTHS[m - 1]} ${+d}, ${y}`,
  (parts) => parts.join(''),
  (parts) => String(serial(parts.join('-'))),
];

const HEADINGS = [
  ['policy', 'claim', 'lossDate', 'valuation', 'paid', 'reserve', 'incurred', 'recovered'],
  [
    'Policy No.',
    'Claim #',
    'Date of Loss',
    'Valuation Date',
    'Total Paid',
    'Outstanding',
    'Total Incurred',
    'Recoveries',
  ],
  ['POL_NBR', 'CLM_NBR', 'ACC_DT', 'EVAL_DT', 'PAID_AMT', 'OS_RSV', 'TOT_INCURRED', 'SUBROGATION'],
  [
    'Policy Number',
    'Claim Number',
    'Accident Date',
    'As Of',
    'Paid to date',
    'Case Reserve',
    'Total Reserves',
    'Recovered',
  ],
];

const dialects = fc.record({
  container: fc.constantFrom('text', 'text', 'text', 'xlsx', 'xlsx-1904', 'json', 'json-lines'),
  separator: fc.constantFrom(',', ';', '\t', '|'),
  sepLine: fc.boolean(),
  newline: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'utf8-mark', 'utf16le-mark', 'utf16be-mark', 'utf16le', 'win1252'),
  marks: fc.constantFrom(['.', ''], ['.', ','], [',', '.'], [',', ''], [',', '\u00a0'], ['.', "'"]),
  sign: fc.constantFrom('', '$', 'USD '),
  negative: fc.constantFrom('-#', '(#)', '#-'),
  dash: fc.boolean(),
  date: fc.constantFrom(...DATES),
  headings: fc.constantFrom(...HEADINGS),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5, 6, 7], { minLength: 8 }),
  dateInTitle: fc.boolean(),
  clutter: fc.boolean(),
  quotes: fc.boolean(),
});

const claims = fc.uniqueArray(
  fc.record({
    claim: fc.oneof(
      fc.constantFrom('00123', '123', 'NA', '1E5', 'Réf,"7";x', 'null', '€-1'),
      fc.stringMatching(/^[A-Z]\d{1,6}$/),
    ),
    lossDate: fc
      .integer({ min: 0, max: 364 })
      .map((days) => new Date(Date.UTC(2023, 0, 1 + days)).toISOString().slice(0, 10)),
    // With one cent paid, "Total Reserves" ties in two ways, and is rightly refused.
    paid: fc.oneof(
      fc.constant(0),
      fc.integer({ min: -50_000, max: 900_000_000 }).filter((cents) => Math.abs(cents) !== 1),
    ),
    reserve: fc.integer({ min: 50_001, max: 900_000_000 }),
    recovered: fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 500_000 })),
  }),
  { selector: ({ claim }) => claim, minLength: 1, maxLength: 12 },
);

function amountText(cents, { marks: [decimal, thousands], sign, negative, dash }) {
  if (cents === 0 && dash) return '-';
  const [whole, fraction] = plain(Math.abs(cents)).split('.');
  const text = sign + whole.replace(/\B(?=(\d{3})+$)/g, thousands) + decimal + fraction;
  return cents < 0 ? negative.replace('#', () => text) : text;
}

function write(rows, dialect) {
  const { container, order, clutter } = dialect;
  const [typed, records] = [container.startsWith('xlsx'), container.startsWith('json')];
  // Multiplying leaves the floating-point noise that a spreadsheet would.
  const amount = (cents) => (typed || (records && clutter) ? cents * 0.01 : amountText(cents, dialect));
  const day = (iso) =>
    typed
      ? { v: serial(iso, container === 'xlsx' ? undefined : '1904-01-01'), style: 'date' }
      : dialect.date(iso.split('-'));
  const titled = dialect.dateInTitle && !records;
  const arranged = (cells) => order.filter((i) => !titled || i !== 3).map((i) => cells[i]);
  const figures = (some) =>
    [(c) => c.paid, (c) => c.reserve, (c) => c.paid + c.reserve, (c) => c.recovered].map((of) =>
      amount(some.reduce((sum, c) => sum + of(c), 0)),
    );
  const header = arranged(dialect.headings);
  const body = rows.map((row) => arranged(['C-1', row.claim, day(row.lossDate), day('2024-06-30'), ...figures([row])]));
  if (records) {
    const objects = body.map((cells) => Object.fromEntries(header.map((name, i) => [name, cells[i]])));
    return container === 'json'
      ? JSON.stringify(objects, null, 1)
      : objects.map((each) => JSON.stringify(each)).join('\n');
  }

  const total = (label, some) => arranged([label, '', '', '', ...figures(some)]);
  const top = titled
    ? [
        ['Acme Claims Services'],
        typed ? ['Valued as of', day('2024-06-30')] : [`Loss run valued as of ${day('2024-06-30')}`],
        [],
      ]
    : [];
  const grid = clutter
    ? [
        ...top,
        header,
        body[0],
        total('Subtotal', rows.slice(0, 1)),
        [],
        header,
        ...body.slice(1),
        total('Grand Total', rows),
      ]
    : [...top, header, ...body];
  if (typed) return workbook({ Cover: [['Prepared for Example']], Claims: grid }, { date1904: container !== 'xlsx' });
  const { separator, newline, quotes, encoding } = dialect;
  const text =
    (dialect.sepLine ? `sep=${separator}${newline}` : '') +
    Papa.unparse(grid, { delimiter: separator, newline, quotes });
  return iconv.encode(text, encoding.replace('-mark', ''), { addBOM: encoding.endsWith('-mark') });
}

it('reads back the same claims from any mixture of habits', async () => {
  const property = fc.asyncProperty(
    claims,
    dialects,
    fc.constantFrom(2, undefined),
    async (rows, dialect, inMemory) => {
      const result = await read(await write(rows, dialect), {}, { inMemory });
      const expected = rows.map(({ claim, lossDate, paid, reserve, recovered }) => ({
        claim,
        lossDate,
        paid: plain(paid),
        incurred: plain(paid + reserve),
        recovered: plain(recovered),
      }));
      expect(result.claims).toMatchObject(expected.sort((a, b) => (a.claim < b.claim ? -1 : 1)));
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 600 });
});
