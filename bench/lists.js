// Usage: node bench/lists.js [CONTRACTS]. The first page of each list, Today and Ageing, at one size and at ten times that.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeBook } from './book.js';
import { connected, mainJob, retro, serve, withServer } from './harness.js';
import { median, timed } from './measure.js';

const SMALL = Number(process.argv[2] ?? 10_000);
const ROUNDS = 31;

const SORTS = {
  contracts: ['effective', '-expiry', '-deposit'],
  periods: ['date'],
  adjustments: ['-period', '-amount'],
  'adjustments?status=awaiting-approval': ['-amount:size'],
  'invoices?columns=balance': ['-issued', 'due', '-amount'],
  'invoices?columns=balance&unpaid=true&unsent=true': ['-amount'],
  payments: ['-date', '-amount'],
  'open-items': ['due', '-amount', '-balance'],
  ageing: ['-total', '-over90'],
  messages: ['-number'],
  audit: ['-recordedAt'],
  parties: ['name'],
  'journal/entries': ['-date', '-amount'],
};
const PATHS = [
  ...Object.entries(SORTS).flatMap(([list, sorts]) =>
    sorts.map((sort) => `${list}${list.includes('?') ? '&' : '?'}sort=${sort}&limit=50`),
  ),
  'ageing?limit=50',
  'today',
  'runs',
];

/** Each contract has a payer of its own. About a fifth await approval, and every tenth document has a payment and has been sent. */
async function fill(folder, url, contracts) {
  await retro(url, 'settings', 'set', 'approvalThreshold=12000');
  const files = writeBook(folder, contracts, 3);
  await mainJob(url, files);
  const { rows } = await connected(url, (client) =>
    client.query('SELECT number, payer FROM invoices WHERE amount > 100 AND number % 10 = 0'),
  );
  const write = (name, heading, line) => {
    writeFileSync(join(folder, name), [heading, ...rows.map(line)].join('\n'));
    return join(folder, name);
  };
  await retro(
    url,
    'import',
    'payments',
    write(
      'bank.csv',
      'date,amount,reference,invoice',
      ({ number }, i) => `2025-01-${10 + (i % 19)},${1 + (i % 97)}.50,W${i},${number}`,
    ),
  );
  await retro(
    url,
    'import',
    'parties',
    write('payers.csv', 'name,email', ({ payer }, i) => `${payer},payer${i}@example.test`),
  );
  await retro(url, 'send', ...rows.map(({ number }) => String(number)), '--elsewhere', '--reason', 'By post');
  await connected(url, (client) => client.query('VACUUM ANALYZE'));
  return rows[0].number;
}

await withServer(async (folder, database) => {
  const books = [];
  for (const contracts of [SMALL, 10 * SMALL]) {
    const url = await database(`lists${contracts}`);
    const document = await fill(folder, url, contracts);
    const { seconds } = await retro(url, 'ageing', '--summary');
    console.log(`${contracts} contracts: the day's first ageing takes ${seconds.toFixed(1)} s, start-up included.`);
    books.push({ url, document, api: await serve(url) });
  }
  // The two sizes take turns, so that a busy moment slows both.
  const compare = async (name, rounds, measure) => {
    const times = [[], []];
    for (let round = 0; round < rounds; round++)
      for (const [i, book] of books.entries()) times[i].push(1000 * (await measure(book, round)));
    const [small, large] = times.map(median);
    console.log(
      `${(large / small).toFixed(2).padStart(6)}  ${small.toFixed(1).padStart(7)} ms ${large.toFixed(1).padStart(8)} ms  ${name}`,
    );
  };
  const ask = async ({ api }, path) => (await timed(() => api.ask(`/v1/${path}`))).seconds;
  for (const book of books) for (const path of ['today', 'ageing?limit=1']) await ask(book, path);
  console.log(' ratio    smaller      larger');
  for (const path of PATHS) await compare(path, ROUNDS, (book) => ask(book, path));
  for (const path of ['today', 'ageing?limit=50']) {
    await compare(`${path}, just after a payment`, 5, async (book, round) => {
      await retro(
        book.url,
        'payment',
        '--invoice',
        String(book.document),
        '--amount',
        '0.01',
        '--reference',
        `${path} ${round}`,
      );
      return ask(book, path);
    });
  }
  for (const { api } of books) await api.stop();
});
