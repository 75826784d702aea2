import { IssueToken } from '#oversight/access';
import { Ledger } from '#ledger';
import { serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { retro, retroJson, serve, until } from '../support/cli.js';
import { createDatabase, query } from '../support/database.js';
import { folder } from '../support/files.js';
import { policy } from '../support/terms.js';

const bearer = async (book) => ({
  authorization: `Bearer ${(await book.send(IssueToken, { owner: 'ana', roles: ['administrator'] })).token}`,
});

it('logs JSON, with a request id that follows the work into its jobs, and no secret', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  await book.losses('2024-07-01', { K1: 90000 });
  const [headers, { url, output }] = [await bearer(book), await serve(['serve'], book.env)];
  const token = headers.authorization.slice(7);
  await fetch(`${url}/v1/runs`, {
    method: 'POST',
    headers: { ...headers, 'x-request-id': 'r-1' },
    body: '{"valuation": "2024-07-01"}',
  });
  await fetch(`${url}/v1/tokens/${token}/revoke`, { method: 'POST', headers });
  await until(() => output.stderr.includes('"invoice"') && output.stderr.includes('/revoke'));
  const lines = output.stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

  expect(
    lines
      .filter(({ requestId }) => requestId === 'r-1')
      .map(({ kind, route }) => kind ?? route)
      .sort(),
  ).toEqual(['/v1/runs', 'invoice', 'rate']);
  expect(output.stderr).not.toContain(token);
});

it('reports the depth of the queues, and the age of the oldest work', async () => {
  const book = await openBook({ workers: false });
  const { call } = await serveBook(book);
  await book.sql(
    "INSERT INTO work (kind, actor, payload, owed_since) VALUES ('rate', 'ana', '{}', now() - interval '1 hour'), ('rate', 'ana', '{}', now())",
  );
  const metrics = await (await call('/metrics', undefined, await bearer(book))).text();

  for (const line of [
    /^retro_queue_depth\{kind="rate",state="due"\} 2$/m,
    /^retro_oldest_work_seconds\{kind="rate"\} 3[67]\d\d/m,
    /^retro_oldest_work_seconds\{kind="invoice"\} 0$/m,
  ])
    expect(metrics).toMatch(line);
  expect((await call('/metrics')).status).toBe(401);
});

it('is alive but not ready without its database', async () => {
  const database = await createDatabase();
  const ledger = await Ledger.open({ databaseUrl: database.url, dataFolder: '' });
  const { call } = await serveBook({ ledger });
  const statuses = () => Promise.all(['/health/live', '/health/ready'].map(async (path) => (await call(path)).status));
  const before = await statuses();
  await database.drop();

  expect([before, await statuses()]).toEqual([
    [200, 200],
    [200, 503],
  ]);
  await ledger.close();
});

it('finishes the request in hand when it is told to stop, here a large import on another thread', async () => {
  const book = await openBook({ workers: false });
  await book.contracts(policy());
  const [headers, { url, child, ended }] = [await bearer(book), await serve(['serve'], book.env)];
  const body = `policy,claim,valuation,incurred\n${Array.from({ length: 40000 }, (_, i) => `C-1,K${i},2024-07-01,1\n`).join('')}`;
  const importing = fetch(`${url}/v1/imports/losses`, { method: 'POST', headers, body });
  await until(
    async () =>
      (
        await book.sql(
          "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND state = 'idle in transaction'",
        )
      ).length > 0 || (await book.events({ type: 'LossesValued' })).length > 0,
  );
  child.kill('SIGTERM');

  expect([await (await importing).json(), (await ended).status]).toMatchObject([{ valued: 1 }, 0]);
});

it('refuses requests past the rate limit, and a wrong configuration at the start', async () => {
  const { call } = await serveBook(await openBook({ workers: false }), { rateLimit: 2 });
  const answers = [await call('/v1/me'), await call('/v1/me'), await call('/v1/me')];

  expect([answers.map(({ status }) => status), Number(answers[2].headers.get('retry-after')) > 0]).toEqual([
    [401, 401, 429],
    true,
  ]);
  expect(
    await retro(['serve'], { RETRO_OIDC_ISSUER: 'http://id.example.com', RETRO_OIDC_CLIENT_ID: 'a' }, folder()),
  ).toMatchObject({ status: 2, stderr: expect.stringMatching(/RETRO_OIDC_ISSUER: .*https/) });
});

it('migrates once when several processes start together', async () => {
  const database = await createDatabase();
  await Promise.all([1, 2, 3].map(() => retroJson(['contracts'], { DATABASE_URL: database.url })));
  expect(await query(database.url, 'SELECT name FROM migrations GROUP BY name HAVING count(*) > 1')).toEqual([]);
  await database.drop();
});

it('gives the same results east and west of UTC', async () => {
  const [east, west] = await Promise.all(
    ['Pacific/Kiritimati', 'Pacific/Pago_Pago'].map(async (TZ) => {
      const cwd = folder();
      const { adjustments, invoices } = await retroJson(['demo'], { TZ }, cwd);
      const { contracts } = await retroJson(['--data', '.retro-demo', 'snapshot', '1'], { TZ }, cwd);
      return [...adjustments, ...invoices, ...contracts].map((each) => ({ ...each, recordedAt: 0, run: 0 }));
    }),
  );
  expect(east).toEqual(west);
  expect(east[0]).toMatchObject({ period: '2024-06-30' });
});
