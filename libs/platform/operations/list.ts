import type { Query } from '@nestjs/cqrs';
import type { z } from 'zod';
import { tame } from '#platform/terminal';
import { type Column, exportList, showList } from './columns.js';
import { type Buses, type Cli, type Declaration, type Operation, type Printer, query } from './operation.js';
import { MAX_PAGE, optionalPaging, type Page, pageSchema, sliceOf } from './paging.js';
import { outputFlags, type Terminal } from './terminal.js';

const FORMATS = ['table', 'csv', 'xlsx'] as const;

interface ListDeclaration<Input, Params, Row> extends Omit<Declaration<Input, Params, never>, 'result' | 'cli'> {
  input: z.ZodType<Input>;
  row: z.ZodType;
  request: (input: Input & Params) => Query<Page<Row>> | Query<Row[]>;
  /** For a handler that works out all the rows at once: the route still cuts pages from them, if asked to. */
  sliced?: boolean;
  columns: Column<Row>[];
  /** `print` takes the place of the table, on the terminal alone. */
  cli: Pick<Cli<Row[]>, 'usage' | 'section' | 'examples' | 'omit' | 'print'> & { summary: string };
}

export interface List<Row = unknown> extends Operation {
  /** The word in `retro export WORD` and `GET /v1/exports/WORD`. */
  word: string;
  columns: Column<Row>[];
  /** The input and the params together. */
  filter: z.ZodType<object>;
  /** Every row, in batches. */
  read(ledger: Buses, filter: object, onNote?: (note: string) => void): AsyncIterable<Row[]>;
}

/** A query with rows for an answer. Every role may read it, and it is also a table and an export. */
export function list<Input, Row, Params = object>(declaration: ListDeclaration<Input, Params, Row>): List<Row> {
  const { row, columns, sliced, cli, ...rest } = declaration;
  const input = declaration.input as unknown as z.ZodObject;
  const operation = query<Input, Params, unknown>({ ...rest, result: pageSchema(row) });
  const word = cli.usage.split(' ')[0]!;
  const args = / [<[].*/.exec(cli.usage)?.[0] ?? '';

  const command = (usual: (typeof FORMATS)[number]): Cli<unknown> => ({
    ...cli,
    print: undefined,
    omit: ['after', 'limit', ...(cli.omit ?? [])],
    flags: outputFlags(FORMATS, usual),
    run: (terminal) => writeList(made, usual, terminal, cli.print),
  });
  const made: List<Row> = {
    ...operation,
    ...(sliced ? slicing(input) : {}),
    commands: [command('table'), { ...command('csv'), usage: `export ${word}${args}`, section: undefined }],
    word,
    columns,
    filter: input.extend(operation.params),
    read: (ledger, filter, onNote) => batchesOf<Row>(operation, ledger, filter, onNote),
  };
  return made;
}

export function isList(operation: Operation): operation is List {
  return 'columns' in operation;
}

function slicing(input: z.ZodObject): Pick<Operation, 'input' | 'answer'> {
  return {
    input: input.extend(optionalPaging),
    answer: (rows, { after, limit }: { after?: string; limit?: number }) => sliceOf(rows as unknown[], after, limit),
  };
}

async function* batchesOf<Row>(
  operation: Operation,
  ledger: Buses,
  filter: object,
  onNote?: (note: string) => void,
): AsyncGenerator<Row[]> {
  let after: string | undefined;
  do {
    const answer = (await ledger.ask(operation.request({ ...filter, after, limit: MAX_PAGE }))) as Page<Row> | Row[];
    const page: Page<Row> = Array.isArray(answer) ? { items: answer } : answer;
    if (page.note) onNote?.(page.note);
    yield page.items;
    after = page.next;
  } while (after !== undefined);
}

async function* jsonArray(batches: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  let before = '[\n';
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield before + rows.map((row) => JSON.stringify(row)).join(',\n');
    before = ',\n';
  }
  yield before === ',\n' ? '\n]\n' : '[]\n';
}

async function writeList<Row>(
  list: List<Row>,
  usual: (typeof FORMATS)[number],
  terminal: Terminal,
  print?: Printer<Row[]>,
): Promise<void> {
  const format = terminal.format(FORMATS) ?? usual;
  const file = terminal.take('output');
  const filter = terminal.input(list.filter);
  await terminal.withLedger(async (ledger) => {
    const batches = list.read(ledger, filter, (note) => terminal.note(note));
    if (terminal.json) return terminal.deliver(jsonArray(batches), file);
    if (format !== 'table') return terminal.deliver(await exportList(list, batches, format), file);
    const rows: Row[] = [];
    for await (const batch of batches) for (const row of batch) rows.push(row);
    if (print && file === undefined) return terminal.print(rows, print);
    const lines = showList(list, rows).map((line) => `${tame(line)}\n`);
    await terminal.deliver([lines.join('')], file);
  });
}
