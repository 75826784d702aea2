import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';

export const answer = (responseCode, words) => Object.assign(new Error(words), { responseCode });

export async function readMail(raw) {
  const mail = await PostalMime.parse(raw);
  const documents = mail.attachments.map(({ filename }) => Number(/(\d+)\.pdf$/.exec(filename)[1]));
  return { ...mail, raw: raw.toString(), documents };
}

/**
 * A mail server on a free port. `onRecipient` and `onMessage` refuse by returning an
 * `answer`. A message is in `inbox` once `onMessage` has let it pass, and `onStored` runs before the client is told so.
 */
export async function startMailServer(hooks = {}, options = {}) {
  const inbox = [];
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    logger: false,
    onRcptTo: ({ address }, session, done) => done(hooks.onRecipient?.(address)),
    async onData(stream, { envelope }, done) {
      // A client may be killed in the middle of its message.
      const pieces = await stream.toArray().catch(() => undefined);
      if (!pieces) return;
      const raw = Buffer.concat(pieces);
      const mail = { ...(await readMail(raw)), recipients: envelope.rcptTo.map(({ address }) => address) };
      const refusal = hooks.onMessage?.(mail);
      if (refusal) return done(refusal);
      inbox.push(mail);
      await hooks.onStored?.(mail);
      done();
    },
    ...options,
  });
  // A client that is killed resets its connection.
  server.on('error', () => {});
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const { port } = server.server.address();
  return {
    inbox,
    hooks,
    port,
    url: `smtp://127.0.0.1:${port}`,
    close: () => new Promise((closed) => server.close(closed)),
  };
}
