import type { Command } from 'commander';
import { z } from 'zod';
import type { Warning } from '#core';
import { operationNamed } from '#ledger';
import { type Cli, type Operation, pairsOf, type Printer, type Terminal } from '#platform/operations';
import { showWarnings } from '#platform/terminal';
import { Call } from '../call.js';
import { deliver } from '../deliver.js';
import { servingOptions } from '../environment.js';
import type { DeclaredCommand } from '../manifest.js';
import { readRequest } from '../read-request.js';
import { note, print, progress } from '../show/print.js';
import { REPORTS } from '../show/reports.js';

/** A call, with all else that a declaration may ask of the terminal. */
class DeclaredCall extends Call implements Terminal {
  readonly note = note;
  readonly progress = progress;
  readonly deliver = deliver;
  readonly hasMailServer = Boolean(process.env.SMTP_URL);

  constructor(command: Command, { flags = [] }: DeclaredCommand) {
    super(command);
    for (const { field, kind } of flags) {
      if (kind === 'pairs') this.values[field!] = pairsOf(this.take<string[]>(field!), this.flagOf(field!)!);
      // Every command takes --actor, so the parser never hands it to a field of that name.
      if (field === 'actor') this.values.actor = this.statedActor;
    }
  }

  get consoleUrl(): string {
    return servingOptions().publicUrl ?? `http://127.0.0.1:${process.env.PORT || 3000}`;
  }

  readJson(name: string): Promise<Record<string, unknown>> {
    return readRequest(this.files(name)[0]!);
  }

  format<Format extends string>(known: readonly Format[]): Format | undefined {
    const output = (this.values.output as string | undefined) ?? '';
    const ending = /\.(\w+)$/.exec(output)?.[1]?.toLowerCase();
    const implied = ending === 'journal' ? 'hledger' : ending;
    return this.take<Format>('format') ?? known.find((each) => each === implied);
  }

  override print<T>(result: T, printer: Printer<T>): void {
    super.print(result, () =>
      typeof printer === 'string' ? REPORTS[printer]!(result as never) : printer(result, this),
    );
  }

  preview(...lines: string[]): void {
    if (!this.json) print(...lines);
  }
}

async function inputOf(
  { kind, input = z.object({}), params }: Operation,
  cli: Cli<unknown>,
  call: DeclaredCall,
): Promise<object> {
  const files = kind === 'import' ? { sources: call.files() } : {};
  const more = await cli.read?.(call);
  return { ...call.input((input as z.ZodObject).safeExtend(params), more), ...files };
}

/** Runs a command that was declared beside its handler. */
export async function runDeclared(command: Command, declared: DeclaredCommand): Promise<void> {
  const operation = operationNamed(declared.operation);
  const cli = operation.commands.find(({ usage }) => usage === declared.usage)!;
  const call = new DeclaredCall(command, declared);
  if (cli.run) return cli.run(call);

  const input = await inputOf(operation, cli, call);
  const author = operation.kind === 'query' ? undefined : call.author;
  const result = await call.withLedger((ledger) => ledger.perform(operation, input, author));
  if (author) note(...showWarnings((result as { warnings?: Warning[] }).warnings ?? []));
  note(...(cli.notes?.(result) ?? []));
  call.print(result, cli.print!);
  if (cli.failed?.(result)) call.fail();
}
