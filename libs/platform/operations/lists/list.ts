import type { Query } from '@nestjs/cqrs';
import type { z } from 'zod';
import { type Buses, type Cli, type Declaration, type Operation, query } from '../operation.js';
import { outputFlags } from '../terminal.js';
import { arrangeRows } from './arrange-rows.js';
import { arrangeable, type Arranging, arranging } from './arrangement.js';
import { type Column, labelOf, type Shape } from './columns.js';
import { MAX_PAGE, optionalPaging, type Page, pageSchema } from './paging.js';
import { FORMATS, writeList } from './write-list.js';

/** More rows than any list has. */
const ALL = 2_000_000_000;

/** A handler whose shape has `sql` arranges its rows by `selectPage`. Any other gives them all, and they are arranged here. */
interface ListDeclaration<Input, Params, Row>
  extends Omit<Declaration<Input, Params, never>, 'result' | 'cli'>, Shape<Row> {
  input: z.ZodType<Input>;
  row: z.ZodType;
  request: (input: Input & Params) => Query<Page<Row>> | Query<Row[]>;
  /** `print` takes the place of the table, on the terminal alone. */
  cli: Pick<Cli<Row[]>, 'usage' | 'section' | 'examples' | 'omit' | 'print'> & { summary: string };
}

export interface List<Row = unknown> extends Operation, Shape<Row> {
  /** The word in `retro export WORD` and `GET /v1/exports/WORD`. */
  word: string;
  /** The input and the params together. */
  filter: z.ZodType<Arranging>;
  /** Every row, in pages. */
  read(ledger: Buses, filter: Arranging): AsyncIterable<Page<Row>>;
}

const WORDINGS = {
  search: { value: 'text' },
  where: { value: 'column=value', kind: 'list' },
  sort: { value: 'column' },
  columns: { value: 'names' },
} as const;

/** A query with rows for an answer. Every role may read it, and it is also a table and an export. */
export function list<Input, Row, Params = object>(declaration: ListDeclaration<Input, Params, Row>): List<Row> {
  const { row, columns, totals, sql, nullable, labels, cli, ...rest } = declaration;
  const shape = { columns, totals, sql, nullable, labels };
  const own = declaration.input as unknown as z.ZodObject;
  const input = own.extend({ ...optionalPaging, ...arranging, ...own.shape });
  const declared = query<Input, Params, unknown>({ ...rest, result: pageSchema(row) });
  const operation = { ...declared, ...(sql ? {} : arrangedHere(declared, shape)) };
  const word = cli.usage.split(' ')[0]!;
  const args = / [<[].*/.exec(cli.usage)?.[0] ?? '';

  const command = (usual: (typeof FORMATS)[number]): Cli<unknown> => ({
    ...cli,
    print: undefined,
    omit: ['after', 'before', 'limit', ...(cli.omit ?? [])],
    flags: outputFlags(FORMATS, usual),
    run: (terminal) => writeList(made, usual, terminal, cli.print),
  });
  const made: List<Row> = {
    ...operation,
    ...shape,
    input,
    fields: { ...operation.fields, ...WORDINGS },
    commands: [command('table'), { ...command('csv'), usage: `export ${word}${args}`, section: undefined }],
    word,
    filter: input.extend(operation.params),
    read: (ledger, filter) => pagesOf<Row>(operation, ledger, { ...filter, limit: sql ? MAX_PAGE : ALL }),
  };
  return made;
}

export function isList(operation: Operation): operation is List {
  return 'columns' in operation;
}

function arrangedHere<Row>(operation: Operation, shape: Shape<Row>): Pick<Operation, 'request' | 'answer'> {
  return {
    request: (input) => operation.request({ ...input, after: undefined, limit: ALL }),
    answer: (result, input) => {
      const { items, note } = Array.isArray(result)
        ? { items: result as Row[], note: undefined }
        : (result as Page<Row>);
      return { ...arrangeRows(shape, items, input), note };
    },
  };
}

async function* pagesOf<Row>(operation: Operation, ledger: Buses, filter: Arranging): AsyncGenerator<Page<Row>> {
  let after: string | undefined;
  do {
    const input = { ...filter, after, before: undefined };
    const page = operation.answer(await ledger.ask(operation.request(input)), input) as Page<Row>;
    yield page;
    after = page.next;
  } while (after !== undefined);
}

type DescribedColumn = Pick<Column<never>, 'name' | 'type'> & { label: string; arranges: boolean };

/** A list as the OpenAPI document gives it to the console. */
export function describeList(described: List): { word: string; columns: DescribedColumn[] } {
  const among = arrangeable(described);
  const columns = described.columns.map((column) => ({
    name: column.name,
    type: column.type,
    label: labelOf(described, column.name),
    arranges: among.includes(column),
  }));
  return { word: described.word, columns };
}
