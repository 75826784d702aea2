import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { CommuteTreaty } from '#book/adjustments';
import { CancelContract, EndorseContract, RecordPremium } from '#book/contracts';
import { ChangeSettings, DescribeParty } from '#book/settings';
import { contracts, losses, SEEDED } from '../support/arbitraries.js';
import { openBook } from '../support/book.js';
import { retroJson } from '../support/cli.js';
import { folder, tool, withTool } from '../support/files.js';
import { COVERAGES, ownLines } from '../support/formulas.js';
import { custom, policy, treaty } from '../support/terms.js';
import { recalculatedAmounts } from '../support/workbook.js';

const STATES = [
  { state: 'NY', standardPremium: 70000, taxMultiplier: 1.083, excessLossFactor: 0.1 },
  { state: 'NJ', standardPremium: 30000, taxMultiplier: 1.041, excessLossFactor: 0.17 },
];
const RARE = [
  policy({
    id: 'STATES',
    states: STATES,
    basicPremium: null,
    basicPremiumSchedule: [
      [50000, 0.3],
      [200000, 0.2],
    ],
    accidentLimit: 30000,
  }),
  policy({
    id: 'CANCELLED',
    firstValuation: '2024-07-01',
    minimumPremiumFactor: 0.5,
    maximumPremiumFactor: 1.5,
    excessLossPremium: 500,
    accidentLimit: 30000,
  }),
  policy({ id: 'COVERAGE', maximumRatableLoss: 1000, coverageLimit: 2000, currency: 'JPY' }),
  treaty({
    id: 'OLD',
    effective: '2022-01-01',
    firstValuation: '2024-07-01',
    currency: 'KWD',
    slidingScale: [
      [0.5, 0.3],
      [0.7, 0.2],
    ],
    profitCommission: { share: 0.3 },
  }),
  treaty({
    id: 'NEW',
    premium: 900000,
    currency: 'KWD',
    slidingScale: [
      [0.05, 0.3],
      [0.7, 0.2],
    ],
    profitCommission: { share: 0.3 },
    carryForwardFrom: 'OLD',
  }),
];

/** A book with every clause in it somewhere. */
async function variedBook() {
  const book = await openBook();
  const drawn = fc
    .sample(fc.tuple(contracts, losses), { ...SEEDED, numRuns: 40 })
    .map(([terms, claims], i) => [{ ...terms, id: `R-${i}` }, claims]);
  const written = fc
    .sample(fc.tuple(ownLines({ withColumns: true }), losses), { ...SEEDED, numRuns: 30 })
    .map(([{ terms }, claims], i) => [custom({ ...terms, id: `L-${i}`, depositPremium: 1 }), claims]);
  const all = [
    ...drawn,
    ...written,
    ...RARE.map((terms) => [terms, [{ lossDate: '2023-02-01', paid: '1.00', incurred: '41234.57' }]]),
  ];
  await book.contracts(all.map(([terms]) => terms));
  await book.send(RecordPremium, { contract: 'STATES', as: 'audit', states: { NY: '81000', NJ: '29999.99' } });
  await book.send(CancelContract, { contract: 'CANCELLED', date: '2023-06-01', shortRate: '0.52', reason: 'Request' });
  const rows = all.flatMap(([{ id }, claims]) =>
    claims.map((claim, i) => ({
      policy: id,
      claim: `=K${i}`,
      coverage: COVERAGES[i % 5],
      excluded: i === 3 ? 'yes' : '',
      ...claim,
      alaeIncurred: claim.alaeIncurred ?? claim.alaePaid,
    })),
  );
  await book.losses('2024-07-01', rows, { complete: true });
  await book.run('2024-07-01');
  await book.send(CommuteTreaty, { contract: 'NEW', date: '2024-08-01', amount: '12.345', reason: 'Agreed' });
  expect((await book.run('2024-08-01')).failed).toEqual([]);
  return book;
}

withTool('soffice')('gives the same cents when LibreOffice recalculates the workbook', async () => {
  const book = await variedBook();
  const invoices = await book.invoices();
  expect(invoices.length).toBeGreaterThan(60);
  const amounts = await recalculatedAmounts(book, invoices);
  expect(invoices.map(({ contract }, i) => [contract, amounts[i]])).toEqual(
    invoices.map(({ contract, amount }) => [contract, amount]),
  );
});

withTool('pdftotext')('prints a PDF that shows its work, and that nothing later changes', async () => {
  const book = await openBook();
  await book.send(ChangeSettings, { changes: { issuerName: 'Łódź Mutual', paymentDays: 45 } });
  await book.send(DescribeParty, { name: 'Société <b>Étoile</b>', address: '1 rue Haute; Liège' });
  await book.contracts(policy({ counterparty: 'Société <b>Étoile</b>', accidentLimit: 500 }));
  const claims = (loss) => Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`K${i}`, i === 7 ? 9000 : loss]));
  await book.losses('2024-07-01', claims(100));
  await book.losses('2025-07-01', claims(200));
  await book.run('2025-07-01', { issueDate: '2025-07-10' });
  const render = async (TZ) => (await retroJson(['document', '2', '--folder', folder()], { ...book.env, TZ })).files[0];

  const first = await render('Pacific/Auckland');
  const text = tool('pdftotext', '-layout', first, '-').replace(/ +/g, ' ');
  const expected = [
    'Invoice 2',
    'Łódź Mutual',
    'Société <b>Étoile</b>',
    'Liège',
    'Payable by 2025-08-24',
    'USD 29,900.00',
    'Credit note 1 50,400.00 -49,600.00',
    'K7 K7 9,000.00 500.00',
    '60,300.00 × 1',
  ];
  expect(expected.filter((part) => !text.includes(part))).toEqual([]);
  const pages = text.split('\f').slice(1, -1);
  expect(pages.length).toBeGreaterThan(3);
  expect(pages.filter((page) => !page.includes('300 claims, valued 2025-07-01'))).toEqual([]);
  expect(new Set(text.match(/\bK\d+\b/g)).size).toBe(300);

  await book.send(ChangeSettings, { changes: { issuerName: 'Renamed' } });
  await book.send(EndorseContract, { contract: 'C-1', changes: { accidentLimit: 900 }, reason: 'Later' });
  await book.run('2025-07-01');
  expect(readFileSync(await render('America/Los_Angeles')).equals(readFileSync(first))).toBe(true);
});
