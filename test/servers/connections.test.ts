import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, chmodSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { retro, retroJson, until } from '../support/cli.js';
import { query } from '../support/database.js';
import { Y1 } from '../support/desk.js';
import { tool, withTool } from '../support/files.js';
import { freePort } from '../support/free-port.js';
import { billOnce, ownServer, recordPolicy, THE_BILL } from '../support/own-server.js';

const server = ownServer();

it("keeps both the URL's options and its own, whatever the database's date style", async () => {
  const url = await server.database();
  await query(
    url,
    `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET DateStyle = 'SQL, DMY'; CREATE SCHEMA "our books"`,
  );
  const options = encodeURIComponent('-c statement_timeout=60000 --search-path="our\\ books" -c TimeZone=Asia/Tokyo');

  expect(await billOnce({ DATABASE_URL: `${url}&options=${options}` })).toEqual(THE_BILL);
  expect(await query(url, 'SELECT count(*)::int FROM "our books".invoices')).toEqual([{ count: 1 }]);
});

it('ends a run with its cause when the queues meet an error that will not pass', async () => {
  const env = { DATABASE_URL: await server.database() };
  await recordPolicy(env);
  await retroJson(['worker', '--once'], env);
  await query(env.DATABASE_URL, 'DROP FUNCTION bullmq.add_jobs_bulk');
  const { status, stderr } = await retro(['run', '--valuation', Y1], env);

  expect([status, stderr]).toEqual([
    1,
    expect.stringMatching(/The queues cannot work: function add_jobs_bulk.* does not exist/),
  ]);
});

withTool('openssl')('runs as a plain role, over TLS with a private authority', async () => {
  const at = (name) => join(server.cluster, name);
  const certify = (name, subject, ...more) =>
    tool(
      'openssl',
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-subj',
      subject,
      '-keyout',
      at(`${name}.key`),
      '-out',
      at(`${name}.crt`),
      ...more,
    );
  certify('authority', '/CN=Our authority');
  certify(
    'server',
    '/CN=localhost',
    '-CA',
    at('authority.crt'),
    '-CAkey',
    at('authority.key'),
    '-addext',
    'subjectAltName=DNS:localhost',
  );
  const { uid, gid } = statSync(server.cluster);
  chmodSync(at('server.key'), 0o600);
  for (const name of ['server.key', 'server.crt']) chownSync(at(name), uid, gid);
  writeFileSync(at('pg_hba.conf'), 'host all retro all scram-sha-256\nhostssl all desk all scram-sha-256\n');
  for (const statement of [
    'ALTER SYSTEM SET ssl = on',
    'SELECT pg_reload_conf()',
    "CREATE ROLE desk LOGIN PASSWORD 'secret'",
  ])
    await query(server.url, statement);
  const asDesk = (url, search) => ({
    DATABASE_URL: Object.assign(new URL(url), { username: 'desk', password: 'secret', hostname: 'localhost', search })
      .href,
  });
  const trusting = `sslmode=verify-full&sslrootcert=${at('authority.crt')}`;
  const owned = await server.database('OWNER desk');

  expect(await billOnce(asDesk(owned, trusting))).toEqual(THE_BILL);
  expect((await retro(['invoices'], asDesk(owned, 'sslmode=verify-full'))).stderr).toMatch(
    /certificate.*sslrootcert=FILE/,
  );
  expect((await retro(['invoices'], asDesk(await server.database(), trusting))).stderr).toMatch(
    /permission denied.*Make the role the owner/,
  );
});

async function behindPooler(mode, use) {
  const direct = new URL(await server.database());
  const home = mkdtempSync(join(tmpdir(), 'retro-pooler-'));
  chmodSync(home, 0o755);
  const port = await freePort();
  const settings = {
    listen_addr: '127.0.0.1',
    listen_port: port,
    unix_socket_dir: '',
    pool_mode: mode,
    auth_type: 'scram-sha-256',
    auth_file: join(home, 'users'),
  };
  const lines = Object.entries(settings).map((pair) => pair.join(' = '));
  writeFileSync(settings.auth_file, `"${direct.username}" "${direct.password}"\n`);
  writeFileSync(
    join(home, 'ini'),
    ['[databases]', `* = host=127.0.0.1 port=${direct.port}`, '[pgbouncer]', ...lines, ''].join('\n'),
  );
  const pooler = spawn('pgbouncer', [...(process.getuid() === 0 ? ['-u', 'nobody'] : []), join(home, 'ini')], {
    stdio: 'ignore',
  });
  const url = Object.assign(direct, { port }).href;
  try {
    await until(() => query(url, 'SELECT 1').catch(() => undefined));
    await use({ DATABASE_URL: `${url}&options=-c%20statement_timeout%3D60000` });
  } finally {
    pooler.kill('SIGKILL');
    await once(pooler, 'close');
    rmSync(home, { recursive: true });
  }
}

withTool('pgbouncer')('works behind PgBouncer in session mode, with its default pool', () =>
  behindPooler('session', async (env) => {
    expect(await billOnce(env)).toEqual(THE_BILL);
    expect(await retroJson(['worker', '--once'], env)).toEqual({ stopped: true });
  }),
);

withTool('pgbouncer')('says at once what to change behind PgBouncer in transaction mode', () =>
  behindPooler('transaction', async (env) => {
    expect(await retro(['run', '--valuation', Y1], env)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('Set pool_mode = session'),
    });
  }),
);
