import { readFileSync } from 'node:fs';
import { checkPack } from '#oversight/audit';
import { openBook } from '../support/book.js';
import { inspect, openPage, withBrowser } from '../support/browser.js';
import { assumedBook, loadTriangle } from '../support/capital.js';
import { serve } from '../support/cli.js';
import { claim, policy, Y1 } from '../support/desk.js';
import { act, box, fill, follow, press, saved, see, welcome } from '../support/gestures.js';
import { mailServer } from '../support/mail.js';
import { RAA } from '../support/triangles.js';

withBrowser('sends a run, takes a remittance, holds collateral, and closes the month', async () => {
  const book = await openBook();
  await book.contracts([policy('A1', 'Acme'), policy('A2', 'Acme'), policy('B', 'Birch')]);
  await book.losses(Y1, [claim('A1', 'K1', 450_000), claim('A2', 'K2', 380_000), claim('B', 'K3', 410_000)]);
  const run = await book.run(Y1, { issueDate: '2021-07-15' });
  const server = await mailServer();
  const { url, setUpUrl } = await serve(['serve'], { ...book.env, SMTP_URL: server.url });
  const page = await openPage(url);
  const dialog = page.getByRole('dialog');
  await welcome(page, setUpUrl, { name: 'ana' });

  await follow(page, 'Settings');
  await act(page, 'Change billing', { 'changes.issuerEmail': 'bills@harbour.test' });
  await see(page, 'bills@harbour.test');
  await follow(page, 'Payers');
  await act(page, 'Add a payer', { name: 'Acme', email: 'pay@acme.test, cfo@acme.test' });
  await page.getByRole('row', { name: /Acme.*cfo@acme.test/ }).waitFor();
  await page.goto(`/runs/${run.id}`);
  await press(page, 'Send these');
  await see(dialog, 'Messages that would go: 1.');
  await dialog.getByRole('row', { name: /Birch 1 Left out, as it has no address/ }).waitFor();
  await inspect(page, 'send');
  await press(dialog, 'Send these');
  await follow(dialog, 'Messages on their way');
  await page.getByRole('row', { name: /Acme.*Sent.*pay@acme.test/ }).waitFor();
  await inspect(page, 'mail');
  expect(server.inbox).toMatchObject([{ documents: [1, 2] }]);

  await follow(page, 'Payments');
  await press(page, 'Record cash');
  await fill(dialog, { documents: '1=45,000.50, 2', amount: '25,000.50', date: '2021-07-30' });
  await dialog.getByRole('row', { name: 'Invoice 1 50,000.00 45,000.50 4,999.50 USD' }).waitFor();
  await inspect(page, 'remittance');
  expect(await book.owed()).toMatchObject({ 'Acme USD': '30000.00' });
  await press(dialog, 'Record cash');
  await see(dialog, 'No. 2: −20,000.00 USD');
  await page.goto('/finance/ageing');
  await page.getByRole('row', { name: /^Total.*14,999.50 USD/ }).waitFor();
  await inspect(page, 'ageing-totals');
  await follow(page, 'Acme');
  expect((await saved(page, act(page, 'Reminder as PDF', {}))).suggestedFilename()).toMatch(/^reminder-.*pdf$/);
  await inspect(page, 'account');

  await follow(page, 'Collateral');
  const expires = new Date(Date.now() + 9 * 86_400_000).toISOString().slice(0, 10);
  await act(page, 'Add collateral', { amount: '100,000', currency: 'USD', expires });
  await page.getByRole('row', { name: /Letter of credit.*Lapsing/ }).waitFor();
  await inspect(page, 'collateral');
  await follow(page, 'Today');
  await see(page, 'Collateral that lapses soon: 1');

  await page.goto('/contracts/A1');
  await press(page, 'What if');
  await box(dialog, 'Claims that settle, row 1, Claim').fill('K1');
  await box(dialog, 'Claims that settle, row 1, Settled at').fill('400,000');
  await press(dialog, 'Work it out');
  await see(dialog, '−50,000.00 USD');
  await inspect(page, 'what-if');

  await page.goto('/close?month=2021-07');
  await see(page, 'The accounts equal the open items.');
  await inspect(page, 'month');
  await page.getByRole('row', { name: 'To do Every document is sent 1 document' }).waitFor();
  await press(page, 'Close the month');
  await dialog.getByRole('row', { name: /assets:bank 0.00 25,000.50/ }).waitFor();
  await press(dialog, 'Close the month');
  await see(page, 'The books are closed through 2021-07.');

  await page.goto('/finance');
  await act(page, 'Evidence pack', { numbers: '9' });
  await see(dialog, 'There is no document 9');
  await fill(dialog, { numbers: '', sample: '2', seed: 'audit' });
  const pack = await saved(page, press(dialog, 'Evidence pack'));
  expect(await checkPack(await pack.path())).toMatchObject({ ok: true, documents: 2 });
  await inspect(page, 'invoices-sent');
});

withBrowser('selects a factor, books an accrual, and rolls a snapshot forward', async () => {
  const book = await assumedBook({ development: { method: 'chain-ladder' } });
  await loadTriangle(book, RAA, (id, more) => policy(id, 'Acme', { standardPremium: 20_000, ...more }));
  await book.snapshot('2019-12-31');
  await book.snapshot('2020-12-31');
  const { url, setUpUrl } = await serve(['serve'], book.env);
  const page = await openPage(url);
  await welcome(page, setUpUrl, { name: 'ana' });
  await page.goto('/capital/2');
  const step = page.getByRole('row', { name: /^12 9 2.9994/ });
  await press(step, 'Select');
  await fill(page.getByRole('dialog'), { factor: '2.5', reason: 'One year was odd' });
  await press(page.getByRole('dialog'), 'Select');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await act(page, 'Book the accrual', {});
  await see(page, 'The snapshot has 1 gap');
  expect(await book.do('journalStatus')).toMatchObject({ accrued: 2 });

  await book.snapshot('2020-12-31');
  await page.goto('/capital/3?since=1');
  await page.getByRole('row', { name: /2.9994 2.5000 One year was odd/ }).waitFor();
  await page.getByRole('row', { name: /Changed assumptions −/ }).waitFor();
  await inspect(page, 'snapshot-triangles');
  const [report] = await Promise.all([page.waitForEvent('download'), follow(page, 'Report')]);
  expect(readFileSync(await report.path(), 'latin1')).toMatch(/^%PDF/);
});
