import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connectionOf } from '#finance/mail';
import { openBook } from '../support/book.js';
import { retro, retroJson } from '../support/cli.js';
import { claim, policy, reason, Y1, Y2 } from '../support/desk.js';
import { csv, folder } from '../support/files.js';
import { answer, mailServer, readMail } from '../support/mail.js';
import { refusal } from '../support/terms.js';

/** Acme has invoice 1 for 50,000 and credit note 2 for 20,000. Birch has invoice 3, and Cedar invoice 4 but no address. */
async function billed(server, issueDate) {
  const book = await openBook();
  await book.do('changeSettings', { changes: { issuerName: 'Harbour', issuerEmail: 'bills@harbour.test' } });
  await book.contracts([policy('A1', 'Acme'), policy('A2', 'Acme'), policy('B', 'Birch'), policy('C', 'Cedar')]);
  const losses = { A1: 450_000, A2: 380_000, B: 410_000, C: 405_000 };
  await book.losses(
    Y1,
    Object.entries(losses).map(([id, amount]) => claim(id, `K-${id}`, amount)),
  );
  await book.run(Y1, { issueDate });
  const rows = [
    { name: 'Acme', email: 'pay@acme.test; cfo@acme.test' },
    { name: 'Birch', email: 'pay@birch.test' },
  ];
  await book.do('importParties', { sources: [csv(rows, 'payers.csv')] });
  const env = { ...book.env, SMTP_URL: server?.url ?? '' };
  return Object.assign(book, { env, cli: (...args) => retro(args, env), json: (...args) => retroJson(args, env) });
}

const delivered = ({ inbox }) => inbox.map(({ recipients, documents }) => `${recipients} ${documents}`).sort();

it('gives each payer one message with its documents, once, and lists who has no address', async () => {
  const server = await mailServer();
  const book = await billed(server);
  const before = await book.now();
  expect((await book.json('send', '--all', '--dry-run')).messages).toHaveLength(2);
  expect(server.inbox).toEqual([]);

  expect(await book.json('send', '--all')).toMatchObject({ withoutAddress: [{ payer: 'Cedar', documents: [4] }] });
  expect(delivered(server)).toEqual(['pay@acme.test,cfo@acme.test 1,2', 'pay@birch.test 3']);
  const { text, from, attachments } = server.inbox.find(({ documents }) => documents.includes(1));
  expect(from.address).toBe('bills@harbour.test');
  expect(text).toContain('Open on these documents, net: USD 30,000.00 due from you.');
  const [written] = (await book.json('document', '1', '--folder', folder())).files;
  expect(Buffer.from(attachments[0].content).equals(readFileSync(written))).toBe(true);
  expect((await book.invoices()).map(({ sentTo }) => sentTo?.length)).toEqual([2, 2, 1, undefined]);
  expect(await book.invoices({ unsent: true, knownAt: before })).toHaveLength(4);

  await book.do('describeParty', { name: 'Cedar', email: ['pay@cedar.test'] });
  expect(await book.json('send', '--all')).toMatchObject({ alreadySent: 3, messages: [{ documents: [4] }] });
  await book.json('send', '3', '--again');
  const copies = server.inbox.filter(({ documents }) => documents.includes(3));
  expect(new Set(copies.map(({ messageId }) => messageId)).size).toBe(2);
});

it("retries a temporary failure, and lists a permanent one in the server's words", async () => {
  const asked = [];
  const server = await mailServer({
    onRecipient(address) {
      asked.push(address);
      if (address === 'pay@birch.test') return answer(550, 'No such user here');
      if (address === 'cfo@acme.test' && asked.filter((each) => each === address).length === 1)
        return answer(451, 'Greylisted');
    },
  });
  const book = await billed(server);
  const { status, stdout } = await book.cli('send', '--all');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/Birch.*550 No such user here/)]);
  expect(delivered(server)).toEqual(['cfo@acme.test 1,2', 'pay@acme.test 1,2']);
  expect(asked.filter((address) => address === 'pay@birch.test')).toHaveLength(1);
  expect((await book.invoices({ unsent: true })).map(({ number }) => number)).toEqual([3, 4]);

  await book.do('describeParty', { name: 'Birch', email: ['ap@birch.test'] });
  expect((await book.cli('send', '--all')).status).toBe(0);
  expect(server.inbox.at(-1)).toMatchObject({ recipients: ['ap@birch.test'], documents: [3] });
});

