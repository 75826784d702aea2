import { setTimeout as sleep } from 'node:timers/promises';
import { Database } from '#platform/database';
import { SCHEMA } from '../../libs/ledger/ledger.module.js';
import { retro, retroJson, start, until } from '../support/cli.js';
import { query } from '../support/database.js';
import { Y1 } from '../support/desk.js';
import { ownServer, recordPolicy } from '../support/own-server.js';
import { startRelay } from '../support/relay.js';

const server = ownServer();
const relays = [];
afterEach(() => relays.splice(0).forEach((relay) => relay.close()));

async function open() {
  const direct = { DATABASE_URL: await server.database(), RETRO_SILENCE_SECONDS: '3' };
  await recordPolicy(direct);
  const relay = await startRelay(direct.DATABASE_URL);
  relays.push(relay);
  return { direct, relay, relayed: { ...direct, DATABASE_URL: relay.url } };
}

const hold = (reason) => ['contract', 'hold', 'A', '--reason', reason];

it.each([
  ['between statements', (text) => text.includes('COPY events')],
  ['in the middle of a COPY', (_, said) => said.includes('COPY events')],
])('frees the lock of a connection that goes silent %s, and tells both sides', async (_, moment) => {
  const { direct, relay, relayed } = await open();
  relay.silenceIf = moment;
  const lost = start(hold('Lost'), relayed);
  await until(() => relay.silenced);
  const [writer, reader] = await Promise.all([
    retro(hold('Kept'), direct),
    retro(['invoices', '--known-at', '2100-01-01'], direct),
  ]);

  expect([writer.status, reader.status]).toEqual([0, 0]);
  expect(writer.stderr + reader.stderr).toMatch(
    /Waiting for another write to end\. PostgreSQL's process \d+ \(retroledger, user retro/,
  );
  expect(await lost.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('went silent') });
  expect(await query(direct.DATABASE_URL, 'SELECT reason FROM events WHERE reason IS NOT NULL')).toEqual([
    { reason: 'Kept' },
  ]);
});

it('has a worker recover when all its connections go silent', async () => {
  const { direct, relay, relayed } = await open();
  const worker = start(['worker'], relayed);
  try {
    await until(() => worker.output.stderr.includes('Waiting for jobs'));
    relay.silenceAll();
    const payload = JSON.stringify({ contracts: ['A'], valuation: Y1 });
    await query(
      direct.DATABASE_URL,
      "INSERT INTO work (kind, run, actor, payload) VALUES ('rate', gen_random_uuid(), 'ana', $1)",
      [payload],
    );
    await until(async () => (await query(direct.DATABASE_URL, 'SELECT FROM invoices')).length > 0);

    expect(await retroJson(['invoices'], direct)).toMatchObject([{ amount: '50000.00' }]);
  } finally {
    worker.child.kill('SIGKILL');
  }
});

it('leaves alone a long query, and a transaction whose process is busy elsewhere', async () => {
  const options = encodeURIComponent('-c idle_in_transaction_session_timeout=3000');
  process.env.RETRO_SILENCE_SECONDS = '2';
  const database = await Database.open({ databaseUrl: `${await server.database()}&options=${options}` }, SCHEMA);
  delete process.env.RETRO_SILENCE_SECONDS;
  const limit = (sql) => sql.first('SHOW idle_in_transaction_session_timeout');
  try {
    const answers = await Promise.all([
      database.transaction((sql) => sql.run('SELECT pg_sleep(7)').then(() => limit(sql))),
      database.transaction((sql) => sleep(7000).then(() => limit(sql))),
    ]);

    expect(answers.flatMap(Object.values)).toEqual(['3s', '3s']);
  } finally {
    await database.close();
  }
});
