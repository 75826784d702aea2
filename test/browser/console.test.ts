import { readFileSync } from 'node:fs';
import { PASSWORD } from '../support/api.js';
import { openBook } from '../support/book.js';
import { inspect, openPage, withBrowser } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { file, folder } from '../support/files.js';
import { act, addClause, addRows, box, drop, fill, follow, press, saved, see, welcome } from '../support/gestures.js';
import { policy } from '../support/terms.js';

const NAME = '<script>alert(1)</script> & Söhne';
const MESSY = Buffer.from(
  [
    'Schadenliste',
    '',
    'Policy No.;Claim #;Date of Loss;Paid;Outstanding;Kennzahl',
    'WC/1;K-1;13.02.2023;30.000,00;45.000,50;7',
    'WC/1;K-2;24.11.2023;20.000,00;0,00;9',
    'Total;;;50.000,00;45.000,50;',
  ].join('\r\n'),
  'latin1',
);

withBrowser('goes from a messy loss run to an approved, traced and paid invoice', async () => {
  const book = await openBook({ workers: false });
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const [ana, ben] = [await openPage(url), await openPage(url)];
  await welcome(ana, setUpUrl, { name: 'ana' });
  await follow(ana, 'Settings');
  await act(ana, 'Change billing', { 'changes.approvalThreshold': 'a lot', 'changes.paymentDays': '45' });
  await ana.locator('[name="changes.approvalThreshold"][aria-invalid=true]').waitFor();
  await inspect(ana, 'settings-refused');
  await fill(ana, { 'changes.approvalThreshold': '1000' });
  await press(ana.getByRole('dialog'), 'Change billing');
  await ana.getByRole('row', { name: 'Days to pay 45' }).waitFor();
  await inspect(ana, 'settings');
  await follow(ana, 'Payers');
  await act(ana, 'Add a payer', { name: NAME, address: 'Hafenweg 1; Kiel' });
  await see(ana, 'Hafenweg 1; Kiel');
  await follow(ana, 'Access');
  await press(ana, 'Add a user');
  await ana.getByRole('dialog').getByLabel('Approver').check();
  await fill(ana, { name: 'ben' });
  await press(ana.getByRole('dialog'), 'Add a user');
  await welcome(ben, await ana.getByRole('dialog').locator('code').innerText());
  await press(ben, 'Sign out');
  await see(ben, 'Sign in to Retroledger');
  await inspect(ben, 'sign-in');
  // By the keyboard alone.
  for (const text of ['ben', PASSWORD]) await ben.keyboard.press('Tab').then(() => ben.keyboard.type(text));
  await ben.keyboard.press('Enter');
  await see(ben, 'ben · viewer, approver');

  await ana.goto('/new-contract');
  await fill(ana, {
    id: 'WC/1',
    counterparty: NAME,
    currency: 'EUR',
    effective: '2023-01-01',
    expiry: '2024-01-01',
    standardPremium: '100000',
    basicPremium: '20000',
    taxRate: '4',
  });
  await press(ana, 'Record');
  await ana.locator('[name=taxRate][aria-invalid=true]:focus').waitFor();
  await inspect(ana, 'new-contract');
  await fill(ana, { taxRate: '' });
  await press(ana, 'Record');
  await see(ana, NAME);
  await follow(ana, 'Endorse');
  await addClause(ana, 'Least and most premium');
  await fill(ana, { maximumPremiumFactor: '1.4', reason: 'Agreed at renewal' });
  await press(ana, 'Endorse');
  await see(ana, 'Waiting for losses');

  await follow(ana, 'Import');
  await ana.locator('input[type=file]').setInputFiles(file('other.csv', 'policy,paid\nX,1').path);
  await see(ana, 'No column holds the claim number.');
  await drop(
    ana,
    'asked.csv',
    Buffer.from(
      'Policy,Claim,Valuation,Year,Incurred\nWC/1,K1,2024-06-30,2023,70\nWC/1,K1,2024-06-30,2023,5\nWC/1,K2,2024-06-30,2021,900',
    ),
  );
  await ana.getByLabel(/is the year in which the term began: 1 claim, losses EUR 75.00/).check();
  await ana.getByLabel(/The rows of a claim add up/).check();
  await inspect(ana, 'import-questions');
  await press(ana, 'Read with these answers');
  const saving = ana.waitForEvent('download');
  await press(ana, 'Save the rows that match no contract');
  expect(readFileSync(await (await saving).path(), 'utf8')).toContain('WC/1,K2,2024-06-30,2021,900');
  await drop(ana, 'juni.csv', MESSY);
  await see(ana, 'It does not say on which day it is valued. Give “Valuation”.');
  expect(await ana.locator('.drop').innerText()).toContain('juni.csv');
  await inspect(ana, 'import-refused');
  await fill(ana, { valuation: '2024-06-30' });
  await press(ana, 'Read again');
  await ana.getByLabel('Kennzahl').selectOption('occurrence');
  await see(ana, '95,000.50');
  await inspect(ana, 'import');
  await press(ana, 'Confirm the import');
  await follow(ana, 'Go to runs');
  await ana.getByLabel('Rate every period due by').fill('2024-07-01');
  await press(ana, 'Preview');
  await ana.getByRole('row', { name: /^WC\/1 .* Would await approval 15,000.50 EUR/ }).waitFor();
  await inspect(ana, 'run-preview');
  await press(ana, 'Start the run');
  await see(ana, 'It issued no document.');
  await inspect(ana, 'run');
  const beforeApproval = await book.now();
  await follow(ana, 'Approvals');
  await box(ana, 'Select adjustment 1 of WC/1').check();
  await act(ana, 'Approve these', { reason: 'Mine' });
  await see(ana, 'Failed: 1.');
  await see(ana, 'Another person must approve it.');
  await inspect(ana, 'approvals');

  await ben.reload();
  await ben.getByRole('row', { name: /WC\/1.*15,000.50 EUR/ }).waitFor();
  await inspect(ben, 'today-approver');
  await follow(ben, 'Adjustment 1');
  await act(ben, 'Approve', { reason: 'Checked against the file' });
  await see(ben, 'Invoiced');
  await follow(ben, 'Finance');
  await ben.getByRole('row', { name: /No. 1.*15,000.50 EUR 15,000.50/ }).waitFor();
  const [download] = await Promise.all([ben.waitForEvent('download'), follow(ben, 'PDF of no. 1')]);
  await follow(ben, 'No. 1');
  await ben.getByRole('row', { name: /K-1 7 2023-02-13 30,000.00 75,000.50 juni.csv, row 4/ }).waitFor();
  await see(ben, 'Checked against the file');
  expect(await ben.getByRole('button', { name: 'Record cash' }).count()).toBe(0);

  await ana.goto('/finance/invoices/1');
  await act(ana, 'Record cash', { amount: '15000.50' });
  await see(ana, 'No. 1: 15,000.50 EUR');
  await see(ana, 'Settled');
  await ana.goto('/finance/payments');
  await inspect(ana, 'payments');
  await ana.goto(`/finance/payments?knownAt=${beforeApproval}`);
  await see(ana, 'No cash has been recorded.');
  expect(await ana.getByRole('button', { name: 'Record cash' }).count()).toBe(0);
  await follow(ana, 'Invoices');
  await see(ana, 'There is no document yet.');
  await inspect(ana, 'as-known-at');
  await press(ana, 'Back to now');
  await see(ana, NAME);
  await see(ana, 'Settled');
  await inspect(ana, 'one-invoice');

  expect(readFileSync(await download.path(), 'latin1')).toMatch(/^%PDF-/);
  expect(await book.invoices()).toMatchObject([{ amount: '15000.50', payer: NAME, actor: 'ben' }]);
});

