import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addBookCommands } from './commands/book.js';
import { addCapitalCommands } from './commands/capital.js';
import { addConfiguringCommands } from './commands/configure.js';
import { addContractCommands } from './commands/contract.js';
import { addFinanceCommands } from './commands/finance.js';
import { addListCommands } from './commands/lists.js';
import { addOperatingCommands } from './commands/operate.js';
import { addPricingCommands } from './commands/pricing.js';
import { addWhyCommands } from './commands/why.js';

const START_HERE = `
Start here:
  retro demo
  retro import contracts contracts.json
  retro import losses loss-run.csv
  retro run --valuation 2025-06-30
  retro invoices

Exit status: 0 done, 2 input refused and nothing written, 1 anything else.
DATABASE_URL selects a PostgreSQL server, and REDIS_URL moves the queues to Redis.`;

/** Only the names and the help. An action is loaded when it is called, so that the program starts quickly. */
export function buildProgram(wanted?: string): Command {
  const { version } = createRequire(import.meta.url)('#package') as {
    version: string;
  };
  const program = new Command('retro')
    .description('The back office for insurance whose price depends on its losses.')
    .version(version)
    .option('--data <dir>', "the embedded database's folder (default: RETRO_DATA, or .retro)")
    .option('--json', 'print one JSON value on standard output')
    .option('--actor <name>', 'who is acting, for the audit trail (default: RETRO_ACTOR, or your login)')
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', START_HERE)
    .exitOverride();
  const imports = addBookCommands(program.commandsGroup('Adjust:'));
  // Scripts call it in loops, and defining the other commands would add a tenth to its time.
  if (wanted === 'rate') return program;
  addContractCommands(program);
  addWhyCommands(program.commandsGroup('Look up:'));
  const exports = addListCommands(program);
  addFinanceCommands(program.commandsGroup('Bill and collect:'), imports, exports);
  addPricingCommands(program.commandsGroup('Price and reserve:'));
  addCapitalCommands(program, imports);
  addOperatingCommands(program.commandsGroup('Operate:'), exports);
  addConfiguringCommands(program.commandsGroup('Set up:'));
  return program;
}
