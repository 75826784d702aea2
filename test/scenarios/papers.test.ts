import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readZip } from '#platform/tables';
import { openBook } from '../support/book.js';
import { retro, retroJson } from '../support/cli.js';
import { billAcme, claim, policy, reason, treaty, Y1, Y2 } from '../support/desk.js';
import { collect, folder, tool, withTool } from '../support/files.js';

const withPoppler = withTool('pdftotext');

/** The text of the PDF that a command writes, with single spaces, and what the command warned of. */
async function read(book, args, ...pages) {
  const path = join(folder(), 'paper.pdf');
  const { stderr } = await retro([...args, '-o', path], book.env);
  const warnings = stderr.split('\n').filter((line) => line && !line.startsWith('Wrote'));
  return { text: tool('pdftotext', '-layout', ...pages, path, '-').replace(/\s+/g, ' '), warnings };
}
const billOf = (book, number, ...pages) => read(book, ['document', String(number)], ...pages);

withPoppler('says on the first page why the bill moved, and what else is open', async () => {
  const book = await openBook();
  await book.contracts([policy('A', 'Acme')]);
  await book.losses(Y1, [claim('A', 'K1', 300_000), claim('A', 'K2', 20_000)]);
  await book.losses(Y2, [
    claim('A', 'K1', 302_000, { paid: 100_000, status: 'open' }),
    claim('A', 'K2', 15_000),
    claim('A', 'K3', 25_000),
  ]);
  await book.run(Y2);
  const first = (await billOf(book, 2, '-l', '1')).text;
  expect(first).toContain(
    'Claim K3 is new none 25,000.00 25,000.00 Claim K2 was valued again 20,000.00 15,000.00 5,000.00 Claim K1 was valued again 300,000.00 302,000.00 2,000.00 Amount due 22,000.00',
  );
  expect(first).toMatch(/Credit note 1 \S+ 80,000.00 Net, with this document 58,000.00/);
  const { text } = await billOf(book, 2);
  expect(text).toContain('K1 2020-03-01 open 100,000.00 202,000.00 302,000.00 300,000.00');
  expect(text).toContain('Total 100,000.00 242,000.00 342,000.00 320,000.00');
});

withPoppler("gives a reinsurer its own share of a treaty's account, in percentages", async () => {
  const book = await openBook();
  const participants = [
    { name: 'Alpha', share: 0.6 },
    { name: 'Beta', share: 0.4 },
  ];
  const scale = {
    cedingCommission: 0.3,
    slidingScale: [
      [0.5, 0.35],
      [0.7, 0.25],
    ],
  };
  await book.contracts([
    treaty('QS', { side: 'ceded', broker: 'Go Between', premium: 1_000_000, ...scale, participants }),
  ]);
  await book.losses(Y1, [claim('QS', 'K1', 650_000)]);
  await book.run(Y1);
  // At 65% the commission is 27.5%, so 25,000 of it goes back, and Beta has 40% of that.
  const { text } = await billOf(book, 2);
  for (const words of [
    'Treaty Quota share',
    'Broker Go Between',
    'Amount in your favour USD 10,000.00',
    'Commission 110,000.00 120,000.00 10,000.00',
    'Agreed 50% 35% This account 65% 27.5% Agreed 70% 25%',
    'so we pay you',
  ])
    expect(text).toContain(words);
  expect(text).not.toMatch(/\b0\.275/);
});

withTool('fc-list')('prints any script that a font has, and says so where none has', async () => {
  const book = await openBook();
  // No font has a letter of this private plane.
  await book.contracts([policy('A', '東京海運株式会社'), policy('B', 'Odd \u{10FFF0}')]);
  await book.losses(Y1, [claim('A', 'K1', 450_000), claim('B', 'K2', 450_000)]);
  await book.do('changeSettings', { changes: { issuerName: 'Harbour' } });
  await book.run(Y1);
  const japanese = await billOf(book, 1);
  if (tool('fc-list', ':lang=ja') || process.env.CI)
    expect(japanese).toEqual({ text: expect.stringContaining('東京海運株式会社'), warnings: [] });
  expect(await billOf(book, 2)).toEqual({
    text: expect.stringContaining('They are U+10FFF0'),
    warnings: [expect.stringContaining('no font has the letters')],
  });
});

withPoppler('writes a statement with all that is open, and a reminder without what is disputed', async () => {
  const book = await openBook();
  await book.contracts([policy('A', 'Acme'), policy('B', 'Acme')]);
  await book.losses(Y1, [claim('A', 'K1', 450_000), claim('B', 'K2', 407_000)]);
  await book.run(Y1, { issueDate: '2021-07-01' });
  await book.do('dispute', { number: 2, reason });
  const letter = async (kind) => (await read(book, ['letter', kind, 'Acme', '--as-of', '2021-08-10'])).text;
  expect(await letter('statement')).toMatch(/USD 57,000.00.*Invoice 2, disputed B 2021-07-31 10 7,000.00/);
  const reminder = await letter('reminder');
  expect([reminder.includes('Amount overdue USD 50,000.00'), reminder.includes('Invoice 2')]).toEqual([true, false]);
});

it('names files after the payer and the contract, and after no other place', async () => {
  const book = await openBook();
  await billAcme(book);
  await book.do('describeParty', { name: 'Acme', mergeInto: '../Ünï/code: Ltd', reason });
  await book.do('reissue', { number: 1, reason });
  const out = folder();
  await retroJson(['document', '1', '3', '--folder', out, '--long-names'], book.env);
  const names = ['Acme_A_invoice-1.pdf', 'Ünï-code-Ltd_A_invoice-3.pdf'];
  expect(readdirSync(out).sort()).toEqual(names);
  await retroJson(['document', '1', '3', '--archive', join(out, 'all.zip')], book.env);
  expect((await collect(readZip(join(out, 'all.zip')))).map(({ path }) => path)).toEqual(names);
});