withBrowser('offers the declared forms where they suit, and shows what must be seen of their results', async () => {
  const book = await openBook({ workers: false });
  const states = ['NY', 'NJ'].map((state) => ({ state, standardPremium: '50000' }));
  await book.contracts([policy(), policy({ id: 'C-2', standardPremium: undefined, states })]);
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  const dialog = page.getByRole('dialog');
  const offered = () => page.locator('main button:visible').allInnerTexts();
  await welcome(page, setUpUrl, { name: 'ana' });

  await page.goto('/contracts/C-2');
  await act(page, 'Audit premium', { states: 'NY=60000; NJ=lots' });
  await page.locator('[name=states][aria-invalid=true]').waitFor();
  await inspect(page, 'audit-by-state');
  await fill(dialog, { states: 'NY=60000; NJ=45000.50' });
  await press(dialog, 'Audit premium');
  await see(page, '105,000.50');

  await page.goto('/contracts/C-1');
  await act(page, 'Audit premium', { premium: '90000' });
  await see(page, '90,000.00');
  expect(await offered()).toEqual(expect.arrayContaining(['Cancel policy', 'Hold', 'Close out']));
  await act(page, 'Cancel policy', { date: '2023-07-01', reason: 'Sold' });
  await see(dialog, 'The audited premium is taken as that of the time in force.');
  await inspect(page, 'cancelled-with-a-warning');
  await press(dialog, 'Close');
  await act(page, 'Hold', { reason: 'In dispute' });
  await see(page, 'Its billing is held: In dispute');
  expect((await offered()).filter((label) => /Cancel|Hold|Commute|Reopen|Subject/.test(label))).toEqual([]);
  await act(page, 'Release', { reason: 'Settled' });
  await act(page, 'Put back in force', { reason: 'The sale fell through' });
  await page.getByRole('button', { name: 'Cancel policy' }).waitFor();

  await page.goto('/access');
  await act(page, 'Add a webhook', { url: `${url}/hook` });
  await see(dialog, /^whsec_/);
  await press(dialog, 'Close');
  await press(page, 'Make a token');
  await fill(dialog, { owner: 'billing' });
  await dialog.getByLabel('Finance').check();
  await inspect(page, 'make-a-token');
  await press(dialog, 'Make a token');
  await see(dialog, /^retro_/);
  await press(dialog, 'Close');
  await see(page, 'viewer, finance');
  await inspect(page, 'access');
  await act(page, 'Revoke', {});
  await see(page, 'Revoked');
  await act(page, 'Remove', {});
  await see(page, 'No other system is told');

  expect((await book.events({ contract: 'C-1' })).map(({ type }) => type)).toEqual([
    'ContractRecorded',
    'PremiumAudited',
    'ContractCancelled',
    'ContractHeld',
    'HoldReleased',
    'CancellationWithdrawn',
  ]);
});

