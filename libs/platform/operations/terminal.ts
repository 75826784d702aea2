import type { z } from 'zod';
import type { Source } from '#platform/tables';
import type { Author, Buses, Cli, Printer } from './operation.js';

export type Content = AsyncIterable<string | Buffer> | Iterable<string | Buffer>;

/** One use of a command, as the CLI lends it to a declaration. */
export interface Terminal {
  readonly json: boolean;
  readonly author: Author;
  /** Where browsers reach the console. */
  readonly consoleUrl: string;
  readonly hasMailServer: boolean;
  /** Removes a flag or an argument from what `input` will check, and returns it. */
  take<T = string>(name: string): T | undefined;
  /** Takes an argument that names files. */
  files(name?: string): Source[];
  /** Takes an argument that names a JSON file, and reads the object in it. */
  readJson(name: string): Promise<Record<string, unknown>>;
  /** Takes --format. Without one, it goes by the ending of --output. */
  format<Format extends string>(known: readonly Format[]): Format | undefined;
  /** Checks the flags and arguments that have not been taken, together with `more`. */
  input<T>(schema: z.ZodType<T>, more?: object): T;
  withLedger<T>(use: (ledger: Buses) => Promise<T>): Promise<T>;
  /** Prints the result: as JSON with --json, and otherwise as lines. */
  print<T>(result: T, printer: Printer<T>): void;
  /** Prints lines ahead of the result, unless --json is given. */
  preview(...lines: string[]): void;
  /** Writes lines to standard error. */
  note(...lines: string[]): void;
  /** Shows how far a long task has come. */
  progress(title: string): (jobs: { done: number; total: number }) => void;
  /** Writes to a file, or to standard output if none is given. */
  deliver(content: Content, file: string | undefined, mode?: number): Promise<void>;
  /** Makes the exit status 1. */
  fail(): void;
}

/** --format and --output, for a command that writes a file. */
export function outputFlags(formats: readonly string[], usual: string): NonNullable<Cli['flags']> {
  return {
    format: { choices: formats, help: `The default is ${usual}, or what the ending of --output says` },
    output: { short: 'o', value: 'file', help: 'Write to a file' },
  };
}
