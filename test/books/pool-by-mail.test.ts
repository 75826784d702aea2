import { openBook } from '../support/book.js';
import { retro, start } from '../support/cli.js';
import { csv, withShared } from '../support/files.js';
import { answer, mailServer } from '../support/mail.js';
import { load } from '../support/reference-books.js';

withShared('the pool book', () => {
  it('reaches each of its payers by mail, through a kill and a refusal', async () => {
    const book = await openBook();
    await load(book, 'pool');
    const documents = await book.invoices();
    const addressOf = (payer) => `${payer.replace(' ', '-').toLowerCase()}@pool.test`;
    const payers = [...new Set(documents.map(({ payer }) => payer))];
    await book.do('changeSettings', { changes: { issuerEmail: 'bills@harbour.test', mailKilobytes: 1000 } });
    await book.do('importParties', { sources: [csv(payers.map((name) => ({ name, email: addressOf(name) })))] });

    const server = await mailServer({
      onRecipient: (address) => address === addressOf('Member 7') && answer(550, 'Mailbox is closed'),
      // The worst moment: the server has the message, and the sender will never hear so.
      async onStored() {
        if (server.inbox.length === 5 && first.child.kill('SIGKILL')) await first.ended;
      },
    });
    const env = { ...book.env, SMTP_URL: server.url };
    const first = start(['send', '--all'], env);
    expect((await first.ended).status).toBe(null);
    const second = await retro(['send', '--all'], env);
    expect([second.status, second.stdout]).toEqual([1, expect.stringMatching(/Member 7.*550 Mailbox is closed/)]);
    server.hooks.onRecipient = undefined;
    expect((await retro(['send', '--all'], env)).status).toBe(0);

    // A mail program shows one message for each Message-ID.
    const shown = [...new Map(server.inbox.map((mail) => [mail.messageId, mail])).values()];
    const arrived = shown.flatMap((mail) => mail.documents.map((number) => `${number} ${mail.recipients}`));
    expect(arrived.sort()).toEqual(documents.map(({ number, payer }) => `${number} ${addressOf(payer)}`).sort());
    expect(arrived).toHaveLength(594);
    // Two messages are under way at a time.
    expect([1, 2]).toContain(server.inbox.length - shown.length);
    expect(await book.invoices({ unsent: true })).toEqual([]);
  }, 600_000);
});
