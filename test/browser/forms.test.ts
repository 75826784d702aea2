import { readFileSync } from 'node:fs';
import { writeXlsx } from '#platform/tables';
import { openBook } from '../support/book.js';
import { inspect, openPage, withBrowser } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { policy } from '../support/desk.js';
import { sourceAt } from '../support/files.js';
import { addClause, addRows, box, drop, fill, follow, press, row, see, welcome } from '../support/gestures.js';

const PARTIES = { counterparty: 'Northlight Re', currency: 'USD', effective: '2020-01-01', expiry: '2021-01-01' };

async function signedIn(book) {
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'ana' });
  return page;
}

withBrowser('records treaties from their kinds, with an example that follows the typing', async () => {
  const book = await openBook({ workers: false });
  await book.contracts([policy('A', 'Acme'), policy('B', 'Birch')]);
  await book.do('importPlans', { sources: [sourceAt('examples/plans/claim-fees.json')] });
  const page = await signedIn(book);
  const example = page.getByRole('complementary');
  const termsOf = async (contract) => {
    await page.getByRole('heading', { name: contract }).waitFor();
    return (await book.do('showContract', { contract })).terms;
  };

  await page.goto('/new-contract');
  await page.getByLabel('Start from').selectOption('Quota share with a sliding scale');
  expect(await page.locator('[name=retention]').count()).toBe(0);
  expect(await page.locator('[name=share]').getAttribute('placeholder')).toBe('Default: 1');
  await fill(page, { premium: '2,000,000', share: '40%', cedingCommission: '30%' });
  await addRows(page, 'Sliding scale', [
    { 'Loss ratio': '50%', Commission: '35%' },
    { 'Loss ratio': '70%', Commission: 'a fifth' },
  ]);
  await see(page, 'Row 2: "a fifth" is not a factor.');
  await box(page, 'Sliding scale, row 2, Commission').fill('25%');
  // Losses of 60% give a commission of 30% of our 800,000.
  await row(example, /^Commission .* 240,000.00$/);
  await box(example, 'Losses, row 3, Amount').fill('800,000');
  await row(example, /^Commission .* 200,000.00$/);
  await addRows(page, 'Match', [{ 'Column of the loss run': 'line', Values: 'Marine; Cargo' }]);
  await page.keyboard.press('Enter');
  await press(page, 'Record');
  await page.locator('[name=id][aria-invalid=true]:focus').waitFor();
  await fill(page, { id: 'QS', ...PARTIES });
  await inspect(page, 'treaty-form');
  await press(page, 'Record');
  expect(await termsOf('QS')).toMatchObject({
    premium: '2000000.00',
    share: '0.4',
    match: { line: ['Marine; Cargo'] },
    slidingScale: [
      ['0.5', '0.35'],
      ['0.7', '0.25'],
    ],
  });
  await inspect(page, 'treaty-terms');

  await page.goto('/new-contract');
  await page.getByLabel('Start from').selectOption('Excess of loss, for each occurrence');
  await fill(page, { id: 'XL', ...PARTIES, premium: '100,000', retention: '500,000', limit: '1,000,000' });
  await page.locator('[name=side]').selectOption('ceded');
  await page.getByLabel('No reinstatement').check();
  await addClause(page, 'Subject contracts');
  await page.getByRole('combobox', { name: 'Subject contracts' }).fill('birch');
  await page.getByRole('option', { name: 'B, Birch' }).click();
  await page.keyboard.press('Escape');
  await addClause(page, 'Participants');
  await addRows(page, 'Participants', [
    { Name: 'Alpha: Re', Share: '60%' },
    { Name: 'Beta', Share: '40%' },
  ]);
  await inspect(page, 'layer-form');
  await press(page, 'Record');
  expect(await termsOf('XL')).toMatchObject({
    reinstatements: [],
    subjectContracts: ['B'],
    participants: [
      { name: 'Alpha: Re', share: '0.6' },
      { name: 'Beta', share: '0.4' },
    ],
  });

  await page.goto('/plans');
  await follow(page, 'Record a contract with it');
  await fill(page, { id: 'FEES', ...PARTIES, standardPremium: '100,000', basicPremiumFactor: '20%' });
  await addRows(page, 'Values', [
    { Name: 'fees', Is: 'table' },
    { Name: 'assessments', Is: 'table' },
  ]);
  for (const [name, text, number] of [
    ['fees', 'Medical', '1,200'],
    ['assessments', 'NY', '1%'],
  ]) {
    await box(page, `Entries of ${name}, row 1, Text`).fill(text);
    await box(page, `Entries of ${name}, row 1, Number`).fill(number);
  }
  // 20,000 and losses of 60,000, with three fees and 1% of what is paid.
  await see(example, '84,200.00 USD');
  await inspect(page, 'plan-form');
  await press(page, 'Record');
  expect(await termsOf('FEES')).toMatchObject({ planCopied: 1, values: { fees: { Medical: '1200' } } });
});