withBrowser('shows every view of the sample book, and axe finds nothing serious', async () => {
  const { url, setUpUrl } = await serve(['demo', '--serve'], {}, folder());
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'ana' });
  await follow(page, 'Capital');
  await act(page, 'Take a snapshot', { valuation: '2024-06-30' });
  await see(page, 'Since snapshot 1');
  const alder = '/contracts/WC-2023-ALDER';
  const views = {
    '/': 'Waiting for losses',
    '/contracts?kind=treaty': 'Fjordkant',
    [alder]: 'Billed now',
    [`${alder}/worksheets?number=1`]: 'Worksheet of adjustment 1',
    [`${alder}/claims`]: 'A-106',
    [`${alder}/documents`]: 'Credit note',
    [`${alder}/endorse`]: 'The endorsement',
    '/contracts/XL-2023': 'Reinstatement 1, at 100%',
    '/contracts/XL-2023/claims': 'The export is its bordereau.',
    '/contracts/NONE': 'There is no contract "NONE"',
    '/runs': '2025-06-30',
    '/runs/jobs': 'No work is owed.',
    '/finance': 'Cedar Transit',
    '/finance/invoices/8': 'losses-2025-06-30.csv, row 4',
    '/finance/payments': 'No cash has been recorded.',
    '/finance/ageing': 'Northlight Re',
    '/finance/journal': 'No batch has been cut.',
    '/close': 'No month is closed.',
    '/capital/assumptions': 'The whole book',
    '/contracts/QS-2023/endorse': 'Sliding scale',
    '/audit': 'Snapshot taken',
    '/capital': 'Over time, in USD',
    '/capital/2': 'Driven by',
    '/access': 'There are no tokens.',
    '/nowhere': 'There is no such page.',
    // (100 × 10,500 + 280,000) × 1.04.
    '/pricing': '1,383,200',
  };
  for (const [path, text] of Object.entries(views)) {
    await page.goto(path);
    await see(page, text);
    await inspect(page, `view${path.replace(/\W+/g, '-')}`);
    for (const link of await page.getByRole('link', { name: 'Export csv' }).all()) {
      const href = await link.getAttribute('href');
      expect([href, (await page.request.get(href)).status()]).toEqual([href, 200]);
    }
  }
  const basic = (column) =>
    page
      .getByRole('row', { name: /Balanced basic premium/ })
      .getByRole('cell')
      .nth(column)
      .innerText()
      .then((text) => text.split('.')[0]);
  const first = await basic(1);
  const factor = await page
    .getByRole('row', { name: /Basic premium factor/ })
    .getByRole('cell')
    .nth(1)
    .innerText();
  expect(Number(factor)).toBeCloseTo(Number(first.replaceAll(',', '')) / 1_500_000, 3);
  const exported = readFileSync(await (await saved(page, press(page, 'Export csv'))).path(), 'utf8');
  expect(exported).toContain(`"Balanced basic premium",${first.replaceAll(',', '')}.`);
  await press(page, 'Keep to compare');
  await see(page, 'Kept 1');
  await fill(page, { accidentLimit: '250000' });
  await press(page, 'Balance the plan');
  await see(page, 'Kept 1: Accident limit 100,000');
  await inspect(page, 'pricing-compared');
  expect([await basic(2), (await basic(1)) === first]).toEqual([first, false]);
});

