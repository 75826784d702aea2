import { readFileSync } from 'node:fs';
import { readZip } from '#platform/tables';
import { openBook } from '../support/book.js';
import { inspect, openPage, withBrowser } from '../support/browser.js';
import { serve } from '../support/cli.js';
import { claim, policy, Y1 } from '../support/desk.js';
import { parseCsv } from '../support/files.js';
import { act, addUser, box, follow, press, row, saved, see, welcome } from '../support/gestures.js';
import { mailServer } from '../support/mail.js';

/** P1 to P60 bill 1,000 to 60,000. The even ones are Northlight's. */
async function sixtyBills(settings = {}) {
  const book = await openBook();
  const ids = Array.from({ length: 60 }, (_, i) => `P${i + 1}`);
  await book.do('changeSettings', { changes: { issuerEmail: 'bills@harbour.test', ...settings } });
  await book.contracts(ids.map((id, i) => policy(id, i % 2 ? 'Northlight Re' : 'Acme')));
  await book.losses(
    Y1,
    ids.map((id, i) => claim(id, `K-${i + 1}`, 401_000 + 1000 * i)),
  );
  await book.run(Y1, { issueDate: '2021-07-15' });
  const server = await mailServer();
  const { url, setUpUrl } = await serve(['serve'], { ...book.env, SMTP_URL: server.url });
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'cleo' });
  return { book, page, url, server };
}

/** Presses a key until an element has the focus. */
async function tabTo(page, target, key = 'Tab') {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press(key);
  }
  throw new Error('The keyboard does not reach it.');
}

withBrowser(
  'sorts, pages, filters and exports a list, keeps the view in the address, and acts on what matches',
  async () => {
    const { book, page, server } = await sixtyBills();
    const dialog = page.getByRole('dialog');
    await follow(page, 'Finance');
    await press(page, 'Amount');
    await row(page, /^Total 1,830,000.00 USD/);
    await page.locator('th[aria-sort=descending]', { hasText: 'Amount' }).waitFor();
    await press(page, 'Next page');
    await row(page, /P10 Northlight Re/);
    await press(page, 'Previous page');
    await row(page, /P60 Northlight Re/);

    await box(page, 'Find').fill('northLIGHT');
    await press(page, 'By column');
    await box(page, 'Amount from').fill('55,000');
    await page.keyboard.press('Enter');
    await see(page, '3 rows');
    await press(page, 'Columns');
    await page.getByRole('checkbox', { name: 'Issued', exact: true }).click();
    await inspect(page, 'list-filtered');
    await page.reload();
    await row(page, /^Total 174,000.00 USD/);
    const exported = parseCsv(
      readFileSync(await (await saved(page, follow(page, 'Export csv'))).path(), 'utf8').replace('\uFEFF', ''),
    );
    expect(Object.keys(exported[0])).toEqual([
      'Document',
      'Type',
      'Contract',
      'Payer',
      'Due',
      'Amount',
      'Currency',
      'Still open',
      'Sent',
    ]);
    expect(exported.map(({ Contract }) => Contract)).toEqual(['P60', 'P58', 'P56']);

    await press(page, 'Select all 3 that match');
    await see(page, 'net 174,000.00 USD');
    const names = [];
    for await (const { path: name } of readZip(await (await saved(page, act(page, 'Download', {}))).path()))
      names.push(name);
    expect(names.sort()).toEqual(['P56', 'P58', 'P60'].map((id) => expect.stringContaining(id)));
    await book.do('describeParty', { name: 'Northlight Re', email: ['pay@northlight.test'] });
    await act(page, 'Send', {});
    await see(dialog, 'Sent: 1. Failed: 0.');
    await press(dialog, 'Close');
    await press(page, 'Select all 3 that match');
    await act(page, 'Remind', {});
    await see(dialog, 'Sent: 1. Failed: 0.');
    await press(dialog, 'Close');
    expect(server.inbox.map(({ attachments }) => attachments.length)).toEqual([3, 1]);
    await press(page, 'Clear');
    await page.getByLabel('Unsent').click();
    await see(page, '57 rows');

    await box(page, 'Search').fill('k-59');
    await page.getByRole('option', { name: /Claim K-59/ }).waitFor();
    await inspect(page, 'search');
    await page.keyboard.press('Enter');
    await row(page, /^K-59 .*459,000.00/);
  },
);

withBrowser(
  'lets an approver work by keyboard, of the revisions shown, and shows each role its own work alone',
  async () => {
    const { book, page, url } = await sixtyBills({ approvalThreshold: '57000' });
    const [ben, vera] = [await openPage(url), await openPage(url)];
    await addUser(page, ben, 'ben', 'Approver');
    await addUser(page, vera, 'vera');
    await tabTo(ben, box(ben, 'Select this page'));
    await ben.keyboard.press('Space');
    await see(ben, '177,000.00 USD to bill');
    // Rated again after it was selected.
    await book.losses(Y1, [claim('P60', 'K-60', 900_000)], { reason: 'Reserve raised' });
    await book.run(Y1);
    await tabTo(ben, ben.getByRole('button', { name: 'Approve these' }), 'Shift+Tab');
    await ben.keyboard.press('Enter');
    await ben.locator('[name=reason]:focus').waitFor();
    await ben.keyboard.type('Checked\n');
    await see(ben, 'Approved: 2. Documents issued: 2.');
    await row(ben.getByRole('dialog'), /P60 .* does not await approval: it is replaced/);
    await inspect(ben, 'approved-with-a-failure');
    await ben.keyboard.press('Escape');
    await row(ben, /P60 Adjustment 1, revision 2/);
    expect(await book.invoices({ contract: 'P60' })).toEqual([]);

    const READS =
      /^(Filter|By column|Columns|First page|Previous page|Next page|What if|Evidence pack|Verify now|\w+ as PDF|Select all .*)$/;
    const pages = [
      '/',
      '/contracts/P1',
      '/runs',
      '/finance',
      '/finance/invoices/1',
      '/finance/ageing',
      '/payers/Acme',
      '/close',
      '/capital',
      '/settings',
      '/import',
    ];
    for (const path of pages) {
      await vera.goto(path);
      await vera.locator('h1').waitFor();
      await vera.waitForLoadState('networkidle');
      const buttons = await vera.locator('main button:visible:not(.sorter)').allInnerTexts();
      expect([path, buttons.filter((label) => !READS.test(label))]).toEqual([path, []]);
    }
    expect(await vera.getByRole('navigation', { name: 'Main' }).innerText()).not.toMatch(/Import|Take over|Access/);
  },
);
