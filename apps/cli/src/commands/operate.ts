import type { Command } from 'commander';
import { actionsIn, define, query, write } from './define.js';

const act = actionsIn(() => import('../actions/operate.js'));
const serve = actionsIn(() => import('../actions/serve.js'));
const lists = actionsIn(() => import('../actions/lists.js'));

const SCHEDULE = [
  '--schedule <cron>',
  'start a run for that day at these times, in UTC (default: RETRO_SCHEDULE, or never)',
] as const;

const CAPITAL_SCHEDULE = [
  '--capital-schedule <cron>',
  'take a snapshot for that day at these times (default: RETRO_CAPITAL_SCHEDULE, or never)',
] as const;

export function addOperatingCommands(program: Command, exports: Command): void {
  define(program, 'verify', 'check the hash chain and the invariants', 'verify --recompute')
    .option('--head <hash>', 'also check that the chain still holds a head hash saved earlier')
    .option('--recompute', 'also rate every stored adjustment again from its inputs')
    .action(act('verify'));
  write(program, 'rebuild', 'rebuild every read model from the log').action(act('rebuild'));

  query(exports, 'events', 'the whole log, which is the backup', 'export events -o ledger.jsonl')
    .option('-o, --output <file>', 'write to a file')
    .action(act('exportEvents'));
  write(
    program,
    'restore <file>',
    'fill an empty ledger from exported events',
    '--data new-folder restore ledger.jsonl',
  ).action(act('restore'));

  define(
    program,
    'serve',
    'serve the console and the API, and run queued jobs',
    'serve --port 3000 --schedule "0 6 * * *"',
  )
    .option('--port <number>', 'the port, or 0 for a free one (default: PORT, or 3000)')
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option(...SCHEDULE)
    .option(...CAPITAL_SCHEDULE)
    .option('--no-worker', 'leave the jobs to retro worker')
    .action(serve('serve'));
  define(program, 'worker', 'run queued jobs')
    .option('--concurrency <number>', 'jobs of each kind at once, from 1 to 4', '2')
    .option('--once', 'stop when no job is due')
    .option(...SCHEDULE)
    .option(...CAPITAL_SCHEDULE)
    .action(serve('worker'));

  const jobs = define(program, 'jobs', 'list the work that is owed or has failed, or retry it');
  define(jobs, 'list', 'list it')
    .option('--state <state>', 'due, later or failed')
    .action(lists('list', 'jobs', 'table'));
  jobs.action(lists('list', 'jobs', 'table'));
  write(jobs, 'retry <id>', 'make a failed job due again').action(act('retryJob'));
}
