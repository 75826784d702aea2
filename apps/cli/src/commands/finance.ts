import { type Command, Option } from 'commander';
import { actionsIn, define, query, REASON, repeatable, withFileOptions, write } from './define.js';

const billing = actionsIn(() => import('../actions/billing.js'));
const cash = actionsIn(() => import('../actions/cash.js'));
const journal = actionsIn(() => import('../actions/journal.js'));

const ENTRIES = {
  payment: [
    'record money received; what no invoice takes is held on account',
    '--invoice 17 --amount 12500.40 --date 2025-08-04 --reference WIRE-88231',
  ],
  refund: [
    'record money paid out, on a credit note or from what is held on account',
    '--credit-note 18 --amount 900 --reference CHK-1042',
  ],
  offset: ['set credit notes, or money held on account, against invoices', '--invoice 17 --credit-note 18'],
  'write-off': ['give up what is left of a document', '--invoice 17 --reason "Bank charges"'],
} as const;

export function addFinanceCommands(program: Command, imports: Command, exports: Command): void {
  define(
    program,
    'document [numbers...]',
    'write invoices and credit notes as PDF, or as xlsx with live formulas',
    'document 17',
    'document 17 -o statement.xlsx',
    'document --all --folder out',
  )
    .addOption(
      new Option('--format <format>', 'the default is pdf, or what the ending of --output says').choices([
        'pdf',
        'xlsx',
      ]),
    )
    .option('-o, --output <file>', 'the file, for one document')
    .option('--folder <dir>', 'the folder (default: the current one)')
    .option('--run <id>', 'every document of one run')
    .option('--all', 'every document')
    .action(billing('document'));
  for (const [name, description] of [
    ['approve', 'approve an adjustment that waits, and issue its documents'],
    ['reject', 'reject an adjustment that waits, so that it is not billed'],
  ] as const) {
    write(program, `${name} <contract>`, description, `${name} WC-1 --number 2 --reason "Agreed to the loss run"`)
      .option('--number <number>', 'the adjustment (default: the latest)')
      .option('--revision <number>', 'the revision that you checked (default: the latest)')
      .requiredOption(...REASON)
      .action(billing('decide', name === 'approve'));
  }
  write(program, 'dispute <number>', 'mark a document as disputed', 'dispute 17 --reason "Insured contests claim 1042"')
    .option('--resolve', 'end the dispute')
    .requiredOption(...REASON)
    .action(billing('dispute'));

  for (const type of Object.keys(ENTRIES) as (keyof typeof ENTRIES)[]) {
    write(program, type, ENTRIES[type][0], `${type} ${ENTRIES[type][1]}`)
      .addOption(repeatable('--invoice <number>', 'an invoice that it settles'))
      .addOption(repeatable('--credit-note <number>', 'a credit note that it settles'))
      .option('--amount <amount>', 'without a sign')
      .option('--currency <code>', "the default is the document's")
      .option('--payer <name>', "the default is the document's")
      .option('--date <date>', 'the default is today')
      .option('--reference <text>', "the bank's reference; the same one again records nothing")
      .option(...REASON)
      .action(cash('record', type));
  }
  write(program, 'reverse <number>', 'undo a cash entry with a new one', 'reverse 4 --reason "Cheque returned"')
    .option('--date <date>', 'the default is today')
    .requiredOption(...REASON)
    .action(cash('reverse'));
  withFileOptions(
    write(
      imports,
      'payments <files...>',
      'record payments, refunds, offsets and write-offs',
      'import payments bank.csv',
    ),
  ).action(cash('importPayments'));

  const group = define(program, 'journal', 'close a month, or cut a batch for the general ledger');
  query(group, 'status', 'show the last closed month and the batches').action(journal('status'));
  write(group, 'close <month>', 'lock a month and all before it, for good', 'journal close 2025-07')
    .option(...REASON)
    .action(journal('close'));
  write(group, 'batch', 'number the entries that are in no batch yet').action(journal('batch'));
  query(
    exports,
    'journal',
    'the general-ledger journal',
    'export journal --format hledger',
    'export journal --batch 3 -o batch-3.csv',
  )
    .addOption(
      new Option('--format <format>', 'the default is csv, or what the ending of --output says').choices([
        'csv',
        'hledger',
        'xlsx',
      ]),
    )
    .option('--month <month>', 'only what is posted in this month')
    .option('--batch <number>', 'only this batch')
    .option('-o, --output <file>', 'write to a file')
    .action(journal('exportJournal'));
}
