import { type Command, Option } from 'commander';
import type { ListName } from '#ledger';
import { actionsIn, define, query } from './define.js';

const act = actionsIn(() => import('../actions/lists.js'));

interface ListCommand {
  arguments?: string;
  description: string;
  filters?: Record<string, string>;
  examples?: string[];
}

const AS_OF = { '--payer <name>': 'of one payer', '--as-of <date>': 'as it stood on this day (default: today)' };

const COMMANDS: Record<Exclude<ListName, 'jobs'>, ListCommand> = {
  contracts: {
    description: 'list contracts',
    filters: {
      '--search <text>': 'part of an id or a counterparty',
      '--kind <kind>': 'retro, large-deductible or treaty',
      '--status <status>': 'open, cancelled, commuted or closed',
    },
  },
  claims: {
    arguments: '<contract>',
    description: "list a contract's claims, with the rows that they came from",
    filters: { '--valuation <date>': 'the valuation (default: the latest)' },
  },
  adjustments: {
    arguments: '[contract]',
    description: 'list adjustments',
    filters: {
      '--contract <id>': 'of one contract',
      '--period <date>': 'of one scheduled date',
      '--status <status>': 'such as awaiting-approval',
      '--run <id>': 'of one run',
    },
    examples: ['WC-1', '--known-at 2025-03-31T17:00:00Z'],
  },
  invoices: {
    arguments: '[contract]',
    description: 'list invoices and credit notes',
    filters: {
      '--contract <id>': 'of one contract',
      '--payer <name>': 'to one payer',
      '--type <type>': 'invoice or credit-note',
      '--run <id>': 'of one run',
    },
  },
  bordereau: {
    arguments: '[contracts...]',
    description: 'list the occurrences, and what each treaty took of them',
    filters: { '--valuation <date>': "each treaty's last adjustment by this day (default: its latest)" },
    examples: ['XL-1 XL-2 --valuation 2025-06-30'],
  },
  audit: {
    arguments: '[contract]',
    description: 'show who recorded what, when and why',
    filters: {
      '--contract <id>': 'of one contract',
      '--claim <number>': 'the valuations that hold a claim, and its exclusions',
      '--invoice <number>': 'all that led to a document, and what became of it',
      '--actor <name>': 'recorded by this person',
      '--type <type>': 'of one type, such as LossesRestated',
      '--from <instant>': 'recorded at or after',
      '--to <instant>': 'recorded at or before',
    },
    examples: ['WC-1 --claim 00123', '--invoice 17', '--actor ana --from 2025-07-01'],
  },
  compare: {
    arguments: '<from> [to]',
    description: 'compare what was known at two instants',
    filters: { '--contract <id>': 'of one contract' },
    examples: ['2025-03-31 2025-06-30T17:00:00Z'],
  },
  payments: {
    description: 'list payments, refunds, offsets and write-offs',
    filters: { '--payer <name>': 'of one payer' },
  },
  'open-items': { description: 'list what is unpaid, and what is held on account', filters: AS_OF },
  ageing: {
    description: 'show what each payer owes, by how long it is overdue',
    filters: AS_OF,
    examples: ['--as-of 2025-09-30'],
  },
  statement: {
    arguments: '<payer>',
    description: "show a payer's statement of account",
    filters: { '--from <date>': 'the first day', '--to <date>': 'the last day' },
    examples: ['"Alder Freight" --from 2025-01-01'],
  },
  parties: { description: "list the payers' details" },
  mappings: { description: 'list the saved ways of reading loss runs' },
};

function addList(parent: Command, name: keyof typeof COMMANDS, format: 'table' | 'csv'): void {
  const { arguments: args = '', description, filters = {}, examples = [] } = COMMANDS[name];
  const words = format === 'csv' ? `export ${name}` : name;
  const command = (name === 'compare' ? define : query)(
    parent,
    `${name} ${args}`.trim(),
    description,
    ...examples.map((example) => `${words} ${example}`),
  );
  for (const [flags, help] of Object.entries(filters)) command.option(flags, help);
  command
    .addOption(
      new Option('--format <format>', `the default is ${format}, or what the ending of --output says`).choices([
        'table',
        'csv',
        'xlsx',
      ]),
    )
    .option('-o, --output <file>', 'write to a file')
    .action(act('list', name, format));
}

/** Returns the `export` command, for others to add to. */
export function addListCommands(program: Command): Command {
  const names = Object.keys(COMMANDS) as (keyof typeof COMMANDS)[];
  for (const name of names) addList(program, name, 'table');
  define(program, 'runs [id]', 'list the latest runs, or show one').action(act('runs'));

  const group = define(
    program,
    'export',
    'write any list as CSV or xlsx, the journal, or the whole ledger',
    'export invoices -o invoices.xlsx',
    'export bordereau XL-1',
  );
  for (const name of names) addList(group, name, 'csv');
  return group;
}
