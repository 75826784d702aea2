import { readFileSync } from 'node:fs';
import { checkPack } from '#oversight/audit';
import { openBook } from '../support/book.js';
import { inspect, openPage, withBrowser } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { csv, file, parseCsv, shared, withShared } from '../support/files.js';
import { act, addUser, box, clicksIn, fill, follow, press, row, saved, see, welcome } from '../support/gestures.js';
import { mailServer } from '../support/mail.js';

const [BEFORE, NOW] = ['2018-12-31', '2019-12-31'];
const cents = (amount) => BigInt(amount.replace('.', ''));
const size = ({ amount }) => Math.abs(Number(amount));
const sum = (rows) => rows.reduce((all, { amount }) => all + cents(amount), 0n);
const shown = (units) => (Number(units) / 100).toLocaleString('en', { minimumFractionDigits: 2 }).replace('-', '−');

/** The pool as another system left it a year ago, and what the reference model says of this year. */
function poolBook() {
  const expected = parseCsv(readFileSync(shared('books/pool/expected.csv'), 'utf8'));
  const contracts = JSON.parse(readFileSync(shared('books/pool/contracts.json'), 'utf8')).map((terms) => {
    const last = expected.find(({ contract, valuation }) => contract === terms.id && valuation === BEFORE);
    return last ? { ...terms, opening: { adjustment: last.number, billed: last.total } } : terms;
  });
  const bills = expected
    .filter((each) => each.valuation === NOW && size(each) > 0)
    .map((each) => ({ ...each, payer: contracts.find(({ id }) => id === each.contract).counterparty }))
    .sort((a, b) => size(b) - size(a));
  const payers = [...new Set(contracts.map(({ counterparty }) => counterparty))];
  return { contracts, bills, payers, addressOf: (payer) => `${payer.replace(' ', '').toLowerCase()}@pool.test` };
}

