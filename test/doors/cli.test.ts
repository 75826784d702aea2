import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { openBook } from '../support/book.js';
import { retro, retroJson, start, until } from '../support/cli.js';
import { csv, file, folder, parseCsv } from '../support/files.js';
import { policy } from '../support/terms.js';

const contract = () => file('contract.json', policy({ counterparty: '=1+1' })).path;
const losses = (incurred) =>
  csv([{ policy: 'C-1', claim: 'K1', lossDate: '2023-03-01', valuation: '2024-07-01', incurred }]).path;

it('goes from a loss run to a paid invoice and a backup', async () => {
  const [book, copy] = [await openBook({ workers: false }), await openBook({ workers: false })];
  const json = (...args) => retroJson(args, { ...book.env, TZ: 'Pacific/Auckland' });
  const backup = join(folder(), 'ledger.jsonl');
  await json('import', 'contracts', contract());
  await json('import', 'losses', losses('90000'));
  await json('settings', 'set', 'approvalThreshold=5000');
  expect(await json('run', '--valuation', '2024-07-01')).toMatchObject({ waiting: [{ needs: 'approval' }] });
  await json('approve', 'C-1', '--reason', 'Checked', '--actor', 'ben');
  await json('contract', 'endorse', 'C-1', '--set', 'accidentLimit=$89,000', '--reason', 'Endorsement 1');
  await json('run', '--valuation', '2024-07-01');
  await json('offset', '--invoice', '1', '--credit-note', '2');
  await json('payment', '--invoice', '1', '--amount', '9000', '--reference', 'W-1');

  expect(await json('open-items')).toEqual([]);
  expect(await json('audit', '--actor', 'ben')).toMatchObject([
    { type: 'AdjustmentApproved', reason: 'Checked' },
    { type: 'InvoiceIssued' },
  ]);
  expect((await json('adjustments'))[0]).toMatchObject({
    contract: 'C-1',
    number: 1,
    valuation: '2024-07-01',
    currency: 'USD',
    total: '110000.00',
    billed: '100000.00',
    amount: '10000.00',
    figures: { ratableLosses: '90000.00' },
  });
  expect((await retro(['explain', 'C-1'], book.env)).stdout).toMatch(/Changed terms: accidentLimit +-1,000.00/);
  expect(parseCsv((await retro(['export', 'invoices'], book.env)).stdout)[1]).toMatchObject({
    payer: "'=1+1",
    amount: '-1000.00',
    corrects: '1',
  });

  await json('export', 'events', '-o', backup);
  expect((await retroJson(['restore', backup], copy.env)).head).toBe((await json('verify')).head);
});

it('reads repeated flags and pairs into the fields that they stand for', async () => {
  const book = await openBook({ workers: false });
  const states = ['NY', 'NJ'].map((state) => ({ state, standardPremium: '50000' }));
  await book.contracts(policy({ standardPremium: undefined, states }));
  const json = (command) => retroJson(command.split(' '), book.env);

  expect((await json('contract audit-premium C-1 --state NY=60000 --state NJ=45000.50')).contract.audit).toEqual({
    premium: '105000.50',
    states: { NJ: '45000.50', NY: '60000.00' },
  });
  expect((await json('user add ben')).roles).toEqual(['viewer']);
  expect(await json('user change ben --role finance --role approver --disable')).toMatchObject({
    roles: ['finance', 'approver'],
    disabled: true,
  });
  expect(await retro(['token', 'create', 'ben', '--role', 'king'], book.env)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^--role: .*viewer/),
  });
});

it('rates files without a database', async () => {
  expect(await retroJson(['rate', contract(), losses('5')], { DATABASE_URL: 'not a URL' })).toMatchObject([
    { number: 1, total: '20005.00', amount: '-79995.00' },
  ]);
});

it.each([
  [['run'], /required option '--valuation/],
  [['run', '--valuation', '2024-02-30'], /--valuation: "2024-02-30" is not a day/],
  [['invoces'], /Did you mean invoices/],
  [['import', 'losses', 'x.csv', '--missing', 'maybe'], /--missing: .*keep/],
  [['rate', 'absent.json', 'x.csv'], /absent.json: There is no such file/],
])('exits 2 for %j, with one JSON value', async (args, message) => {
  const { status, stdout, stderr } = await retro([...args, '--json']);
  expect([status, stderr, Object.keys(JSON.parse(stdout))]).toEqual([
    2,
    expect.stringMatching(message),
    ['code', 'message', 'faults'],
  ]);
});

it('starts one run on schedule, however many workers share it', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  const workers = [1, 2].map(() => start(['worker', '--schedule', '*/2 * * * * *'], book.env));
  try {
    await until(
      async () =>
        (await book.invoices()).length > 0 && workers.every(({ output }) => output.stderr.includes('on schedule')),
    );
  } finally {
    for (const { child } of workers) child.kill('SIGTERM');
  }
  expect((await Promise.all(workers.map(({ ended }) => ended))).map(({ status }) => status)).toEqual([0, 0]);
  expect(await book.invoices()).toMatchObject([{ amount: '10000.00', actor: 'schedule' }]);
});

it('runs the sample book in a folder of its own, twice', async () => {
  const cwd = folder();
  const first = await retroJson(['demo'], { DATABASE_URL: 'not a URL' }, cwd);
  // The worked example of docs/tutorial.md: (100,000 + 269,031.12 × 1.12 + 44,800 + 16,800) × 1.04.
  expect(first.adjustments).toContainEqual(expect.objectContaining({ contract: 'WC-2023-ALDER', total: '481431.44' }));
  expect((await retroJson(['demo'], {}, cwd)).invoices).toEqual(first.invoices);
  expect(readFileSync(join(cwd, '.retro-demo/postgres/data/PG_VERSION'), 'utf8')).toBe('18\n');
});
