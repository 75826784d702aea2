import { setTimeout as sleep } from 'node:timers/promises';
import { UNTIL } from './commands.js';

/**
 * Each fault carries out one command while something goes wrong. It tells whether the command was `acknowledged`,
 * and whether the fault `struck` while a write was open.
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
    // A run's work comes after its answer.
    const over = sent.then(() => sleep(command.kind === 'run' ? 300 : 0)).finally(() => (done = true));
    if (command.kind === 'run' && random.below(4)) await sent;
    const caught = await servers.midWrite(names, () => done);
    await sleep(random.below(8));
    await strike(caught);
    await over;
    return { acknowledged: await sent, struck: caught !== undefined };
  };

  const faults = {
    'kill a worker': {
      kind: 'run',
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
        const cli = servers.retro(...args);
        const caught = await servers.midWrite([cli.name], () => cli.child.exitCode !== null);
        await sleep(random.below(25));
        cli.child.kill('SIGKILL');
        const [status] = await cli.ended;
        if (status) throw new Error(`retro ${args.join(' ')} failed: ${cli.said}`);
        // Its last commit may still be on its way.
        while ((await servers.sql('SELECT 1 FROM pg_stat_activity WHERE application_name = $1', [cli.name])).length > 0)
          await sleep(5);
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
    'deliver jobs twice': {
      kind: 'run',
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
      kind: 'run',
      carryOut: async (command) => ({
        acknowledged: (await Promise.all([command, command, command].map(send))).includes(true),
      }),
    },
  };
  if (!servers.redisUrl) return { faults, send };
  faults['wipe Redis'] = {
    kind: 'run',
    carryOut: (command) => during(command, null, () => servers.tellRedis('flushall')),
  };
  faults['stop Redis'] = {
    kind: 'run',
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
