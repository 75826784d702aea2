import { lossRunOptions } from '#book/intake';
import { LOSS_RUN_FIELDS } from '#book/losses';
import { strict } from '#core';
import { OPERATIONS } from '#ledger';
import { type CommandDescription, describeCommand, type FlagDescription, flagsOf } from '#platform/operations';
import { GROUPS } from './menu.js';

export interface DeclaredCommand extends CommandDescription {
  operation: string;
}

/** What the program knows of the declarations before it loads them. The build writes it to `dist/commands.json`. */
export interface Manifest {
  commands: DeclaredCommand[];
  /** Those of `retro rate`, which reads loss runs as their import does. */
  lossRunFlags: FlagDescription[];
}

export function describeCommands(): Manifest {
  const commands = OPERATIONS.flatMap((operation) =>
    operation.commands.map((cli) => ({ ...describeCommand(operation, cli), operation: operation.name })),
  );
  for (const { usage, section } of commands) {
    const [first, second] = usage.split(' ');
    const placed = /^[a-z]/.test(second ?? '') ? first! in GROUPS : section !== undefined;
    if (!placed) throw new Error(`Give "${usage}" a section, or its first word a place among the GROUPS of menu.ts.`);
  }
  return { commands, lossRunFlags: flagsOf(strict(lossRunOptions), LOSS_RUN_FIELDS) };
}
