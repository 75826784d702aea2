import { createHash } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

/** An OpenID provider on loopback, which signs in whoever `claims` says. It checks the client's secret and PKCE. */
export async function startProvider() {
  const [keys, stranger] = [await generateKeyPair('RS256'), await generateKeyPair('RS256')];
  let asked;
  const server = createServer(async (request, response) => {
    const url = new URL(request.url, provider.issuer);
    const json = (body, status = 200) =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    const { issuer } = provider;
    if (url.pathname === '/keys') return json({ keys: [{ ...(await exportJWK(keys.publicKey)), alg: 'RS256' }] });
    if (url.pathname === '/authorize') {
      asked = Object.fromEntries(url.searchParams);
      return response.writeHead(302, { location: `${asked.redirect_uri}?code=c-1&state=${asked.state}` }).end();
    }
    if (url.pathname !== '/token')
      return json({
        issuer,
        authorization_endpoint: `${issuer}/authorize`,
        token_endpoint: `${issuer}/token`,
        jwks_uri: `${issuer}/keys`,
      });
    const form = new URLSearchParams(await text(request));
    const challenge = createHash('sha256').update(form.get('code_verifier')).digest('base64url');
    if (form.get('client_secret') !== provider.clientSecret || challenge !== asked.code_challenge)
      return json({ error: 'invalid_grant' }, 400);
    const token = new SignJWT({ iss: issuer, aud: provider.clientId, nonce: asked.nonce, ...provider.claims })
      .setProtectedHeader({ alg: 'RS256' })
      .setIssuedAt()
      .setExpirationTime('5m');
    return json({
      access_token: 'a-1',
      token_type: 'Bearer',
      id_token: await token.sign((provider.forges ? stranger : keys).privateKey),
    });
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const provider = {
    issuer: `http://127.0.0.1:${server.address().port}`,
    clientId: 'retro',
    clientSecret: 'a-client-secret',
    claims: {},
    forges: false,
    close: () => server.close().closeAllConnections(),
  };
  return provider;
}
