import type { Command } from 'commander';
import { actionsIn, define, REASON, repeatable, withFileOptions, write } from './define.js';

const imports = actionsIn(() => import('../actions/imports.js'));
const run = actionsIn(() => import('../actions/run.js'));
const rate = actionsIn(() => import('../actions/rate.js'));
const demo = actionsIn(() => import('../actions/demo.js'));

function withLossOptions(command: Command): Command {
  return withFileOptions(
    command
      .option('--valuation <date>', 'the valuation date, when the file does not say')
      .option('--policy <number>', 'the policy of every row, when the file does not say')
      .option('--complete', 'also value, at no claims, every other contract that had begun')
      .option('--missing <keep|drop>', 'carry a claim that has vanished at its last value, or leave it out')
      .addOption(repeatable('--map <heading=column>', 'say what a column holds')),
  );
}

/** Returns the `import` command, for others to add to. */
export function addBookCommands(program: Command): Command {
  define(program, 'demo', 'run the sample book, in a data folder of its own')
    .option('--serve', 'then open it in the console')
    .option('--port <number>', 'for --serve, or 0 for a free one (default: 3000)')
    .action(demo('demo'));

  const group = define(program, 'import', 'record contracts, loss runs, payments or assumptions from files');
  withFileOptions(
    write(group, 'contracts <files...>', 'record contracts from JSON, CSV or xlsx', 'import contracts contracts.json'),
  )
    .option('--reason <text>', 'endorse the contracts whose terms differ, for this reason')
    .action(imports('importContracts'));
  withLossOptions(
    write(
      group,
      'losses <files...>',
      'record loss runs',
      'import losses june.xlsx --dry-run',
      'import losses june.csv --valuation 2025-06-30 --complete --missing keep',
      'import losses june.csv --map "Net Paid=netPaid" --save-mapping acme',
      'import losses june-corrected.csv --mapping acme --reason "Reserve on 1042 was keyed twice"',
    ),
  )
    .option('--mapping <name>', 'read the files as a saved mapping says')
    .option('--save-mapping <name>', 'save --map and the reading flags under a name')
    .option(...REASON)
    .action(imports('importLosses'));

  write(
    program,
    'run',
    'rate every period that is due, and issue the invoices',
    'run --valuation 2025-06-30 --dry-run',
    'run --valuation 2025-06-30',
  )
    .requiredOption('--valuation <date>', 'rate the periods due on or before this day')
    .addOption(repeatable('--contract <id>', 'only this contract'))
    .option('--issue-date <date>', 'the date of the documents (default: today)')
    .action(run('run'));

  withLossOptions(
    define(
      program,
      'rate <contract> <files...>',
      'rate a contract file at each valuation in loss runs, without a database',
      'rate contract.json losses.csv',
    ),
  ).action(rate('rate'));
  return group;
}