withBrowser("records a contract with lines of its own, and shows a formula's fault at its line", async () => {
  const book = await openBook();
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'ana' });
  const upload = async (kind, name, content) => {
    await page.goto('/import');
    await press(page, kind);
    await drop(page, name, Buffer.from(content));
    await press(page, 'Confirm the import');
  };
  await upload('Plans', 'claim-fees.json', readFileSync('examples/plans/claim-fees.json'));
  await follow(page, 'Go to plans');
  await see(page, 'LOOKUP(fees, claimType)');
  await inspect(page, 'plans');

  await page.goto('/new-contract');
  await page.getByLabel('Start from').selectOption('custom');
  const parties = {
    id: 'C-1',
    counterparty: 'Example',
    currency: 'USD',
    effective: '2023-01-01',
    expiry: '2024-01-01',
  };
  await fill(page, parties);
  await addRows(page, 'Values', [{ Name: 'rate', Number: '2.5%' }]);
  await addRows(page, 'Columns', [{ Name: 'state', Holds: 'text' }]);
  await addRows(page, 'Facts', [{ Facts: 'payroll' }]);
  for (const [i, [name, formula]] of [
    ['taxed', 'IF(state = "NY", paid, 0)'],
    ['total', 'SUM(taxed) + rate * payrol'],
  ].entries()) {
    await press(page, 'Add a line');
    await page.getByLabel(`Name of line ${i + 1}`).fill(name);
    await page.getByLabel(`Formula of line ${i + 1}`).fill(formula);
  }
  await page.getByLabel('For of line 1').selectOption('claim');
  await see(page, 'Did you mean "payroll"?');
  expect(await page.locator('.cm-lintRange-error').allInnerTexts()).toEqual(['payrol']);
  await inspect(page, 'own-lines-fault');
  // By the editor's own keys, as it notices a text that was filled in only a moment later.
  for (const key of ['ControlOrMeta+End', 'Backspace', 'Backspace', 'Backspace', 'r'])
    await page.getByLabel('Formula of line 2').press(key);
  await page.getByRole('option', { name: /payroll/ }).click();
  await page.getByRole('complementary').getByLabel('Payroll').fill('1,000');
  await see(page, '25.00 USD');
  await press(page, 'Record');
  await page.getByRole('heading', { name: 'C-1' }).waitFor();

  await upload('Facts', 'facts.csv', 'contract,date,name,value\nC-1,2024-07-01,payroll,400000\n');
  await see(page, 'Facts: 1 new');
  await book.losses('2024-07-01', [{ claim: 'K1', paid: 500, state: 'NY' }]);
  await book.run('2024-07-01');
  const views = {
    '': 'Its own lines',
    '/worksheets': '500.00 + 0.025 × 400,000',
    '/claims': 'State (kept)',
    '/facts': 'facts.csv, row 2',
  };
  for (const [tab, text] of Object.entries(views)) {
    await page.goto(`/contracts/C-1${tab}`);
    await see(page, text);
    await inspect(page, `own-lines${tab.replace('/', '-')}`);
  }
  // 500 + 4% of 400,000, on its own claim.
  await page.goto('/contracts/C-1/endorse');
  await box(page, 'Values, row 1, Number').fill('4%');
  await see(page, '16,500.00 USD');
  await page.getByRole('row', { name: 'K1 500.00' }).waitFor();
  await inspect(page, 'own-lines-tried');
  await page.goto('/contracts/C-1/facts');
  await act(page, 'Withdraw', { reason: 'Of another insured' });
  await see(page, 'None is reported yet');

  await page.goto('/contracts/C-1/endorse');
  await box(page, 'Values, row 1, Number').fill('3%');
  await fill(page, { reason: 'Endorsement 1' });
  await press(page, 'Endorse');
  await see(page, 'rate: 0.03');
  expect((await book.events()).at(-1).summary).toBe('Changed values');
});

