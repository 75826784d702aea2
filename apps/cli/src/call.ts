import { userInfo } from 'node:os';
import { basename } from 'node:path';
import type { Command } from 'commander';
import type { z } from 'zod';
import type { Author } from '#platform/event-store';
import type { Ledger, LedgerOptions } from '#ledger';
import { checkInput, line, parseInput, Refusal } from '#core';
import type { Source } from '#platform/tables';
import { note, print, printJson } from './show/print.js';

/** One use of a command: its arguments and flags by name, and the ledger that they point to. */
export class Call {
  readonly json: boolean;
  /** Everything but the flags that all commands share. */
  readonly values: Record<string, unknown>;
  private readonly common: { data?: string; actor?: string; dryRun?: boolean };

  constructor(private readonly command: Command) {
    const { data, json, actor, dryRun, ...flags } = command.optsWithGlobals<Call['common'] & { json?: boolean }>();
    const args = command.registeredArguments.map(
      (each, i) => [each.name(), command.processedArgs[i] as unknown] as const,
    );
    const given = args.filter(([, value]) => value !== undefined && (!Array.isArray(value) || value.length > 0));
    this.values = { ...flags, ...Object.fromEntries(given) };
    this.json = json === true;
    this.common = { data, actor, dryRun };
  }

  get statedActor(): string | undefined {
    return this.common.actor;
  }

  get author(): Author {
    const stated = this.common.actor ?? (process.env.RETRO_ACTOR || login());
    const checked = checkInput(line(200), stated);
    if ('faults' in checked) throw new Refusal('invalid-input', `--actor: ${checked.faults[0]!.message}`);
    return { actor: checked.value, dryRun: this.common.dryRun };
  }

  /** Removes a value that is the door's own business, and returns it. */
  take<T = string>(name: string): T | undefined {
    const value = this.values[name];
    delete this.values[name];
    return value as T | undefined;
  }

  files(name = 'files'): Source[] {
    const paths = [this.take<string | string[]>(name) ?? []].flat();
    // The log keeps a file's name and not its path, unless that is all that tells two files apart.
    const twins = new Set(paths.map((path) => basename(path))).size < new Set(paths).size;
    return paths.map((path) => ({ name: twins ? path : basename(path) || path, path }));
  }

  input<T>(schema: z.ZodType<T>, more: object = {}): T {
    try {
      return parseInput(schema, { ...this.values, ...more });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      // A fault starts with the name of its field, which the user knows by its flag.
      const faults = error.faults.map((fault) => ({
        ...fault,
        message: fault.message.replace(/^(\w+)(?:\.\d+)?(?=: )/, (path, name: string) => this.flagOf(name) ?? path),
      }));
      throw new Refusal(error.code, error.message, faults);
    }
  }

  protected flagOf(field: string): string | undefined {
    return this.command.options.find((option) => option.attributeName() === field)?.long;
  }

  get dataFolder(): string | undefined {
    if (this.common.data === '') throw new Refusal('invalid-input', '--data is empty. Give a folder.');
    return this.common.data;
  }

  async withLedger<T>(use: (ledger: Ledger) => Promise<T>, options = this.location()): Promise<T> {
    const ledger = await (await import('#ledger')).Ledger.open({ onWait: note, ...options });
    try {
      return await Promise.race([use(ledger), ledger.jobs.broken.then((cause) => Promise.reject(cause))]);
    } finally {
      await ledger.close();
    }
  }

  fail(): void {
    process.exitCode = 1;
  }

  /** Prints the result as JSON, or as the lines that `show` makes of it. */
  print<T>(result: T, show: (result: T) => string[]): void {
    if (this.json) printJson(result);
    else print(...show(result));
    if (this.common.dryRun) note('This was a dry run. Nothing was recorded.');
  }

  location(): LedgerOptions {
    const databaseUrl = urlIn('DATABASE_URL', /^postgres(ql)?:\/\//, 'postgres://user:password@host/database');
    if (databaseUrl && this.dataFolder) note('DATABASE_URL is set, so --data is not used.');
    const redisUrl = urlIn('REDIS_URL', /^rediss?:\/\//, 'redis://host:6379');
    const smtpUrl = process.env.SMTP_URL || undefined;
    return { databaseUrl, redisUrl, smtpUrl, dataFolder: this.dataFolder ?? (process.env.RETRO_DATA || '.retro') };
  }
}

function urlIn(variable: string, form: RegExp, example: string): string | undefined {
  const url = process.env[variable] || undefined;
  if (url && !form.test(url))
    throw new Refusal('invalid-input', `${variable} is not a URL such as ${example}. Correct it, or unset it.`);
  return url;
}

function login(): string {
  try {
    return userInfo().username;
  } catch {
    // In a container the user may have no name.
    return `uid ${process.getuid?.()}`;
  }
}
