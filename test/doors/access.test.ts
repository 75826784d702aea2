import { ChangeUser, IssueToken } from '#oversight/access';
import { cookieOf, PASSWORD, serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { startProvider } from '../support/provider.js';
import { refusal } from '../support/terms.js';

const open = async (options) => {
  const book = await openBook({ workers: false });
  return { book, ...(await serveBook(book, options)) };
};

it('makes the first administrator by a link that works once, and keeps every secret out of the log', async () => {
  const { book, call, setUpUrl, logged } = await open({ publicUrl: 'https://retro.example.com' });
  const invitation = new URL(setUpUrl).hash.slice(1);
  const welcome = (password) => call('/auth/welcome', { invitation, name: 'Ana', password });
  expect((await welcome('short')).status).toBe(400);
  const [first, second] = (await Promise.all([welcome(PASSWORD), welcome(PASSWORD)])).sort(
    (a, b) => a.status - b.status,
  );
  const cookie = cookieOf(first);

  expect([first.status, second.status, (await serveBook(book)).setUpUrl]).toEqual([200, 403, undefined]);
  expect(first.headers.get('set-cookie')).toMatch(/^__Host-retro_session=.*; HttpOnly; Secure; SameSite=Lax$/);
  expect(await (await call('/v1/me', undefined, { cookie })).json()).toEqual({ name: 'Ana', roles: ['administrator'] });
  expect((await book.events()).map(({ type }) => type)).toEqual(['UserAdded', 'PasswordSet']);
  const stored = JSON.stringify([
    logged,
    ...(await Promise.all(['events', 'users', 'sessions'].map((table) => book.sql(`SELECT * FROM ${table}`)))),
  ]);
  for (const secret of [PASSWORD, invitation, cookie.split('=')[1]]) expect(stored).not.toContain(secret);
  expect(await refusal(book.send(ChangeUser, { name: 'ana', disabled: true }))).toMatch(/last administrator/);
});

it('throttles a name after five wrong passwords, whether or not it exists', async () => {
  const { book, call, user } = await open();
  await user('ana', 'viewer');
  for (const name of ['ana', 'nobody']) {
    const tries = await Promise.all(
      Array.from({ length: 7 }, () => call('/auth/sign-in', { name, password: 'wrong' })),
    );
    expect(tries.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
  }
  const right = async () => (await call('/auth/sign-in', { name: 'ANA', password: PASSWORD })).status;
  expect(await right()).toBe(429);
  await book.sql("UPDATE sign_in_attempts SET last_at = last_at - interval '31 seconds'");
  expect(await right()).toBe(200);
});

it('ends a session when it is idle, old, signed out or revoked, or its user is disabled or has a new password', async () => {
  const { book, call, user } = await open();
  await user('ana', 'analyst');
  const { token } = await book.send(IssueToken, { owner: 'Ana', roles: ['analyst'] });
  const status = async (headers) => (await call('/v1/invoices', undefined, headers)).status;
  const endings = [
    () => book.sql("UPDATE sessions SET seen_at = now() - interval '61 minutes'"),
    () => book.sql("UPDATE sessions SET began_at = now() - interval '13 hours'"),
    (session) => call('/auth/sign-out', {}, session),
    () => book.send(ChangeUser, { name: 'ana', signOut: true }),
    (session) => call('/v1/me/password', { current: PASSWORD, password: PASSWORD }, session),
    () => book.send(ChangeUser, { name: 'ana', disabled: true }),
  ];
  for (const end of endings) {
    const session = { cookie: cookieOf(await call('/auth/sign-in', { name: 'ana', password: PASSWORD })) };
    const before = await status(session);
    await end(session);
    expect([String(end), before, await status(session)]).toEqual([String(end), 200, 401]);
  }
  expect(await status({ authorization: `Bearer ${token}` })).toBe(401);
});

it('refuses a write that another site sends, and lets pages load nothing from other hosts', async () => {
  const { call, user, url } = await open();
  const session = await user('ana', 'analyst');
  const run = async (headers) =>
    (await call('/v1/runs', { valuation: '2024-07-01' }, { ...session, ...headers })).status;
  const page = await call('/contracts/C-1');

  expect([
    await run({ origin: 'https://other.example' }),
    await run({ 'sec-fetch-site': 'same-site' }),
    await run({ origin: 'null' }),
    await run({ origin: url }),
  ]).toEqual([403, 403, 403, 202]);
  expect(
    (await call('/auth/sign-in', { name: 'ana', password: PASSWORD }, { origin: 'https://other.example' })).status,
  ).toBe(403);
  expect([page.status, page.headers.get('content-security-policy')]).toEqual([
    200,
    expect.stringMatching(/default-src 'self'.*frame-ancestors 'none'/),
  ]);
});

it('signs in by OpenID Connect a known user with a verified address, and no one else', async () => {
  const provider = await startProvider();
  try {
    const { call, user } = await open({ openId: provider });
    await user('ana@example.com', 'approver');
    const signIn = async (claims, { forges = false, sameBrowser = true } = {}) => {
      Object.assign(provider, { claims, forges });
      const begun = await call('/auth/openid');
      const back = new URL(
        (await fetch(begun.headers.get('location'), { redirect: 'manual' })).headers.get('location'),
      );
      const ended = await call(back.pathname + back.search, undefined, sameBrowser ? { cookie: cookieOf(begun) } : {});
      return (
        (await (await call('/v1/me', undefined, { cookie: cookieOf(ended) })).json()).name ??
        ended.headers.get('location')
      );
    };
    const ana = { sub: '1', email: 'Ana@example.com', email_verified: true };

    expect(await signIn({ ...ana, email_verified: false })).toBe('/?openid=unknown');
    expect(await signIn(ana, { forges: true })).toBe('/?openid=failed');
    expect(await signIn(ana, { sameBrowser: false })).toBe('/?openid=failed');
    expect(await signIn({ ...ana, nonce: 'other' })).toBe('/?openid=failed');
    expect(await signIn(ana)).toBe('ana@example.com');
    expect(await signIn({ ...ana, sub: '2' })).toBe('/?openid=unknown');
  } finally {
    provider.close();
  }
});
