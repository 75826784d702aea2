import type { Command, Query } from '@nestjs/cqrs';
import type { z } from 'zod';
import type { Page } from './lists/paging.js';
import type { Terminal } from './terminal.js';

export const ROLES = ['viewer', 'analyst', 'approver', 'finance', 'administrator'] as const;
export type Role = (typeof ROLES)[number];

/** Who asks for a write, and how. */
export interface Author {
  actor: string;
  /** It follows the work into its jobs and their log lines. */
  requestId?: string;
  dryRun?: boolean;
  /** The same key and fingerprint again give the first result, and write nothing. */
  idempotency?: { key: string; fingerprint: string };
}

/** An open ledger, as far as an operation may use it. */
export interface Buses {
  send<Result>(command: Command<Result>): Promise<Result>;
  ask<Result>(query: Query<Result>): Promise<Result>;
  all<Item>(query: (page: { after?: string; limit: number }) => Query<Page<Item>>): Promise<Item[]>;
  /** For a command that does its queued work itself, and waits for it. */
  jobs: {
    connect(kinds: readonly string[], onError?: (error: unknown) => void): Promise<void>;
    work(concurrency?: number): Promise<void>;
  };
}

/** What is said once about an operation. Each door is made from it. */
export interface Declaration<Input, Params, Result> {
  /** Its operationId. */
  name: string;
  summary: string;
  route?: `${'GET' | 'POST'} /v1/${string}`;
  /** The HTTP status of a success, if it is not 200. */
  status?: number;
  /** The `:names` in its route. */
  params?: { [Name in keyof Params]: z.ZodType<Params[Name]> };
  /** The body of a POST, or the query string of a GET. */
  input?: z.ZodType<Input>;
  /** What the route answers. A handler's array is answered as `{items}`. */
  result?: z.ZodType;
  /** How flags and forms speak of the input's fields, where the schema does not say enough. */
  fields?: { [Name in keyof NoInfer<Input>]?: Wording };
  cli?: Cli<NoInfer<Result>> | Cli<NoInfer<Result>>[];
}

export interface Wording {
  /** In a form. The default is made from the field's name. */
  label?: string;
  /** Beside the flag, and in the form's empty box. The default is the schema's description. */
  help?: string;
  /** In the form's empty box, where `help` does not suit. */
  hint?: string;
  /** What a form calls the choice of nothing. */
  none?: string;
  /** The flag, without dashes. The default is made from the field's name. */
  flag?: string;
  /** What stands for the flag's value in the help: `amount` gives `--premium <amount>`. */
  value?: string;
  /** For what the schema cannot tell, such as that a text is a month. */
  kind?: FieldKind;
  /** Flags and forms insist on it, though the schema does not. */
  required?: boolean;
}

/** `list` is a flag that can be repeated, and `pairs` one that is repeated with NAME=VALUE. */
export type FieldKind = 'text' | 'date' | 'month' | 'switch' | 'list' | 'pairs';

/** The headings of `retro --help`. */
export type Section = 'Adjust' | 'Look up' | 'Bill and collect' | 'Price and reserve' | 'Operate' | 'Set up';

/** Makes the lines to print, or names one of the long reports in `apps/cli/src/show/reports.ts`. */
export type Printer<Result> = ((result: Result, terminal: Terminal) => string[]) | string;

/** A command of `retro`. Each field of the input is a flag, unless it is an argument or is omitted. */
export interface Cli<Result = never> {
  /** Its words and arguments, such as `journal close <month>`. Arguments are named as fields are. */
  usage: string;
  /** Needed by a command of one word. The others stand under their first word. */
  section?: Section;
  /** The default is the operation's. */
  summary?: string;
  /** What follows the command's words in each example. */
  examples?: string[];
  omit?: string[];
  /** Flags that are not fields of the input. `read` or `run` takes them. */
  flags?: Record<string, Wording & { short?: string; choices?: readonly string[] }>;
  /** Gives the fields that are not simply a flag or an argument. */
  read?: (terminal: Terminal) => object | Promise<object>;
  print?: Printer<Result>;
  /** Lines for standard error. The `warnings` of a write go there without this. */
  notes?: (result: Result) => string[];
  /** Whether to exit with 1. */
  failed?: (result: Result) => boolean;
  /** In place of all the usual steps, for a command that is more than one request and its answer. */
  run?: (terminal: Terminal) => Promise<void>;
}

