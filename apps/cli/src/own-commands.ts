import type { CommandDescription, FlagDescription } from '#platform/operations';
import type { Call } from './call.js';
import type { Manifest } from './manifest.js';

export interface OwnCommand extends CommandDescription {
  load: () => Promise<(call: Call) => Promise<void>>;
}

const SCHEDULES: FlagDescription[] = [
  {
    syntax: '--schedule <cron>',
    help: 'start a run for that day at these times, in UTC (default: RETRO_SCHEDULE, or never)',
  },
  {
    syntax: '--capital-schedule <cron>',
    help: 'take a snapshot for that day at these times (default: RETRO_CAPITAL_SCHEDULE, or never)',
  },
];

/** The commands that are no operation of a ledger: they need none, or they start one. */
export function ownCommands({ lossRunFlags }: Manifest): OwnCommand[] {
  return [
    {
      usage: 'demo',
      section: 'Adjust',
      summary: 'run the sample book, in a data folder of its own',
      flags: [
        { syntax: '--serve', help: 'then open it in the console' },
        { syntax: '--port <number>', help: 'for --serve, or 0 for a free one (default: 3000)' },
      ],
      load: async () => (await import('./actions/demo.js')).demo,
    },
    {
      usage: 'rate <contract> <files...>',
      section: 'Adjust',
      summary: 'rate a contract file at each valuation in loss runs, without a database',
      examples: ['rate contract.json losses.csv'],
      flags: [
        ...lossRunFlags,
        { syntax: '--unmatched <file>', help: 'save the rows that match no contract, as CSV' },
        { syntax: '--plans <file>', help: 'plans that the contracts name', kind: 'list' },
        { syntax: '--facts <file>', help: 'facts that their lines read', kind: 'list' },
      ],
      load: async () => (await import('./actions/rate.js')).rate,
    },
    {
      usage: 'check-evidence <file>',
      section: 'Look up',
      summary: 'check an evidence pack against its manifest and its hashes, without a database',
      examples: ['check-evidence evidence.zip'],
      load: async () => (await import('./actions/check-evidence.js')).checkEvidence,
    },
    {
      usage: 'price <file>',
      section: 'Price and reserve',
      summary: 'price a contract under a loss model, without a database unless it uses the ledger',
      examples: ['price examples/pricing/mahler.json --diagrams .', 'price model.json --recorded WC-2023-ALDER'],
      flags: [
        { syntax: '--recorded <id>', help: 'price this recorded contract, and show how far it is from balance' },
        { syntax: '--diagrams <folder>', help: 'write Lee diagrams there, as SVG' },
        { syntax: '--record', help: 'record the priced contract in the ledger' },
        { syntax: '--dry-run', help: 'show what would happen, and change nothing' },
      ],
      load: async () => (await import('./actions/pricing.js')).price,
    },
    {
      usage: 'discount <file>',
      section: 'Price and reserve',
      summary: 'the credit for a deductible, excess or ex-medical cover',
      examples: ['discount examples/pricing/gillam-snader.json'],
      load: async () => (await import('./actions/pricing.js')).discount,
    },
    {
      usage: 'scr <file>',
      section: 'Price and reserve',
      summary: 'the Solvency II standard formula on stated volumes, without a database',
      examples: ['scr examples/capital/scr.json'],
      load: async () => (await import('./actions/formula.js')).scr,
    },
    {
      usage: 'paper',
      section: 'Price and reserve',
      summary: 'reproduce Table 1 of Campana and Sardellitti (2026), exactly and by simulation',
      load: async () => (await import('./actions/formula.js')).paper,
    },
    {
      usage: 'serve',
      section: 'Operate',
      summary: 'serve the console and the API, and run queued jobs',
      examples: ['serve --port 3000 --schedule "0 6 * * *"'],
      flags: [
        { syntax: '--port <number>', help: 'the port, or 0 for a free one (default: PORT, or 3000)' },
        { syntax: '--host <address>', help: 'the address to listen on', byDefault: '127.0.0.1' },
        ...SCHEDULES,
        { syntax: '--no-worker', help: 'leave the jobs to retro worker' },
      ],
      load: async () => (await import('./actions/serve.js')).serve,
    },
    {
      usage: 'worker',
      section: 'Operate',
      summary: 'run queued jobs',
      flags: [
        {
          syntax: '--concurrency <number>',
          help: 'jobs of each kind at once, from 1 to 4 (default: 2, but 1 for rating and invoicing)',
        },
        { syntax: '--once', help: 'stop when no job is due' },
        ...SCHEDULES,
      ],
      load: async () => (await import('./actions/serve.js')).worker,
    },
  ];
}
