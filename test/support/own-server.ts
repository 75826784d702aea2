import { join } from 'node:path';
import { EmbeddedServer } from '../../libs/platform/database/embedded/embedded-server.js';
import { retroJson } from './cli.js';
import { query } from './database.js';
import { claim, policy, Y1 } from './desk.js';
import { csv, file, folder } from './files.js';

/** A PostgreSQL for one test file. Each call of what it returns gives the URL of a new database there. */
export function ownServer() {
  let server;
  let count = 0;
  const own = {
    async database(more = '') {
      await query(server.url, `CREATE DATABASE ledger${++count} ${more}`);
      return Object.assign(new URL(server.url), { pathname: `ledger${count}` }).href;
    },
  };
  beforeAll(async () => {
    const home = folder();
    server = await EmbeddedServer.join(home);
    Object.assign(own, { url: server.url, cluster: join(home, 'postgres/data') });
  });
  afterAll(() => server.leave());
  return own;
}

/** Records a policy whose first bill is 50,000. */
export async function recordPolicy(env) {
  await retroJson(['import', 'contracts', file('contracts.json', policy('A', 'Acme')).path], env);
  await retroJson(['import', 'losses', csv([claim('A', 'K1', 450_000, { valuation: Y1 })]).path], env);
}

/** The main job through the CLI, with the queues on PostgreSQL. It gives what was billed, once the ledger has verified. */
export async function billOnce(env) {
  await recordPolicy(env);
  await retroJson(['run', '--valuation', Y1, '--issue-date', '2021-07-15'], env);
  await retroJson(['ageing'], env);
  expect(await retroJson(['verify', '--recompute'], env)).toMatchObject({ ok: true });
  return (await retroJson(['invoices'], env)).map(({ amount, due }) => `${amount} ${due}`);
}

export const THE_BILL = ['50000.00 2021-08-14'];