/** Each path into the subject must have this value. `true` stands for any value, and `false` for none. */
export type Condition = Record<string, string | boolean>;

/**
 * A button in the console, and the form that it opens. The page shows a subject, such as a row, which fills the route's
 * parameters and each `{path}` in the texts.
 */
export interface Form {
  /** The place that offers it: a page has `<Offers on="...">`. */
  on: string;
  label: string;
  about?: string;
  primary?: boolean;
  when?: Condition;
  unless?: Condition;
  /** The fields to ask for, in order. The default is all that are not fixed or taken. */
  ask?: string[];
  /** Of those, the optional ones that this form insists on. */
  insist?: string[];
  /** Fields that this button always sets. */
  fixed?: Record<string, string | boolean>;
  /** Fields that are taken from the subject, unasked. */
  taken?: string[];
  /** Whether the fields start with the subject's values. */
  prefilled?: boolean;
  /** Whether the form shows what a dry run answers, as it is filled in. */
  previewed?: boolean;
  /** For a result that holds a secret. Here a `{path}` leads into the result, and `{origin}` is the console's address. */
  secret?: { about: string; text: string };
  /** For an import: what it did, with `{path}`s into the result, and where to go next. */
  outcome?: { text: string; next: { to: string; label: string } };
}

/** Its forms, or the address of the page that does it in a way of its own. */
export type Offering = Form | Form[] | { page: string };

/** A declaration as the doors read it. */
export interface Operation {
  kind: 'query' | 'write' | 'import';
  name: string;
  summary: string;
  role: Role;
  route?: string;
  status?: number;
  params: Record<string, z.ZodType>;
  input?: z.ZodType;
  result?: z.ZodType;
  fields: Record<string, Wording | undefined>;
  commands: Cli<unknown>[];
  forms: Form[];
  page?: string;
  /** `input` has been checked, and includes the params. */
  request(input: object, author?: Author): Command<unknown> | Query<unknown>;
  /** Turns the handler's result into the route's answer. */
  answer(result: unknown, input: object): unknown;
}

export interface WriteDeclaration<Input, Params, Result> extends Declaration<Input, Params, Result> {
  role: Role;
  request: (input: Input & Params, author: Author) => Command<Result>;
  console?: Offering;
}

export interface QueryDeclaration<Input, Params, Result> extends Declaration<Input, Params, Result> {
  /** The default is every role. */
  role?: Role;
  request: (input: Input & Params) => Query<Result>;
}

/** An operation that records something. It takes a dry run and an idempotency key. */
export function write<Input = object, Params = object, Result = never>(
  declaration: WriteDeclaration<Input, Params, Result>,
): Operation {
  const { console: offering = [], ...rest } = declaration;
  const operation = operationOf<Input, Params, Result>('write', rest);
  return 'page' in offering ? { ...operation, page: offering.page } : { ...operation, forms: [offering].flat() };
}

export function query<Input = object, Params = object, Result = never>(
  declaration: QueryDeclaration<Input, Params, Result>,
): Operation {
  return operationOf<Input, Params, Result>('query', declaration);
}

function operationOf<Input, Params, Result>(
  kind: Operation['kind'],
  declaration: Declaration<Input, Params, Result> & { role?: Role; request: unknown },
): Operation {
  const { role = 'viewer', params = {}, fields = {}, cli = [], request, ...rest } = declaration;
  return {
    ...rest,
    kind,
    role,
    params,
    fields,
    // The types were checked against each other in the declaration. The doors need not know them.
    commands: [cli].flat() as Cli<unknown>[],
    request: request as Operation['request'],
    forms: [],
    answer: (result) => (Array.isArray(result) ? { items: result } : result),
  };
}
