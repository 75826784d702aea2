import { createServer } from 'node:http';
import { exportJWK, generateKeyPair } from 'jose';
import Provider from 'oidc-provider';
import { cookieOf, serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { freePort } from '../support/free-port.js';

const CLIENT = { clientId: 'retroledger', clientSecret: 'a secret' };
const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** A certified provider that shares no code with the client. `signIn` says which claims its token and its userinfo have. */
async function open() {
  const book = await openBook({ workers: false });
  const port = await freePort();
  const issuer = `http://127.0.0.1:${port}`;
  const api = await serveBook(book, { openId: { issuer, ...CLIENT } });
  const { privateKey } = await generateKeyPair('RS256', { extractable: true });
  let person;
  const provider = new Provider(issuer, {
    clients: [
      {
        client_id: CLIENT.clientId,
        client_secret: CLIENT.clientSecret,
        token_endpoint_auth_method: 'client_secret_post',
        redirect_uris: [`${api.url}/auth/openid/callback`],
      },
    ],
    jwks: { keys: [await exportJWK(privateKey)] },
    claims: { openid: ['sub'], email: ['email', 'email_verified', 'xms_edov'] },
    conformIdTokenClaims: false,
    features: { devInteractions: { enabled: false } },
    ttl: Object.fromEntries(['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((name) => [name, 600])),
    findAccount: (_, sub) => ({ accountId: sub, claims: (use) => ({ sub, ...person[use] }) }),
  });
  const answer = provider.callback();
  const server = createServer(async (request, response) => {
    if (!request.url.startsWith('/interaction')) return answer(request, response);
    const grant = new provider.Grant({ accountId: person.sub, clientId: CLIENT.clientId });
    grant.addOIDCScope('openid email');
    await provider.interactionFinished(request, response, {
      login: { accountId: person.sub },
      consent: { grantId: await grant.save() },
    });
  });
  servers.push(server.listen(port, '127.0.0.1'));

  const signIn = async (sub, id_token, userinfo) => {
    person = { sub, id_token, userinfo };
    const begun = await api.call('/auth/openid');
    let address = begun.headers.get('location');
    for (let cookie = ''; address.startsWith(issuer + '/');) {
      const response = await fetch(address, { redirect: 'manual', headers: { cookie } });
      cookie = [cookieOf(response), cookie].filter(Boolean).join('; ');
      address = new URL(response.headers.get('location'), issuer).href;
    }
    const ended = await api.call(address.slice(api.url.length), undefined, { cookie: cookieOf(begun) });
    return (await (await api.call('/v1/me', undefined, { cookie: cookieOf(ended) })).json()).name ?? 'nobody';
  };
  for (const name of ['ana@example.com', 'ben@example.com', 'cleo'])
    await book.do('addUser', { name, roles: ['viewer'] });
  return { book, api, issuer, signIn };
}

const ana = { email: 'ana@example.com' };
const ben = { email: 'ben@example.com' };

it('takes the proof of an address where Okta or Entra gives it, and never a bare address', async () => {
  const { signIn } = await open();

  expect(await signIn('1', ana, ana)).toBe('nobody');
  expect(await signIn('1', { ...ana, xms_edov: false }, ana)).toBe('nobody');
  expect(await signIn('1', { ...ana, email_verified: false, xms_edov: true }, ana)).toBe('nobody');
  expect(await signIn('1', ana, { email: 'other@example.com', email_verified: true })).toBe('nobody');
  expect(await signIn('okta', ana, { ...ana, email_verified: true })).toBe('ana@example.com');
  expect(await signIn('entra', { ...ben, xms_edov: true }, ben)).toBe('ben@example.com');
});

it('lets an administrator link a subject from the log, and remove the link', async () => {
  const { book, api, issuer, signIn } = await open();
  expect(await signIn('u-7', {}, {})).toBe('nobody');
  expect(api.logged.find(({ error }) => error).error).toContain(`the issuer ${issuer} and the subject u-7`);

  await book.do('linkUser', { name: 'cleo', issuer, subject: 'u-7' });
  expect(await signIn('u-7', {}, {})).toBe('cleo');
  await expect(book.do('linkUser', { name: 'ana@example.com', issuer, subject: 'u-7' })).rejects.toThrow(
    'It is linked to cleo',
  );
  expect(await book.do('linkUser', { name: 'cleo', withdraw: true })).toMatchObject({ linked: false, sessions: 0 });
  expect(await signIn('u-7', {}, {})).toBe('nobody');
});
