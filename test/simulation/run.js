// Usage: npm run simulate -- [--faults N] [--seed N] [--no-redis] [--break durability|once]
// The seed fixes the commands and the faults. Where in a write a fault lands is up to the machine.
import assert from 'node:assert/strict';
import { chmodSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { Ledger } from '../../dist/libs/ledger/index.js';
import { ChangeSettings, DescribeParty } from '../../dist/libs/book/settings/index.js';
import { seeded } from '../../dist/libs/rules/statistics/index.js';
import { Commands } from './commands.js';
import { compare } from './compare.js';
import { addressOf, PAYERS } from './contracts.js';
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
  cents: (low, high) => BigInt(100 * low + Math.floor(draw() * 100 * (high - low))),
  pick: (all) => all[Math.floor(draw() * all.length)],
});
const [random, timing] = [0, 1].map((stream) => randomFrom(seeded(2 * Number(values.seed) + stream)));

const folder = mkdtempSync(join(tmpdir(), 'retro-simulation-'));
chmodSync(folder, 0o755);
const servers = await Servers.start(folder, !values['no-redis']);
const ledger = await Ledger.open({
  databaseUrl: servers.url,
  redisUrl: servers.redisUrl,
  smtpUrl: servers.mail.url,
  dataFolder: '',
});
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
  while (!acknowledged && command.repeats) acknowledged = await send(command);
  while (!command.repeats) {
    const recorded = (await servers.sql('SELECT 1 FROM events WHERE reason = $1', [command.reason])).length;
    if (command.events ? recorded === command.events : recorded > 0) break;
    assert.ok(!acknowledged, `An acknowledged write was lost: ${command.kind}, ${command.reason}.`);
    assert.equal(recorded, 0, `A write was recorded in part: ${command.kind}, ${command.reason}.`);
    acknowledged = await send(command);
  }
  await untilNoWork();
  command.apply();
}

async function verify() {
  const { checks } = await retrying(() => ledger.verify({ recompute: true }));
  assert.deepEqual(
    checks.filter((check) => check.faults.length > 0),
    [],
  );
}

try {
  const changes = {
    approvalThreshold: String(THRESHOLD / 100n),
    issuerName: 'Mutual',
    issuerEmail: 'billing@mutual.example',
  };
  await ledger.send(new ChangeSettings({ changes }, { actor: 'ana' }));
  for (const name of PAYERS) await ledger.send(new DescribeParty({ name, email: [addressOf(name)] }, { actor: 'ana' }));
  await ledger.jobs.connect(['rate', 'invoice', 'mail']);
  for (const statement of values.break ? BREAKS[values.break] : []) await servers.sql(statement);
  const names = Object.keys(faults);
  const tally = Object.fromEntries(names.map((name) => [name, { times: 0, 'in an open write': 0, unacknowledged: 0 }]));
  for (let done = 0; done < Number(values.faults); done++) {
    for (let plain = 0; plain < 2; plain++) {
      const command = commands.next();
      await settle(command, await send(command));
    }
    // Every kind comes once before any comes twice, so that a short simulation meets them all.
    const name = names[done] ?? random.pick(names.flatMap((each) => Array(faults[each].isSlow ? 1 : 3).fill(each)));
    const command = commands.next(faults[name].kinds);
    const { acknowledged, struck } = await faults[name].carryOut(command, commands.all);
    await settle(command, acknowledged);
    await compare(servers, commands);
    tally[name].times += 1;
    tally[name]['in an open write'] += struck ? 1 : 0;
    tally[name].unacknowledged += acknowledged ? 0 : 1;
    if (done % 100 === 99) await verify().then(() => console.error(`${done + 1} faults`));
  }
  await verify();
  console.table(tally);
  console.log(`Survived ${values.faults} faults with seed ${values.seed}:`, await compare(servers, commands));
} catch (error) {
  console.error(`Failed after ${commands.count} steps. ${error.message}`);
  process.exitCode = 1;
} finally {
  await ledger.close();
  await servers.stop();
  rmSync(folder, { recursive: true, force: true });
}
