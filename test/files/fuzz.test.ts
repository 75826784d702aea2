import fc from 'fast-check';
import { Findings, isDay, Refusal } from '#core';
import { readContracts } from '#book/intake';
import { BadCell, Habits } from '#platform/tables';
import { SEEDED } from '../support/arbitraries.js';
import { file } from '../support/files.js';
import { ON_THE_DAY, read } from '../support/read.js';
import { workbook } from '../support/workbook.js';

const soup = (...pieces) =>
  fc.oneof(
    fc.string({ unit: 'binary', maxLength: 12 }),
    fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((parts) => parts.join('')),
  );
const cells = soup(
  '0',
  '1',
  '12',
  '30',
  '000',
  '2024',
  '99999999999',
  '.',
  ',',
  '-',
  '/',
  ' ',
  '(',
  ')',
  '$',
  'e',
  'E+',
  '%',
  'CR',
  'Jun',
  'T',
  ':',
  "'",
  '"',
  ';',
  '=',
  '[',
  '{',
);
const headings = soup(
  'claim',
  'paid',
  'total ',
  'net ',
  'reserve',
  'incurred',
  'expense ',
  'medical ',
  'legal ',
  'recovered',
  'date',
  'policy',
  ' ',
  '#',
  '__proto__',
  'constructor',
);

const onlyRefusals = (promise) =>
  promise.then(
    () => true,
    (error) => error instanceof Refusal || Promise.reject(error),
  );

it('reads any text as an amount or a day, or says that it cannot', () => {
  const property = fc.property(cells, (text) => {
    for (const reader of ['amount', 'day']) {
      try {
        const value = new Habits({ body: () => [] }, {})[reader](text);
        expect(
          value === undefined ? text.trim() === '' : reader === 'day' ? isDay(value) : value.denominator > 0n,
        ).toBe(true);
      } catch (error) {
        if (!(error instanceof BadCell)) throw error;
      }
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 20_000 });
});

it('reads or refuses any header over any cells', async () => {
  const property = fc.asyncProperty(
    fc.array(fc.tuple(headings, fc.oneof(cells, fc.constantFrom('5', '10', ''))), { maxLength: 7 }),
    (columns) => {
      const [top, row] = [0, 1].map((i) => columns.map((column) => column[i]).join(','));
      return onlyRefusals(read(`policy,claim,${top}\nC-1,K1,${row}\n`, ON_THE_DAY));
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 1500 });
});

it('reads or refuses any cell of a contract table', async () => {
  const terms = fc.constantFrom(
    'share',
    'limit',
    'reinstatements',
    'slidingScale',
    'participants',
    'swing',
    'corridor.from',
    'match',
    'match.x',
    'firstValuation',
    'rounding',
    'adjustments',
    '__proto__',
  );
  const property = fc.asyncProperty(terms, cells, (term, cell) => {
    const text = `id,kind,counterparty,currency,effective,expiry,premium,${term}\nT,treaty,X,USD,2023-01-01,2024-01-01,5,"${cell.replaceAll('"', '""')}"`;
    return onlyRefusals(readContracts([file('contracts.csv', text)], {}, new Findings('invalid')));
  });
  await fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

it('never reads other figures from a damaged workbook', async () => {
  const whole = await workbook({
    Claims: [
      ['policy', 'claim', 'incurred'],
      ['C-1', 'K1', 1234.5],
    ],
  });
  const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.integer({ min: 1, max: 255 }), (at, flip) => {
    const damaged = Buffer.from(whole);
    damaged[at] ^= flip;
    return onlyRefusals(
      read(damaged, ON_THE_DAY).then(({ claims }) =>
        expect(claims).toMatchObject([{ claim: 'K1', incurred: '1234.50' }]),
      ),
    );
  });
  await fc.assert(property, { ...SEEDED, numRuns: 400 });
});
