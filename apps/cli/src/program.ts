import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addCommand, addGroup, type Described } from './add-command.js';
import type { Manifest } from './manifest.js';
import { GROUPS, LEADING, SECTIONS } from './menu.js';
import { ownCommands } from './own-commands.js';

const START_HERE = `
Start here:
  retro demo
  retro import contracts contracts.json
  retro import losses loss-run.csv
  retro run --valuation 2025-06-30
  retro invoices

Exit status: 0 done, 2 input refused and nothing written, 1 anything else.
DATABASE_URL selects a PostgreSQL server, and REDIS_URL moves the queues to Redis.`;

const load = createRequire(import.meta.url);

/** Every command under its first word, in the order of the help. */
function commandsByWord(): Map<string, Described[]> {
  const manifest = load('#commands') as Manifest;
  const byWord = new Map<string, Described[]>(LEADING.map((word) => [word, []]));
  for (const command of [...manifest.commands, ...ownCommands(manifest)]) {
    const word = command.usage.split(' ', 1)[0]!;
    if (!byWord.has(word)) byWord.set(word, []);
    byWord.get(word)!.push(command);
  }
  return byWord;
}

/** If `wanted` is a command's first word, the others are left out: scripts call `retro rate` in loops. */
export function buildProgram(wanted = ''): Command {
  const { version } = load('#package') as { version: string };
  const program = new Command('retro')
    .description('The back office for insurance whose price depends on its losses.')
    .version(version)
    .option('--data <dir>', "the embedded database's folder (default: RETRO_DATA, or .retro)")
    .option('--json', 'print one JSON value on standard output')
    .option('--actor <name>', 'who is acting, for the audit trail (default: RETRO_ACTOR, or your login)')
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', START_HERE)
    .exitOverride();
  const byWord = commandsByWord();
  const words = byWord.has(wanted) ? [wanted] : [...byWord.keys()];
  // The first page of the help names the groups, and not their members.
  const onlyNames = wanted === '--help';
  for (const section of SECTIONS) {
    program.commandsGroup(`${section}:`);
    for (const word of words) {
      const members = byWord.get(word)!;
      const group = GROUPS[word];
      if (group?.section === section) addGroup(program, word, group, onlyNames ? [] : members);
      else if (!group && members[0]!.section === section) addCommand(program, members[0]!);
    }
  }
  return program;
}
