// Usage: npm run simulate -- [--faults N] [--seed N] [--no-redis] [--break durability|once]
// The seed fixes the commands and the faults. Where in a write a fault lands is up to the machine.
import assert from 'node:assert/strict';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Ledger } from '../../dist/libs/ledger/index.js';
import { ChangeSettings } from '../../dist/libs/book/settings/index.js';
import { seeded } from '../../dist/libs/rules/statistics/index.js';
import { Commands } from './commands.js';
import { faultsOf } from './faults.js';
import { THRESHOLD } from './model.js';
import { retrying, Servers } from './servers.js';

const BREAKS = {
  // A commit is answered before it is on the disk.
  durability: [
    "ALTER SYSTEM SET synchronous_commit = 'off'",
    "ALTER SYSTEM SET wal_writer_delay = '10s'",
    'SELECT pg_reload_conf()',
  ],
  // Nothing remembers that an adjustment has been invoiced.
  once: [
    'DROP INDEX invoices_once',
    "CREATE FUNCTION forget() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN RETURN CASE WHEN NEW.status = 'invoiced' THEN NULL ELSE NEW END; END $$",
    'CREATE TRIGGER forget BEFORE INSERT ON adjustment_steps FOR EACH ROW EXECUTE FUNCTION forget()',
  ],
};

const options = {
  faults: { type: 'string', default: '1000' },
  seed: { type: 'string', default: '1' },
  break: { type: 'string' },
  'no-redis': { type: 'boolean' },
};
const { values } = parseArgs({ options });
const randomFrom = (draw) => ({
  below: (n) => Math.floor(draw() * n),
  pick: (all) => all[Math.floor(draw() * all.length)],
});
const [random, timing] = [0, 1].map((stream) => randomFrom(seeded(2 * Number(values.seed) + stream)));
const cents = (text) => BigInt(text.replace('.', ''));

const folder = mkdtempSync(join(tmpdir(), 'retro-simulation-'));
chmodSync(folder, 0o755);
const servers = await Servers.start(folder, !values['no-redis']);
const ledger = await Ledger.open({ databaseUrl: servers.url, redisUrl: servers.redisUrl, dataFolder: '' });
const commands = new Commands(random, folder);
const { faults, send } = faultsOf(servers, ledger, timing);

async function untilNoWork() {
  for (const deadline = Date.now() + 120_000; ; await sleep(10)) {
    servers.keepWorkers();
    const work = await servers.sql('SELECT failed, error FROM work');
    assert.deepEqual(
      [servers.crashes, work.filter(({ failed }) => failed)],
      [[], []],
      `A worker or a job failed: ${servers.crashes} ${JSON.stringify(work)}`,
    );
    if (work.length === 0) return;
    assert.ok(Date.now() < deadline, 'Work that was owed was never done.');
  }
}

/** What was not acknowledged must be wholly there or wholly absent. It is sent again if it is absent. */
async function settle(command, acknowledged) {
  while (!acknowledged && command.kind === 'run') acknowledged = await send(command);
  while (command.kind !== 'run') {
    const recorded = (await servers.sql('SELECT 1 FROM events WHERE reason = $1', [command.reason])).length;
    if (recorded === command.events) break;
    assert.ok(!acknowledged, `An acknowledged write was lost: ${command.kind}, ${command.reason}.`);
    assert.equal(recorded, 0, `A write was recorded in part: ${command.kind}, ${command.reason}.`);
    acknowledged = await send(command);
  }
  await untilNoWork();
  command.apply();
}

async function compare() {
  const documents = await servers.sql('SELECT number, contract, amount FROM invoices ORDER BY number');
  const adjustments = await servers.sql('SELECT contract, number, total FROM adjustments ORDER BY position');
  const payments = await servers.sql('SELECT payer AS contract, amount FROM settlements');
  assert.ok(
    documents.every(({ number }, i) => number === i + 1),
    'The numbers have a gap.',
  );
  for (const contract of commands.contracts) {
    const own = (rows) => rows.filter((row) => row.contract === contract.id);
    const found = [
      own(documents).map(({ amount }) => cents(amount)),
      own(adjustments).map(({ number, total }) => [number, cents(total)]),
      own(payments).reduce((sum, { amount }) => sum + cents(amount), 0n),
    ];
    const expected = [
      contract.documents,
      contract.adjustments.map(({ number, total }) => [number, total]),
      contract.paid,
    ];
    assert.deepEqual(
      found,
      expected,
      `${contract.id} differs from the model: it has ${found.join(' | ')}, and should have ${expected.join(' | ')}.`,
    );
  }
  return {
    contracts: commands.contracts.length,
    adjustments: adjustments.length,
    documents: documents.length,
    payments: payments.length,
  };
}

async function verify() {
  const { checks } = await retrying(() => ledger.verify({ recompute: true }));
  assert.deepEqual(
    checks.filter((check) => check.faults.length > 0),
    [],
  );
}

try {
  await ledger.send(new ChangeSettings({ changes: { approvalThreshold: String(THRESHOLD / 100n) } }, { actor: 'ana' }));
  await ledger.jobs.connect(['rate', 'invoice']);
  for (const statement of values.break ? BREAKS[values.break] : []) await servers.sql(statement);
  const names = Object.keys(faults);
  const tally = Object.fromEntries(names.map((name) => [name, { times: 0, 'in an open write': 0, unacknowledged: 0 }]));
  for (let done = 0; done < Number(values.faults); done++) {
    for (const plain of [1, 2].map(() => () => commands.next())) {
      const command = plain();
      await settle(command, await send(command));
    }
    // Every kind comes once before any comes twice, so that a short simulation meets them all.
    const name = names[done] ?? random.pick(names);
    const command = commands.next(faults[name].kind);
    const { acknowledged, struck } = await faults[name].carryOut(command, commands.contracts);
    await settle(command, acknowledged);
    await compare();
    tally[name].times += 1;
    tally[name]['in an open write'] += struck ? 1 : 0;
    tally[name].unacknowledged += acknowledged ? 0 : 1;
    if (done % 100 === 99) await verify().then(() => console.error(`${done + 1} faults`));
  }
  await verify();
  console.table(tally);
  console.log(`Survived ${values.faults} faults with seed ${values.seed}:`, await compare());
} catch (error) {
  console.error(`Failed after ${commands.count} steps. ${error.message}`);
  process.exitCode = 1;
} finally {
  await ledger.close();
  await servers.stop();
  rmSync(folder, { recursive: true, force: true });
}