withBrowser('changes one assumption and leaves the others, with each fault at its field', async () => {
  const book = await openBook({ workers: false });
  const stated = JSON.parse(readFileSync('examples/book/assumptions.json', 'utf8'));
  const parts = [0.25, 0.75].map((weight) => ({ weight, distribution: { family: 'gamma', mean: 100, cv: 1 } }));
  const model = { frequency: { family: 'fixed', count: 3 }, severity: { family: 'mixture', components: parts } };
  stated.groups['Odd. Ones'] = { contracts: ['007'], segment: 'fire', region: 3, model };
  const before = await book.do('stateAssumptions', { changes: stated });
  const page = await signedIn(book);
  await page.goto('/capital/assumptions');
  const cv = 'groups.Odd. Ones.model.severity.components.1.distribution.cv';
  await fill(page, { correlation: '25%', market: '1,500,000', [cv]: '200' });
  await press(page, 'Save the assumptions');
  await page.locator(`[name="${cv}"][aria-invalid=true]:focus`).waitFor();
  await see(page, 'Give a number from 0.001 to 100.');
  await inspect(page, 'assumptions');
  await fill(page, { [cv]: '2' });
  await press(page, 'Save the assumptions');
  await see(page, 'Saved.');
  before.groups['Odd. Ones'].model.severity.components[1].distribution.cv = 2;
  expect(await book.do('showAssumptions')).toEqual({ ...before, correlation: 0.25, market: 1_500_000 });
  expect(Object.keys((await book.events()).at(-1).data.changes.groups)).toEqual(['Odd. Ones']);
});

withBrowser('picks a sheet and a saved mapping from lists', async () => {
  const book = await openBook({ workers: false });
  await book.contracts([policy('A', 'Acme')]);
  const sheet = (name, valuation, amount) => ({
    name,
    widths: [],
    rows: [
      [
        ['Policy', 'Claim', 'Valuation', 'Incurred'],
        ['A', 'K1', valuation, amount],
      ],
    ],
  });
  const pieces = [];
  for await (const piece of writeXlsx([sheet('June', '2021-06-30', '700'), sheet('July', '2021-07-31', '900')]))
    pieces.push(piece);
  const page = await signedIn(book);
  await follow(page, 'Import');
  await drop(page, 'runs.xlsx', Buffer.concat(pieces));
  await see(page, 'The top of runs.xlsx, sheet July');
  await inspect(page, 'import-sheets');
  await fill(page, { saveMapping: 'harborTPA' });
  await page.getByRole('checkbox', { name: 'July' }).check();
  await row(page, /^2021-07-31 USD 1 900.00/);
  await press(page, 'Confirm the import');
  await see(page, 'Valuations: 1 new');
  await page.getByLabel('Use a saved mapping').selectOption({ label: 'harborTPA' });
  expect((await book.rows('listClaims', { contract: 'A' })).map(({ incurred }) => incurred)).toEqual(['900.00']);
});
