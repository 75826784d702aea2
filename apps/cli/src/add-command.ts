import { type Command, Option } from 'commander';
import type { FlagDescription } from '#platform/operations';
import type { DeclaredCommand } from './manifest.js';
import type { Group } from './menu.js';
import type { OwnCommand } from './own-commands.js';

export type Described = DeclaredCommand | OwnCommand;

function optionOf({ syntax, help, field, kind, required = false, choices, byDefault }: FlagDescription): Option {
  const repeats = kind === 'list' || kind === 'pairs';
  const option = new Option(syntax, repeats ? `${help} (repeatable)` : help).makeOptionMandatory(required);
  if (repeats) option.argParser((value, earlier: string[] = []) => [...earlier, value]);
  if (choices) option.choices(choices);
  if (byDefault !== undefined) option.default(byDefault);
  // So that the values of --role, say, arrive as the field `roles`.
  if (field !== undefined) option.attributeName = () => field;
  return option;
}

/** Nothing that does the work is loaded until it is called, so that the program starts quickly. */
async function run(command: Command, described: Described): Promise<void> {
  if ('operation' in described) return (await import('./actions/declared.js')).runDeclared(command, described);
  const { Call } = await import('./call.js');
  const action = await described.load();
  await action(new Call(command));
}

function addWords(parent: Command, words: string, { summary, examples = [] }: Described | Group): Command {
  const command = parent.command(words).description(summary);
  if (examples.length === 0) return command;
  return command.addHelpText('after', `\nExamples:\n${examples.map((each) => `  retro ${each}`).join('\n')}`);
}

export function addCommand(parent: Command, described: Described, words = described.usage): void {
  const command = addWords(parent, words, described);
  for (const flag of described.flags ?? []) command.addOption(optionOf(flag));
  command.action(() => run(command, described));
}

export function addGroup(program: Command, word: string, group: Group, members: Described[]): void {
  const command = addWords(program, word, group);
  for (const member of members) addCommand(command, member, member.usage.slice(word.length + 1));
  const alone = members.find(({ usage }) => usage === group.alone);
  if (alone) command.action(() => run(command, alone));
}
