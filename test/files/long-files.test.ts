import fc from 'fast-check';
import { readStoredClaims, writeClaims } from '#book/intake';
import { Currency } from '#core';
import { SEEDED } from '../support/arbitraries.js';
import { ON_THE_DAY, read, refused } from '../support/read.js';
import { workbook } from '../support/workbook.js';

// Past its first piece, a file's plain rows take a short cut. These files are long enough for that.
const HEADER = [
  'Policy',
  'Claim',
  'Occurrence',
  'Loss Date',
  'Report Date',
  'Status',
  'Paid',
  'Reserve',
  'Incurred',
  'Recovery',
  'Claimant',
];
const text = (cents) => (cents / 100).toFixed(2);
const claimAt = (i) => ({
  policy: i % 7 === 3 ? 'C-2' : 'C-1',
  claim: `K${100_000 + i}`,
  occurrence: `A${100_000 + i}`,
  lossDate: `${i % 11 === 5 ? 2022 : 2023}-0${1 + (i % 9)}-1${i % 10}`,
  status: i % 3 === 0 ? 'Open' : 'Pending',
  paid: (i * 7919) % 1_000_003,
  reserve: i % 4 === 0 ? 0 : (i * 104_729) % 5_000_011,
  recovered: i % 5 === 0 ? i : undefined,
});
const CLAIMS = Array.from({ length: 4000 }, (_, i) => claimAt(i));
const counted = CLAIMS.filter(({ policy, lossDate }) => policy === 'C-1' && lossDate >= '2023');
const sumOf = (claims, of) => claims.reduce((sum, claim) => sum + of(claim), 0);

function gridOf(amount) {
  const figures = (some) =>
    [(c) => c.paid, (c) => c.reserve, (c) => c.paid + c.reserve].map((of) => amount(sumOf(some, of)));
  const rows = CLAIMS.map((c) => [
    ...[c.policy, c.claim, c.occurrence, c.lossDate, '2024-01-15', c.status, ...figures([c])],
    c.recovered === undefined ? '' : amount(c.recovered),
    'Ann',
  ]);
  const total = (label, some) => [label, '', '', '', '', '', ...figures(some), '', ''];
  return [
    HEADER,
    ...rows.slice(0, 3000),
    total('Subtotal', CLAIMS.slice(0, 3000)),
    ...rows.slice(3000),
    total('Grand Total', CLAIMS),
  ];
}
const csvOf = (grid, separator = ',') => grid.map((cells) => cells.join(separator)).join('\r\n');

/** The file with one cell of a late row of C-1 changed. */
function withCell(column, value) {
  const grid = gridOf(text).filter(([label]) => !/total/i.test(label));
  grid[3501][HEADER.indexOf(column)] = value;
  return csvOf(grid);
}

it.each([
  ['commas', () => csvOf(gridOf(text)), undefined],
  [
    'quotes and decimal commas, through the disk',
    () =>
      csvOf(
        gridOf((cents) => `"${text(cents).replace('.', ',')}"`),
        ';',
      ),
    700,
  ],
  ['a workbook', () => workbook({ Claims: gridOf((cents) => cents * 0.01) }), undefined],
])('reads every claim of a long file with %s', async (_, content, inMemory) => {
  const { claims, report } = await read(await content(), ON_THE_DAY, { inMemory });
  expect(claims).toMatchObject(
    counted.map(({ reserve, paid, recovered, ...names }) => ({
      ...names,
      paid: text(paid),
      incurred: text(paid + reserve),
      recovered: recovered === undefined ? undefined : text(recovered),
    })),
  );
  expect(report.totalRows).toBe(2);
  expect(report.totals[0]).toMatchObject({
    matched: true,
    rows: counted.length,
    paid: text(sumOf(counted, (c) => c.paid)),
  });
});

it.each([
  ['Incurred', '1.00', /row 3502, column "Incurred": It is 1.00/],
  ['Paid', '12,50', /row 3502: The row has 12 cells/],
  ['Paid', '€5', /row 3502/],
  ['Loss Date', '2023-02-30', /row 3502, column "Loss Date"/],
  ['Claim', 'K103499', /Claim K103499 also stands in row 3501, with other figures/],
  ['Claim', '#REF!', /row 3502, column "Claim"/],
  ['Policy', '', /row 3502, column "Policy": It is blank/],
])('refuses a late row whose %s is %j', async (column, value, message) => {
  expect(await refused(withCell(column, value))).toMatch(message);
});

it.each([
  ['Claim', '3-Mar', 'damaged-id'],
  ['Claim', '1234567890123450', 'damaged-id'],
  ['Report Date', '2024-07-15', 'reported-after-valuation'],
  ['Recovery', '-5.00', 'negative-amount'],
])('warns of a late row whose %s is %j', async (column, value, code) => {
  expect((await read(withCell(column, value), ON_THE_DAY)).warnings).toContain(code);
});

it('tells a late repeat of an early row from another claimant with the same figures', async () => {
  const grid = gridOf(text).slice(0, 3001);
  const { claims, warnings } = await read(csvOf([...grid, grid[2], []]), ON_THE_DAY);
  expect([claims.filter(({ claim }) => claim === 'K100001').length, warnings]).toEqual([
    1,
    expect.arrayContaining(['repeated-claim']),
  ]);
  expect(await refused(csvOf([...grid, grid[2].with(10, 'Bob'), []]))).toMatch(/with the same figures.*--rows parts/);
});

it('reads a sheet that is long enough for another thread', async () => {
  const rows = Array.from({ length: 1100 }, (_, i) => [
    'C-1',
    `K${1000 + i}`,
    '2023-03-15',
    i,
    { t: 'str', v: 'x'.repeat(32_000) },
  ]);
  const content = await workbook({ Claims: [['policy', 'claim', 'lossDate', 'incurred', 'note'], ...rows] });
  expect((await read(content, ON_THE_DAY)).claims.map(({ incurred }) => incurred)).toEqual(
    rows.map((_, i) => `${i}.00`),
  );
});

it('stores claims as the JSON that the format states', () => {
  const amount = fc.option(
    fc.oneof(fc.bigInt(-200n, 200n), fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.bigInt(2n ** 31n - 3n, 2n ** 31n + 3n)),
    { nil: undefined },
  );
  const claim = fc.record({
    claim: fc.string({ unit: 'grapheme', minLength: 1 }),
    row: fc.option(fc.nat(50_000_000), { nil: undefined }),
    paid: amount,
  });
  const property = fc.property(
    fc.array(claim, { minLength: 1 }),
    fc.constantFrom('USD', 'JPY', 'KWD'),
    (claims, code) => {
      const currency = Currency.of(code);
      const has = (name) => claims.some((each) => each[name] !== undefined);
      const expected = {
        claim: claims.map((each) => each.claim),
        ...(has('row') && { row: claims.map(({ row }) => row) }),
        ...(has('paid') && {
          paid: claims.map(({ paid }) => (paid === undefined ? '' : currency.format(paid))).join(),
        }),
      };
      expect(writeClaims(claims, currency)).toBe(JSON.stringify(expected));
      expect(readStoredClaims(JSON.stringify(expected)).map(({ paid }) => paid)).toEqual(
        claims.map(({ paid }) => paid),
      );
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 300 });
});
