import type { z } from 'zod';
import { type Field, fieldsOf } from './fields.js';
import type { Cli, FieldKind, Operation, Section } from './operation.js';

export interface FlagDescription {
  /** Such as `--premium <amount>`. */
  syntax: string;
  help: string;
  /** The name that its value goes by. The default is the flag's, in camel case. */
  field?: string;
  kind?: FieldKind;
  required?: boolean;
  choices?: readonly string[];
  byDefault?: string;
}

/** A command as plain data, so that the CLI can parse it and show its help without loading any handler. */
export interface CommandDescription {
  usage: string;
  summary: string;
  section?: Section;
  examples?: string[];
  flags?: FlagDescription[];
}

const DRY_RUN: FlagDescription = { syntax: '--dry-run', help: 'show what would happen, and change nothing' };

const dashed = (name: string): string => name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

/** Help starts in lower case, unless its first word is written in capitals. */
const asHelp = (text: string): string => text.replace(/^[A-Z](?![A-Z])/, (capital) => capital.toLowerCase());

function valueOf({ name, value, kind, numeric }: Partial<Field> & { name: string }): string {
  if (value !== undefined) return value;
  if (kind === 'date') return 'date';
  return numeric ? 'number' : dashed(name);
}

function flagOf(field: Partial<Field> & { name: string }, short?: string): FlagDescription {
  const { name, kind, required, choices = [] } = field;
  const long = `--${field.flag ?? dashed(name)}`;
  const names = short === undefined ? long : `-${short}, ${long}`;
  const help = field.help ?? choices.join(', ').replace(/, (?=[^,]*$)/, ' or ');
  const syntax = kind === 'switch' ? names : `${names} <${valueOf(field)}>`;
  return { syntax, help: asHelp(help), field: name, kind, required };
}

/** Those that have a wording come first, in its order. */
export function flagsOf(input: z.ZodType | undefined, wordings: Operation['fields']): FlagDescription[] {
  const fields = fieldsOf(input, wordings);
  const worded = Object.keys(wordings).flatMap((name) => fields.filter((field) => field.name === name));
  return [...new Set([...worded, ...fields])].map((field) => flagOf(field));
}

function ownFlagsOf({ flags = {} }: Cli): FlagDescription[] {
  return Object.entries(flags).map(([name, { short, choices, ...wording }]) => ({
    ...flagOf({ name, ...wording }, short),
    choices,
  }));
}

export function describeCommand(operation: Operation, cli: Cli): CommandDescription {
  const { usage, section, omit = [] } = cli;
  const words = usage.replace(/ [<[].*/, '');
  // A field in [brackets] keeps its flag too, so that either way of giving it works.
  const isArgument = ({ field }: FlagDescription): boolean =>
    [`<${field}>`, `<${field}...>`, `[${field}...]`].some((form) => usage.includes(form));
  const fromInput = flagsOf(operation.input, operation.fields).filter(
    (flag) => !isArgument(flag) && !omit.includes(flag.field!),
  );
  const flags = [...fromInput, ...ownFlagsOf(cli)];
  // The flags that most commands share stand last.
  const closing = flags.filter(({ field }) => field === 'reason' || field === 'knownAt');
  return {
    usage,
    section,
    summary: asHelp(cli.summary ?? operation.summary),
    examples: cli.examples?.map((rest) => `${words} ${rest}`),
    flags: [
      ...flags.filter((flag) => !closing.includes(flag)),
      ...closing,
      ...(operation.kind === 'query' ? [] : [DRY_RUN]),
    ],
  };
}