withBrowser('takes a book over, and undoes its mistakes with a second person', async () => {
  const book = await openBook();
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'cleo' });
  const example = (name) => ({ sources: [{ name, path: `examples/takeover/${name}` }] });
  await book.do('importContracts', example('contracts.csv'));
  await book.do('importLosses', example('losses-2024.csv'));
  await page.goto('/reconciliation');
  await follow(page, 'Worksheet');
  await see(page, 'GL-22, adjustment 2, as we would have made it');
  await inspect(page, 'reconciliation');
  await page.goto('/takeover/open-items');
  await drop(page, 'open.csv', readFileSync('examples/takeover/open-items.csv'));
  await see(page, '22,400.50');
  await press(page, 'Confirm the import');
  await follow(page, 'Alder Freight');
  await page.getByRole('heading', { name: 'Alder Freight' }).waitFor();
  await act(page, 'Withdraw', { reason: 'Paid already' });
  await see(page, 'This payer has nothing open');

  await book.do('importLosses', example('losses-2025.csv'));
  await page.goto('/runs');
  await page.getByLabel('Rate every period due by').fill('2025-06-30');
  await see(page, 'The documents name no issuer');
  await press(page, 'Start the run');
  await follow(page, 'No. 3');
  await act(page, 'Reissue', { reason: 'No issuer' });
  await see(page, 'No. 5 stands in place of no. 3');
  await inspect(page, 'reissued');

  await book.do('changeSettings', { changes: { secondPersonThreshold: '1000' } });
  await page.goto('/contracts/WC-21/claims');
  await act(page, 'Withdraw these losses', { reason: 'Of another insured' });
  await see(page, 'It is request 1');
  await book.do('withdrawContract', { contract: 'GL-22', reason: 'Not ours' });
  await follow(page, 'approve');
  await see(page, 'Withdraw the contract GL-22');
  await inspect(page, 'requests');
  await press(page.getByRole('row', { name: /GL-22/ }), 'Approve');
  await fill(page.getByRole('dialog'), { reason: 'Agreed' });
  await press(page.getByRole('dialog'), 'Approve');
  await page.getByRole('row', { name: /GL-22.*Approved cleo/ }).waitFor();
  await page.goto('/contracts/GL-22');
  await see(page, 'Withdrawn');
  await inspect(page, 'withdrawn-contract');
});

withBrowser('shows a programme, and endorses a treaty of it', async () => {
  const book = await openBook();
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'cleo' });
  const example = (name) => ({ sources: [{ name, path: `examples/programme/${name}` }] });
  await book.do('importContracts', example('contracts.json'));
  await book.do('importLosses', example('losses.csv'));
  await book.run('2025-03-31');
  await page.goto('/contracts/CAT-1/programme');
  await see(page, '1,035,000.00 USD');
  await see(page, '50% of 800K for the term');
  await see(page, 'Mill Lane');
  await inspect(page, 'programme');
  await follow(page, 'Worksheets');
  await follow(page, 'Instalment 1');
  await see(page, 'Worksheet of instalment 1');

  await page.goto('/contracts/SURPLUS/endorse');
  expect(await page.locator('[name="cession"]').inputValue()).toBe('surplus');
  await page.getByLabel('Cession is').selectOption('One ratio');
  await fill(page, { cession: '50%', reason: 'Endorsement 1' });
  await addClause(page, 'Exchange rates');
  await addRows(page, 'Exchange rates', [{ Currency: 'EUR', Rate: '1.08' }]);
  await addClause(page, 'Instalments');
  await addRows(page, 'Instalments', [{ Date: '2024-01-01', Amount: '900,000' }]);
  await inspect(page, 'endorse-treaty');
  await press(page, 'Endorse');
  await see(page, 'EUR: 1.08');
  expect((await book.events()).at(-1).summary).toBe('Changed cession, exchangeRates, instalments');
});
