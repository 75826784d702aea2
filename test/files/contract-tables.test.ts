import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { readContracts, termsFromPairs } from '#book/intake';
import { termsSchema } from '#rules/rating';
import { Findings } from '#core';
import { termOf } from '../../libs/book/intake/contract-files/term-cells.js';
import { csv, file, tool } from '../support/files.js';
import { checked, policy, refusal, treaty } from '../support/terms.js';
import { workbook } from '../support/workbook.js';

async function terms(source) {
  const findings = new Findings('invalid');
  const { contracts: read } = await readContracts([source], {}, findings);
  findings.refuseIfFaulty();
  return read.map((each) => each.terms);
}

it('has a heading for every term', () => {
  const names = termsSchema().options.flatMap(({ shape }) => Object.keys(shape));
  expect(names.filter((name) => termOf(name) !== name)).toEqual([]);
});

it('reads percentages, amounts and lists from cells', async () => {
  const rows = [
    policy({
      id: '00417',
      standardPremium: '$500,000',
      'Tax Multiplier': '1.045',
      developmentFactors: '8%; 0.05',
      'match.policy': 'A; B',
      states: 'NY: 300,000; NJ: 200,000',
      effective: '01/31/2023',
    }),
    treaty({
      id: 'T',
      share: '12.5%',
      limit: '1,000',
      reinstatements: '[0, 1]',
      slidingScale: '40%: 35%; 70%: 20%',
      corridor: 'from: 70%; to: 80%',
      'profitCommission.share': '20%',
      settleLosses: 'Yes',
      participants: 'A: B Re: 60%; C=40%',
      match: 'cedant: X|Y',
    }),
  ];
  expect(await terms(csv(rows))).toEqual([
    checked(
      policy({
        id: '00417',
        standardPremium: 500000,
        taxMultiplier: 1.045,
        developmentFactors: [0.08, 0.05],
        match: { policy: ['A', 'B'] },
        states: [
          { state: 'NY', standardPremium: 300000 },
          { state: 'NJ', standardPremium: 200000 },
        ],
        effective: '2023-01-31',
      }),
    ),
    checked(
      treaty({
        id: 'T',
        share: 0.125,
        limit: 1000,
        reinstatements: [0, 1],
        slidingScale: [
          [0.4, 0.35],
          [0.7, 0.2],
        ],
        corridor: { from: 0.7, to: 0.8 },
        profitCommission: { share: 0.2 },
        settleLosses: true,
        participants: [
          { name: 'A: B Re', share: 0.6 },
          { name: 'C', share: 0.4 },
        ],
        match: { cedant: ['X', 'Y'] },
      }),
    ),
  ]);
});

it('reads a European table, a workbook and JSON Lines alike', async () => {
  const expected = [checked(policy({ basicPremium: null, basicPremiumFactor: 0.145 }))];
  const headings = [
    'ID',
    'Kind',
    'Counterparty',
    'Currency',
    'Effective date',
    'Expiry',
    'Standard premium',
    'Basic premium factor',
  ];
  const cells = [
    'C-1',
    'Retro',
    'Example',
    'USD',
    { v: 44927, style: 'date' },
    { v: 45292, style: 'date' },
    100000,
    { v: '0.14499999999999999', style: 'percent' },
  ];
  expect(
    await terms(
      file('a.csv', `Our policies\n${headings.join(';')}\nC-1;retro;Example;USD;01.01.2023;01.01.2024;100.000;0,145`),
    ),
  ).toEqual(expected);
  expect(await terms(file('a.xlsx', await workbook({ Policies: [headings, cells] })))).toEqual(expected);
  expect(await terms(file('a.jsonl', `${JSON.stringify(expected[0])}\n`.repeat(2)))).toEqual(expected);
});

it.each([
  [{ maximumPremum: 5 }, /row 2.*Did you mean "maximumPremium"/],
  [{ accidentLimit: '-' }, /column "accidentLimit": "-" is not an amount. Write a number, or leave the cell empty/],
  [{ maximumPremium: '1.4' }, /looks like a factor.*maximumPremiumFactor/],
  [{ lossConversionFactor: '10%' }, /out of range/],
  [{ accidentLimit: '10%' }, /column "accidentLimit"/],
  [{ accidentLimit: '£5' }, /not in the contract's currency, USD/],
  [{ lossConversionFactor: '112' }, /column "lossConversionFactor".*out of range/],
  [{ developmentFactors: '0.1;;0.2' }, /"" is not a factor/],
])('refuses the cell %j', async (cells, message) => {
  expect(await refusal(terms(csv([policy(cells)])))).toMatch(message);
});

it('reads terms from a command line as from a table', () => {
  expect(termsFromPairs({ limit: '$1,000', reinstatements: '0; 50%' })).toEqual({
    limit: '1000',
    reinstatements: ['0', '0.5'],
  });
  expect(() => termsFromPairs({ 'swing.basic': '5' })).toThrow(/Give all of swing at once/);
});

it('does not take another code page for Windows-1252', async () => {
  const saved = (name, encoding) =>
    file('a.json', iconv.encode(JSON.stringify(policy({ counterparty: name })), encoding));
  expect(await refusal(terms(saved('Тайга', 'win1251')))).toMatch(/--encoding/);
  expect(await terms(saved('Brûlée Créée', 'win1252'))).toMatchObject([{ counterparty: 'Brûlée Créée' }]);
});

it('has every term in the docs as it is declared', () => {
  expect(readFileSync('docs/terms.md', 'utf8')).toBe(tool(process.execPath, 'scripts/write-terms-page.js', '--print'));
});

it("reads a contract's own lines, values and columns from cells", async () => {
  const lines = [{ name: 'total', formula: 'total + fee * rate * payroll' }];
  const row = policy({
    lines: JSON.stringify(lines),
    'values.fee': '$1,250.50',
    'Values rate': '2.5%',
    columns: 'state: Text',
    facts: 'payroll',
  });
  const expected = policy({
    lines,
    values: { fee: 1250.5, rate: 0.025 },
    columns: { state: 'text' },
    facts: ['payroll'],
  });
  expect(await terms(csv([row]))).toEqual([checked(expected)]);
});
