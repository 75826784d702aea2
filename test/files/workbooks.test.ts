import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import Papa from 'papaparse';
import { rateFiles } from '#book/intake';
import { writeCsv, writeXlsx } from '#platform/tables';
import { file, libreOffice, shared, sourceAt, withShared, withTool } from '../support/files.js';
import { ON_THE_DAY, read, refused } from '../support/read.js';
import { refusal } from '../support/terms.js';
import { workbook, zipOf } from '../support/workbook.js';

const HEADER = ['policy', 'claim', 'incurred'];

it('asks which of two sheets of claims is meant, and passes over summaries and hidden sheets', async () => {
  const sheets = {
    Summary: [['policy', 'paid', 'reserve', 'incurred']],
    June: [HEADER, ['C-1', 'K1', 6]],
    May: [HEADER, ['C-1', 'K1', 5]],
  };
  expect(await refused(await workbook(sheets))).toMatch(/"June" and "May".*--sheet/);
  for (const sheet of ['may', '3'])
    expect((await read(await workbook(sheets), { ...ON_THE_DAY, sheet: [sheet] })).claims[0].incurred).toBe('5.00');
  expect((await read(await workbook(sheets, { hidden: ['May'] }), ON_THE_DAY)).report.sheet).toBe('June');
  expect(await refused(await workbook(sheets), { sheet: ['April'] })).toMatch(
    /no sheet "April".*"Summary", "June", "May"/,
  );
});

it("reads a formula's result, a padded number and a date in a merged title", async () => {
  const rows = [
    ['Loss run'],
    ['Valued as of', { v: 45473.5, style: 'date' }],
    [],
    HEADER,
    [
      { f: 'A1', t: 'str', v: 'C-1' },
      { v: 123, style: 'padded' },
      { f: '1+1', v: '1.0049999999999999' },
    ],
  ];
  expect((await read(await workbook({ Claims: rows }, { merges: ['A1:C1'] }))).claims).toMatchObject([
    { claim: '00123', incurred: '1.01', row: 5 },
  ]);
});

it('gives a merged label to each of its rows, and a merged amount to one', async () => {
  const rows = [
    ['policy', 'occurrence', 'claim', 'incurred', 'recovered'],
    ['C-1', 7, 'K1', 5, 2],
    ['', '', 'K2', 6],
  ];
  const { claims } = await read(await workbook({ Claims: rows }, { merges: ['A2:A3', 'B2:B3', 'E2:E3'] }), ON_THE_DAY);
  expect(claims).toMatchObject([
    { occurrence: '7', recovered: '2.00' },
    { occurrence: '7', recovered: undefined },
  ]);
});

it.each([
  [{ f: 'A1/0', t: 'e', v: '#DIV/0!' }, /row 2, column "incurred": "#DIV\/0!"/],
  [{ f: 'A1+1' }, /NOT CALCULATED/],
  [{ v: 45000, style: 'date' }, /is a date/],
])('refuses the amount %j', async (cell, message) => {
  expect(await refused(await workbook({ Claims: [HEADER, ['C-1', 'K1', cell]] }))).toMatch(message);
});

it('refuses a workbook that would unpack too large, and an archive that is none', async () => {
  const huge = await workbook({ Claims: [HEADER] });
  huge.writeUInt32LE(0xf0000000, huge.indexOf('PK\x01\x02') + 24);
  expect(await refused(huge)).toMatch(/Unpacked, it is larger than 2048 MiB/);
  expect(await refused(await buffer(zipOf({ 'losses.csv': 'x' })))).toMatch(/an archive/);
});

withTool('soffice')('writes text as text and amounts as numbers', async () => {
  const sheet = {
    name: 'list',
    widths: [20],
    rows: [[['=1+1', { number: '-1234.50', money: true }, { day: '2024-06-30' }, '00123 <&> _x0041_']]],
  };
  expect(String(await buffer(writeCsv(sheet)))).toBe("'=1+1,-1234.50,2024-06-30,00123 <&> _x0041_\n");
  const out = libreOffice('csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true,true,false', [
    file('list.xlsx', await buffer(writeXlsx([sheet]))).path,
  ]);
  expect(readFileSync(join(out, 'list.csv'), 'utf8')).toMatch(
    /^"=1\+1",-1234.5,(2024-06-30|06\/30\/2024),"00123 <&> _x0041_"\n$/,
  );
});

withShared('the reference forms', () => {
  const rated = (source) => rateFiles(sourceAt(shared('input-forms/contract.json')), [source], {});
  const form = (name) => sourceAt(shared('input-forms', name));
  const good = () => readdirSync(shared('input-forms')).filter((name) => /^(?!bad-).*\.(csv|txt)$/.test(name));
  const RIGHT = [{ valuation: '2024-06-30', total: '312125.96', figures: { limitedLosses: '153984.66' } }];

  it('give one result, as they are and as workbooks of text', async () => {
    for (const name of good()) {
      const { adjustments, files } = await rated(form(name));
      expect([name, adjustments]).toMatchObject([name, RIGHT]);
      const text = iconv.decode(readFileSync(form(name).path), files[0].encoding);
      const rows = Papa.parse(text, { delimiter: files[0].separator }).data;
      expect([name, (await rated(file('form.xlsx', await workbook({ Claims: rows })))).adjustments]).toMatchObject([
        name,
        RIGHT,
      ]);
    }
  });

  withTool('soffice')('give it after LibreOffice has made numbers and dates of them', async () => {
    // The claim column is kept as text, as anyone would who has seen 00123 turn into 123.
    const out = libreOffice('xlsx', [
      '--infilter=CSV:44,34,76,1,1/2/2/2,1033,false,true',
      form('clean.csv').path,
      form('title-and-total.csv').path,
    ]);
    for (const name of ['clean', 'title-and-total'])
      expect((await rated(sourceAt(join(out, `${name}.xlsx`)))).adjustments).toMatchObject(RIGHT);
  });

  it.each([
    ['amount', '12O4.56'],
    ['date', '2023-02-30'],
    ['duplicate', '00123'],
    ['total', '135,785.31'],
  ])('are refused for a bad %s', async (kind, text) => {
    expect(await refusal(rated(form(`bad-${kind}.csv`)))).toMatch(new RegExp(`row \\d+, column ".*${text}`));
  });
});
