import { type Command, Option } from 'commander';
import type { Call } from '../call.js';

type Action = (call: Call, ...fixed: never[]) => Promise<void>;
type Handler = (this: Command) => Promise<void>;

/** Names the actions of a module without loading it. */
export function actionsIn<Module extends Record<keyof Module, Action>>(
  load: () => Promise<Module>,
): <Name extends keyof Module>(
  name: Name,
  ...fixed: Parameters<Module[Name]> extends [Call, ...infer Rest] ? Rest : never
) => Handler {
  return (name, ...fixed) =>
    async function () {
      const { Call } = await import('../call.js');
      await (await load())[name](new Call(this), ...(fixed as unknown as never[]));
    };
}

export function define(parent: Command, usage: string, description: string, ...examples: string[]): Command {
  const command = parent.command(usage).description(description);
  return examples.length > 0
    ? command.addHelpText('after', `\nExamples:\n${examples.map((each) => `  retro ${each}`).join('\n')}`)
    : command;
}

export function write(...args: Parameters<typeof define>): Command {
  return define(...args).option('--dry-run', 'show what would happen, and change nothing');
}

export function query(...args: Parameters<typeof define>): Command {
  return define(...args).option(
    '--known-at <instant>',
    'answer as the ledger stood then, such as 2025-03-31T17:00:00Z',
  );
}

export function repeatable(flags: string, description: string): Option {
  return new Option(flags, `${description} (repeatable)`).argParser((value, earlier: string[] = []) => [
    ...earlier,
    value,
  ]);
}

export const REASON = ['--reason <text>', 'why, for the audit trail'] as const;

export function withFileOptions(command: Command): Command {
  return command
    .option('--decimal <mark>', 'point or comma, when the file does not show which')
    .option('--dates <order>', 'mdy or dmy, when the file does not show which')
    .option('--sheet <name>', "a workbook's sheet, by name or number")
    .option('--separator <character>', 'the character between cells, or "tab"')
    .option('--encoding <name>', 'when it is not UTF-8, UTF-16 or Windows-1252');
}