it('splits a message that the setting, or the server, finds too large', async () => {
  const strict = await mailServer({ onMessage: ({ documents }) => documents.length > 1 && answer(552, 'Too large') });
  const book = await billed(strict);
  const apart = ['pay@acme.test,cfo@acme.test 1', 'pay@acme.test,cfo@acme.test 2'];
  await book.json('send', '1', '2');
  expect(delivered(strict)).toEqual(apart);

  const lenient = await mailServer();
  await book.do('changeSettings', { changes: { mailKilobytes: 10 } });
  await retroJson(['send', '1', '2', '--again'], { ...book.env, SMTP_URL: lenient.url });
  expect(delivered(lenient)).toEqual(apart);
});

it("writes .eml files without a server, and keeps users' text out of the headers", async () => {
  const book = await billed();
  const name = 'Birch <evil@else.test>, Bcc: spy@else.test';
  await book.do('describeParty', { name: 'Birch', mergeInto: name, reason });
  await book.do('describeParty', { name, email: ['pay@birch.test'] });
  const out = folder();
  await book.json('send', '3', '--folder', out);
  const [written] = readdirSync(out);
  const mail = await readMail(readFileSync(join(out, written)));
  expect([written.endsWith('.eml'), mail.documents, mail.to]).toEqual([
    true,
    [3],
    [{ address: 'pay@birch.test', name: '' }],
  ]);
  expect(JSON.stringify(mail.headers)).not.toContain('else.test');
  expect(mail.text).toContain(name);
  for (const email of ['a@b.test\r\nBcc: spy@else.test', 'Name <a@b.test>', 'nobody'])
    expect((await book.cli('party', 'Acme', '--email', email)).status).not.toBe(0);
});

it('sends no password, and nothing to another machine, without TLS', async () => {
  const passwords = [];
  const server = await mailServer(
    {},
    { allowInsecureAuth: true, onAuth: (given, session, done) => done(null, { user: passwords.push(given) }) },
  );
  const book = await billed(server);
  const { status, stderr } = await retro(['send', '--all'], {
    ...book.env,
    SMTP_URL: `smtp://me:hush@127.0.0.1:${server.port}`,
  });
  expect([status, passwords, server.inbox, stderr.includes('hush')]).toEqual([2, [], [], false]);
  expect(stderr).toContain('TLS is required');

  // These are only read, and never called.
  const needsTls = (url) => connectionOf(url).requireTLS;
  expect(['smtp://mail.example.test', 'smtp://127.0.0.1.example.test', 'smtp://[::1]:25'].map(needsTls)).toEqual([
    true,
    true,
    false,
  ]);
  expect(() => connectionOf('smtp://mail.example.test?requireTLS=false')).toThrow('It takes no options');
});

it('leaves out what was cancelled unseen or went by post, and sends again what never arrived', async () => {
  const server = await mailServer();
  const book = await billed(server);
  await book.do('reissue', { number: 3, reason });
  await book.do('sendDocuments', { numbers: [1, 2], elsewhere: true, reason: 'By post' });
  const { skipped, messages } = await book.json('send', '--all');
  expect([skipped[0].documents, delivered(server)]).toEqual([[3, 5], ['pay@birch.test 6']]);

  await book.do('withdrawMessage', { number: messages[0].number, reason: 'It bounced' });
  await book.json('send', '--all');
  expect(delivered(server)).toEqual(['pay@birch.test 6', 'pay@birch.test 6']);
  expect(await refusal(book.do('sendDocuments', { all: true }))).toContain('SMTP_URL');
});

it('reminds of what is overdue and undisputed, records what it chased, and sends statements', async () => {
  const server = await mailServer();
  const book = await billed(server, '2021-07-15');
  await book.losses(Y2, [claim('A1', 'K-A1', 457_000)]);
  await book.run(Y2, { issueDate: '2022-07-15' });
  await book.do('dispute', { number: 5, reason: 'They contest it' });
  await book.do('recordCash', { type: 'payment', documents: [3], amount: '4000' });

  const { messages } = await book.json('remind', '--all');
  expect(messages.map(({ payer, chased }) => [payer, chased])).toEqual([
    ['Acme', [{ number: 1, balance: '50000.00', currency: 'USD' }]],
    ['Birch', [{ number: 3, balance: '6000.00', currency: 'USD' }]],
  ]);
  expect((await book.invoices()).filter(({ remindedAt }) => remindedAt).map(({ number }) => number)).toEqual([1, 3]);
  expect(await book.json('remind', '--all')).toMatchObject({ messages: [], alreadySent: 2 });

  await book.json('send-statements', '--payer', 'Acme');
  expect(server.inbox.at(-1).text).toContain('Open, net: USD 37,000.00 due from you.');
  expect(server.inbox).toHaveLength(3);
});
