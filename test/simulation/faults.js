import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { withClocksOff, YEAR } from '../support/shifted-clocks.js';
import { UNTIL, WRITES } from './commands.js';

/**
 * Each fault carries out one command while something goes wrong. It tells whether the command was `acknowledged`,
 * and whether the fault `struck` while a write was open. One that `isSlow` comes less often.
 */
export function faultsOf(servers, ledger, random) {
  const send = ({ request }) =>
    ledger.send(request).then(
      () => true,
      (error) => (error.name === 'Refusal' ? Promise.reject(error) : false),
    );
  const during = async (command, names, strike) => {
    let done = false;
    const sent = send(command);
    // The work of a run or of sending comes after its answer.
    const over = sent.then(() => sleep(command.repeats ? 300 : 0)).finally(() => (done = true));
    if (command.repeats && random.below(4)) await sent;
    const caught = await servers.midWrite(names, () => done);
    await sleep(random.below(8));
    await strike(caught);
    await over;
    return { acknowledged: await sent, struck: caught !== undefined };
  };

  /** Its last commit may still be on its way. */
  const untilGone = async ({ name }) => {
    const query = 'SELECT 1 FROM pg_stat_activity WHERE application_name = $1';
    while ((await servers.sql(query, [name])).length > 0) await sleep(5);
  };

  const faults = {
    'kill a worker': {
      kinds: ['run', 'run', 'send'],
      async carryOut(command) {
        while (!servers.workers.some(({ spoke }) => spoke)) await sleep(20).then(() => servers.keepWorkers());
        return during(
          command,
          servers.workers.map(({ name }) => name),
          (name) => {
            const worker = servers.workers.find((each) => each.name === name) ?? servers.workers[0];
            worker.killed = worker.child.kill('SIGKILL');
          },
        );
      },
    },
    'kill the CLI': {
      async carryOut({ args }) {
        const cli = servers.retro(args);
        const caught = await servers.midWrite([cli.name], () => cli.child.exitCode !== null);
        await sleep(random.below(25));
        cli.child.kill('SIGKILL');
        const [status] = await cli.ended;
        if (status) throw new Error(`retro ${args.join(' ')} failed: ${cli.said}`);
        await untilGone(cli);
        return { acknowledged: status === 0, struck: caught !== undefined && status === null };
      },
    },
    'restart PostgreSQL': {
      carryOut: (command) =>
        during(command, null, () => servers.restartPostgres(random.pick(['SIGKILL', 'SIGQUIT', 'SIGINT']))),
    },
    'crash PostgreSQL after the answer': {
      async carryOut(command) {
        const acknowledged = await send(command);
        await servers.restartPostgres('SIGQUIT');
        return { acknowledged };
      },
    },
    'silence a connection': {
      kinds: WRITES,
      isSlow: true,
      async carryOut({ args }) {
        const { relay } = servers;
        const word = random.pick(['COPY events', 'COPY', 'COMMIT']);
        relay.silenceIf = (text, said) =>
          said.includes('pg_advisory_xact_lock') && (said + text).includes('COPY') && text.includes(word);
        const cli = servers.retro(args, { DATABASE_URL: relay.url, RETRO_SILENCE_SECONDS: '2' });
        const [status] = await cli.ended;
        const struck = relay.silenceIf === undefined;
        relay.silenceIf = undefined;
        assert.ok(status === 0 || cli.said.includes('went silent'), `retro ${args.join(' ')} failed: ${cli.said}`);
        await untilGone(cli);
        return { acknowledged: status === 0, struck };
      },
    },
    'make a clock jump': {
      kinds: WRITES,
      isSlow: true,
      async carryOut({ args }) {
        const shift = random.pick([YEAR, -YEAR, 120_000, -120_000]);
        const [database, own] = random.pick([
          [shift, 0],
          [0, shift],
        ]);
        const cli = servers.retro(args, withClocksOff(servers.url, database, own));
        const [status] = await cli.ended;
        assert.equal(status, Math.abs(shift) === YEAR ? 1 : 0, `With a clock ${shift} ms off: ${cli.said}`);
        return { acknowledged: status === 0 };
      },
    },
    'deliver jobs twice': {
      kinds: ['run'],
      async carryOut(command, contracts) {
        const { id } = await ledger.send(command.request);
        const payload = JSON.stringify({ contracts: contracts.map((each) => each.id), valuation: UNTIL });
        await servers.sql(
          "INSERT INTO work (kind, run, actor, payload) SELECT unnest(ARRAY['rate', 'invoice', 'rate', 'invoice']), $1, 'ana', $2",
          [id, payload],
        );
        return { acknowledged: true };
      },
    },
    'start three runs at once': {
      kinds: ['run'],
      carryOut: async (command) => ({
        acknowledged: (await Promise.all([command, command, command].map(send))).includes(true),
      }),
    },
  };
  if (!spawnSync('prlimit', ['--version']).error)
    faults['fill the disk'] = {
      carryOut: (command) => during(command, null, () => servers.refuseWrites(50 + random.below(200))),
    };
  if (!servers.redisUrl) return { faults, send };
  faults['wipe Redis'] = {
    kinds: ['run'],
    carryOut: (command) => during(command, null, () => servers.tellRedis('flushall')),
  };
  faults['stop Redis'] = {
    kinds: ['run'],
    carryOut: (command) =>
      during(command, null, () =>
        servers
          .stopRedis()
          .then(() => sleep(random.below(300)))
          .then(() => servers.startRedis()),
      ),
  };
  return { faults, send };
}