withShared('the pool book', () => {
  withBrowser(
    'is taken over, and goes through a whole month with no terminal',
    async () => {
      const { contracts, bills, payers, addressOf } = poolBook();
      const large = bills.slice(0, 40);
      const book = await openBook({ workers: false });
      const server = await mailServer();
      const { url, setUpUrl } = await serve(['serve'], { ...book.env, SMTP_URL: server.url });
      const [page, ben] = [await openPage(url), await openPage(url)];
      const dialog = page.getByRole('dialog');
      const choose = (path) => page.locator('input[type=file]').setInputFiles(path);
      const confirm = async () => {
        await press(page, 'Confirm the import');
        await see(page, 'Recorded.');
      };
      const next = async (step) => {
        await follow(page, `Next: ${step}`);
        await page.locator('a[aria-current]').getByText(step).waitFor();
      };
      await welcome(page, setUpUrl, { name: 'ana' });
      await addUser(page, ben, 'ben', 'Approver');

      // Take over.
      await follow(page, 'Take over a book');
      await act(page, 'Change billing', {
        'changes.issuerName': 'Harbor Mutual',
        'changes.issuerEmail': 'bills@harbor.test',
        'changes.approvalThreshold': size(bills[40]).toFixed(2),
      });
      await see(page, 'Harbor Mutual');
      await next('contracts');
      await choose(file('contracts.json', contracts).path);
      await confirm();
      await see(page, '288 rows');
      await inspect(page, 'month-takeover-contracts');
      await next('past losses');
      await page.getByLabel('Value other contracts at no claims').check();
      await choose(shared(`data/pool/${BEFORE}.csv`));
      await see(page, 'Member 2 · Member 6');
      await inspect(page, 'month-takeover-losses');
      await confirm();
      await next('payers');
      await choose(
        csv(
          payers.map((name) => ({ name, email: addressOf(name) })),
          'payers.csv',
        ).path,
      );
      await confirm();
      await next('what is unpaid');
      await choose(
        csv([{ number: 'OLD-7', payer: 'Member 9', balance: '1250.00', date: '2019-02-01' }], 'open.csv').path,
      );
      await see(page, 'The top of open.csv');
      await inspect(page, 'month-takeover-open-items');
      await confirm();
      await next('reconcile');
      await page.getByText('Cannot be rated yet').waitFor();
      expect(await page.locator('main dd').allInnerTexts()).toEqual([
        String(contracts.filter(({ opening }) => opening).length),
        '0',
        '0',
      ]);
      await inspect(page, 'month-reconciliation');

      // Import, and run.
      await follow(page, 'Import the next loss run');
      await page.getByLabel('Value other contracts at no claims').check();
      await page.getByLabel('Claims that have vanished').selectOption('drop');
      await choose(shared(`data/pool/${NOW}.csv`));
      await confirm();
      await follow(page, 'Go to runs');
      await page.getByLabel('Rate every period due by').fill(NOW);
      await page.getByLabel('Issue date').fill('2020-01-15');
      await press(page, 'Preview');
      await row(page, new RegExp(`^Would await approval .* ${shown(sum(large))} USD`));
      await row(page, new RegExp(`^Would be issued .* ${shown(sum(bills.slice(40)))} USD`));
      const preview = page.getByRole('table').filter({ hasText: 'The largest first' });
      expect((await preview.getByRole('link').allInnerTexts()).slice(0, 3)).toEqual(
        large.slice(0, 3).map(({ contract }) => contract),
      );
      await inspect(page, 'month-preview');
      await press(page, 'Start the run');
      await see(page, `${bills.length - 40} rows`);
      await inspect(page, 'month-run');

      // Approve forty.
      await ben.reload();
      await see(ben, '40 rows');
      await inspect(ben, 'month-today');
      const approving = await clicksIn(ben, async () => {
        await press(ben, 'Select all 40 that match');
        await press(ben, 'Approve these');
        await ben.getByRole('dialog').getByLabel('Reason').fill('Agreed to the loss run');
        await press(ben.getByRole('dialog'), 'Approve these');
        await ben.getByText('Approved: 40. Documents issued: 40.').waitFor({ timeout: 90_000 });
        await press(ben.getByRole('dialog'), 'Close');
      });
      expect(approving).toBe(4);
      await see(ben, 'Nothing awaits approval.');
      const approvals = await book.events({ type: 'AdjustmentApproved' });
      expect(approvals.map(({ contract, actor, reason }) => [contract, actor, reason]).sort()).toEqual(
        large.map(({ contract }) => [contract, 'ben', 'Agreed to the loss run']).sort(),
      );

      // Send all.
      const sending = await clicksIn(page, async () => {
        await follow(page, 'Finance');
        await press(page, 'Send all that is unsent');
        await see(dialog, 'Messages that would go');
        await press(dialog, 'Send all that is unsent');
        await dialog.getByText(/^Sent: \d+\. Failed: 0\./).waitFor({ timeout: 150_000 });
        await inspect(page, 'month-sent');
        await press(dialog, 'Close');
      });
      expect(sending).toBe(4);
      const issued = await book.invoices();
      expect(issued.map(({ contract, amount }) => [contract, amount]).sort()).toEqual(
        bills.map(({ contract, amount }) => [contract, amount]).sort(),
      );
      const arrived = server.inbox.flatMap(({ documents, recipients }) =>
        documents.map((number) => [number, ...recipients]),
      );
      expect(arrived.sort(([a], [b]) => a - b)).toEqual(issued.map(({ number, payer }) => [number, addressOf(payer)]));

      // The largest bills, as a file.
      await press(page, 'Amount');
      await row(page, new RegExp(`^Total ${shown(sum(bills))} USD`));
      await inspect(page, 'month-invoices');
      const exported = parseCsv(
        readFileSync(await (await saved(page, follow(page, 'Export csv'))).path(), 'utf8').replace('\uFEFF', ''),
      );
      expect(exported.map(({ Amount }) => Amount)).toEqual(bills.map(({ amount }) => amount).sort((a, b) => b - a));

      // A net remittance, on the wrong day at first.
      const ofJanuary = issued.filter((each) => each.issued === '2020-01-15');
      const isNetted = (invoice) => (other) =>
        other.payer === invoice.payer && Number(other.amount) < 0 && size(other) < Number(invoice.amount);
      const invoice = ofJanuary.find((each) => ofJanuary.some(isNetted(each)));
      const credit = ofJanuary.find(isNetted(invoice));
      const remit = async (date, reference) => {
        for (const { number } of [invoice, credit]) await box(page, `Select no. ${number}`).check();
        await press(page, 'Apply cash');
        expect(await dialog.locator('[name=amount]').inputValue()).toBe(shown(sum([invoice, credit])));
        await fill(dialog, { date, reference });
        await row(dialog, new RegExp(`Credit note ${credit.number} .* 0.00 USD`));
        await inspect(page, 'month-remittance');
        await press(dialog, 'Apply cash');
        await see(dialog, `No. ${invoice.number}: ${shown(cents(invoice.amount))} USD`);
        await press(dialog, 'Close');
      };
      await box(page, 'Search').fill(invoice.payer.toLowerCase());
      await page.getByRole('option', { name: `Payer ${invoice.payer}`, exact: true }).click();
      await remit('2020-01-20', 'WIRE-1');
      await inspect(page, 'month-payer');
      await follow(page, 'Cash');
      await act(page, 'Reverse', { date: '2020-01-20', reason: 'It came on the 30th' });
      await row(page, /Reversal of 1/);
      await follow(page, 'Account');
      await remit('2020-01-30', 'WIRE-2');
      const open = (await book.rows('listOpenItems')).map(({ balance }) => ({ amount: balance }));
      expect(sum(open)).toBe(sum(bills) + 125_000n - sum([invoice, credit]));

      // Accrue, close and prove.
      await follow(page, 'Capital');
      await follow(page, 'Assumptions');
      await fill(page, { currency: 'USD', scenarios: '10,000' });
      await press(page, 'Add a group');
      await page.getByLabel('Name of group 1').fill('Pool');
      await page.getByLabel('Segment').selectOption('workers-compensation');
      await fill(page, { 'groups.Pool.development.tail': '1.02' });
      await press(page, 'Save the assumptions');
      await see(page, 'Saved.');
      await follow(page, 'Close the month');
      await box(page, 'Month').fill('2020-01');
      await row(page, /To do The accrual is booked/);
      await act(page, 'Take a snapshot', {});
      await page.getByRole('link', { name: 'Snapshot 1' }).waitFor({ timeout: 120_000 });
      await act(page, 'Book the accrual', {});
      await row(page, /Done The accrual is booked/);
      await page.keyboard.press('Escape');
      await act(page, 'Close the month', {});
      await see(page, 'The books are closed through 2020-01.');
      await page.keyboard.press('Escape');
      expect(await page.getByText('To do').count()).toBe(0);
      await inspect(page, 'month-close');
      await follow(page, 'Finance');
      for (const number of [issued.length, issued.length - 1]) await box(page, `Select no. ${number}`).check();
      const pack = await saved(page, act(page, 'Make an evidence pack', {}));
      expect(await checkPack(await pack.path())).toMatchObject({ ok: true, documents: 2 });

      // The pages that the month has not passed.
      const first = `/contracts/${large[0].contract}`;
      const payer = `/payers/${invoice.payer}`;
      const views = [
        ...['/contracts', first, `${first}/worksheets`, `${first}/claims`, `${first}/documents`, `${first}/endorse`],
        ...['/runs', '/runs/adjustments', `/finance/invoices/${issued.length}`, '/payers', '/audit', '/capital/1'],
        ...['mail', 'payments', 'ageing', 'open-items', 'collateral', 'journal'].map((tab) => `/finance/${tab}`),
        ...['contracts', 'documents', 'collateral', 'sent'].map((tab) => `${payer}/${tab}`),
      ];
      for (const path of views) {
        await page.goto(path);
        await inspect(page, `pool${path.replace(/\W+/g, '-')}`);
      }
    },
    600_000,
  );
});
