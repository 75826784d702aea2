import { IssueToken, RevokeToken, ROLES } from '#oversight/access';
import { serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { policy } from '../support/terms.js';

const LOSS_RUN = 'policy,claim,valuation,incurred\nC/1,K1,2024-07-01,90000\n';

async function serve() {
  const book = await openBook();
  const api = await serveBook(book);
  const tokenFor = async (owner, ...roles) => (await book.send(IssueToken, { owner, roles })).token;
  const usual = await tokenFor('dora', 'analyst', 'finance');
  async function call(path, body, { token = usual, ...headers } = {}) {
    const raw = body === undefined || typeof body === 'string' || body instanceof FormData;
    const response = await fetch(api.url + path, {
      method: body === undefined ? 'GET' : 'POST',
      headers: { ...(token && { authorization: `Bearer ${token}` }), ...headers },
      body: raw ? body : JSON.stringify(body),
    });
    const type = response.headers.get('content-type');
    return {
      status: response.status,
      type,
      body: /\bjson\b/.test(type) ? await response.json() : await response.text(),
    };
  }
  return { book, call, tokenFor, user: api.user };
}

function form(files) {
  const data = new FormData();
  for (const [field, [name, text]] of Object.entries(files)) data.append(field, new Blob([text]), name);
  return data;
}

it("imports, runs and lists, with the token's owner as the actor", async () => {
  const { book, call } = await serve();
  expect((await call('/v1/imports/contracts', [policy({ id: 'C/1' })])).body).toMatchObject({ recorded: 1 });
  expect((await call('/v1/imports/losses?dryRun=true', LOSS_RUN)).body).toMatchObject({ valued: 1, dryRun: true });
  expect((await call('/v1/imports/losses', form({ files: ['juné.csv', LOSS_RUN] }))).body).toMatchObject({
    valued: 1,
    files: [{ name: 'juné.csv' }],
  });
  const started = await call('/v1/runs', { valuation: '2024-07-01' });
  await book.ledger.finish(started.body.id);

  expect([started.status, (await call(`/v1/runs/${started.body.id}`)).body]).toMatchObject([
    202,
    { status: 'done', invoices: 1 },
  ]);
  expect((await call('/v1/invoices')).body).toMatchObject({ items: [{ amount: '10000.00', actor: 'dora' }] });
  expect((await call('/v1/contracts/C%2F1/explain')).body.causes).toHaveLength(3);
  expect(await call('/v1/exports/invoices?contract=C%2F1')).toMatchObject({
    type: expect.stringMatching(/csv/),
    body: expect.stringMatching(/^number,type.*\n1,invoice/),
  });
  expect((await call('/v1/invoices/1/document?format=xlsx')).body).toMatch(/^PK/);
  expect((await call('/v1/payments', { type: 'payment', documents: [1], amount: '10000' })).body.recorded).toHaveLength(
    1,
  );
  expect((await call('/v1/journal')).body.control.entries).toBe(2);
  expect(
    (
      await call(
        '/v1/rate',
        form({ contract: ['c.json', JSON.stringify(policy({ id: 'C/1' }))], losses: ['l.csv', LOSS_RUN] }),
      )
    ).body.adjustments,
  ).toMatchObject([{ total: '110000.00' }]);
});

it('pages without skipping or repeating', async () => {
  const { book, call } = await serve();
  const ids = ['A', 'B', 'a', 'z', 'É'];
  await book.contracts(ids.map((id) => policy({ id })));
  const seen = [];
  for (let next = ''; next !== undefined;) {
    const { body } = await call(`/v1/contracts?limit=2${next && `&after=${next}`}`);
    seen.push(body.items.map(({ id }) => id).join(''));
    next = body.next;
  }
  expect(seen).toEqual(['AB', 'az', 'É']);
});

it('gives the first answer again for the same Idempotency-Key', async () => {
  const { book, call } = await serve();
  const send = (id) => call('/v1/imports/contracts', policy({ id }), { 'Idempotency-Key': 'k-1' });
  expect((await Promise.all([send('A'), send('A'), send('A')])).map(({ body }) => body.recorded)).toEqual([1, 1, 1]);
  expect(await send('B')).toMatchObject({ status: 422, body: { code: 'idempotency-key-reused' } });
  expect(await book.events({ type: 'ContractRecorded' })).toHaveLength(1);
});

it('answers bad requests with problem details', async () => {
  const { call } = await serve();
  const cases = [
    ['/v1/imports/contracts', policy({ taxRate: 2 }), 422, /taxRate/],
    ['/v1/runs', { valuation: 'June' }, 400, /valuation/],
    ['/v1/runs?dry-run=true', { valuation: '2024-07-01' }, 400, /Did you mean \\"dryRun/],
    ['/v1/runs', '{"valuation', 400, /JSON/],
    ['/v1/runs', `"${'x'.repeat(2_000_000)}"`, 413, /too large/],
    ['/v1/contracts/NONE', undefined, 404, /no contract/],
    ['/v1/contracts/%00', undefined, 400, /control character/],
    ['/v1/invoices?limit=5000', undefined, 400, /limit/],
    ['/v1/exports/invoices?knownAt=2024-07-01T10:00', undefined, 400, /with its zone/],
    ['/v1/nothing', undefined, 404, /nothing/],
  ];
  for (const [path, body, status, message] of cases) {
    const answer = await call(path, body);
    expect([path, answer]).toMatchObject([
      path,
      { status, type: expect.stringMatching(/^application\/problem\+json/), body: { status } },
    ]);
    expect(JSON.stringify(answer.body)).toMatch(message);
  }
});

it('guards every documented /v1 route by its role, for users and tokens alike, and never fails on an empty request', async () => {
  const { call, tokenFor, user } = await serve();
  const { paths } = (await call('/openapi.json', undefined, { token: '' })).body;
  const routes = Object.entries(paths)
    .filter(([path]) => path.startsWith('/v1'))
    .flatMap(([path, methods]) => Object.entries(methods).map(([method, operation]) => ({ path, method, operation })));
  expect(routes.length).toBeGreaterThan(40);
  const callers = [[undefined, { token: '' }]];
  for (const role of ROLES)
    callers.push([role, { token: await tokenFor(role, role) }], [role, { token: '', ...(await user(role, role)) }]);
  for (const [role, caller] of callers) {
    for (const { path, method, operation } of routes) {
      const needed = /Needs the role (\w+)/.exec(operation.description)?.[1];
      const { status } = await call(path.replace(/\{\w+\}/g, '1'), method === 'post' ? {} : undefined, caller);
      const expected = !role ? 401 : needed && ![needed, 'administrator'].includes(role) ? 403 : 'served';
      expect([role, method, path, [401, 403, 500].includes(status) ? status : 'served']).toEqual([
        role,
        method,
        path,
        expected,
      ]);
    }
  }
  expect(paths['/v1/webhooks'].post.description).toMatch(/administrator/);
  expect(paths['/v1/runs'].post.requestBody.content['application/json'].schema.required).toEqual(['valuation']);
  expect(paths['/v1/invoices'].get.parameters.map(({ name }) => name)).toContain('knownAt');
});

it('keeps only the hash of a token, and ends it when it is revoked', async () => {
  const { book, call } = await serve();
  const { id, token } = await book.send(IssueToken, { owner: 'eli', roles: ['viewer'] });
  expect(JSON.stringify([await book.sql('SELECT * FROM tokens'), await book.events()])).not.toContain(token);
  expect((await call('/v1/invoices', undefined, { token })).status).toBe(200);
  await book.send(RevokeToken, { id });
  expect((await call('/v1/invoices', undefined, { token })).status).toBe(401);
  expect((await call('/health', undefined, { token: '' })).body).toEqual({ status: 'ok' });
});
