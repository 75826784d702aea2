import { Currency, Refusal } from '#core';
import { anyCase, type Conditions, type Sql } from '#platform/database';
import {
  arrangeable,
  type Arrangement,
  arrangementOf,
  type Arranging,
  type Column,
  cursorOf,
  keyAfter,
  NOT_A_CURSOR,
  type Page,
  type Shape,
  type Summary,
  summed,
} from '#platform/operations';

/** Where a list's rows are stored. */
export interface Stored<Found, Row> {
  from: string;
  where: Conditions;
  /** The expressions that tell the rows apart, in the list's usual order. */
  key: string[];
  descending?: boolean;
  select: string;
  /** Makes the rows of the page from what was selected, in the same order. */
  show: (found: Found[]) => Row[] | Promise<Row[]>;
}

/** What stands for a value that is lacking, so that it can be compared. An index must be on the same expression. */
const LEAST = { money: "'-infinity'", count: '-2147483648', day: "'-infinity'", instant: "'-infinity'" };

function narrow<Row>(shape: Shape<Row>, { filters }: Arrangement<Row>, where: Conditions, search?: string): void {
  for (const filter of filters) {
    const value = shape.sql![filter.column.name]!;
    if ('text' in filter) where.when(anyCase(filter.text), `${value} ~ ?`);
    else if (filter.column.type === 'day' || filter.column.type === 'instant')
      where.when(filter.from, `${value} >= ?::date`).when(filter.to, `${value} < ?::date + 1`);
    else where.when(filter.from, `${value} >= ?::numeric`).when(filter.to, `${value} <= ?::numeric`);
  }
  const texts = arrangeable(shape).filter(({ type }) => !type);
  where.when(search && anyCase(search), texts.map(({ name }) => `${shape.sql![name]!} ~ ?`).join(' OR '));
}

function orderOf<Row>(shape: Shape<Row>, sort: NonNullable<Arrangement<Row>['sort']>, key: string[]): string[] {
  const { name, type } = sort.column;
  const value = sort.bySize ? `abs(${shape.sql![name]!})` : shape.sql![name]!;
  if (value === key[0]) return key;
  if (!type) return [`lower(coalesce(${value}, '')) COLLATE "C"`, ...key];
  return [shape.nullable?.includes(name) ? `coalesce(${value}, ${LEAST[type]})` : value, ...key];
}

async function summaryOf<Row>(
  sql: Sql,
  shape: Shape<Row>,
  columns: Column<Row>[],
  { from, where }: Pick<Stored<never, Row>, 'from' | 'where'>,
): Promise<Summary> {
  const sums = columns.map(({ name }) => `coalesce(sum(${shape.sql![name]!}), 0)::text`);
  const groups = await sql.rows<{ currency: string; count: number; sums: string[] }>(
    `SELECT ${sums.length > 0 ? shape.sql!.currency! : "''::text"} AS currency, count(*), ARRAY[${sums.join(', ')}]::text[] AS sums
     FROM ${from} WHERE ${where.text} GROUP BY 1 ORDER BY 1`,
    where.parameters,
  );
  const totals = (sums.length > 0 ? groups : []).map((group) => {
    const currency = Currency.of(group.currency);
    const amounts = columns.map(({ name }, i) => [name, currency.format(currency.parse(group.sums[i]!))] as const);
    return { currency: currency.code, amounts: Object.fromEntries(amounts) };
  });
  return { count: groups.reduce((all, { count }) => all + count, 0), totals };
}

const notACursor = (): Refusal => new Refusal('invalid-input', `after: ${NOT_A_CURSOR}`);

/** A place in the order is the values that it goes by, on one line each. */
const BETWEEN = '\n';

/** Filters, sorts and pages a list in the database. Paging by key keeps pages whole while the ledger grows. */
export async function selectPage<Found, Row>(
  sql: Sql,
  shape: Shape<Row>,
  asked: Arranging,
  stored: Stored<Found, Row>,
): Promise<Page<Row>> {
  const { from, where, key, select } = stored;
  const arrangement = arrangementOf(shape, asked);
  narrow(shape, arrangement, where, asked.search);
  if (asked.summary) return { items: [], summary: await summaryOf(sql, shape, summed(shape, arrangement), stored) };

  const { sort } = arrangement;
  const order = sort ? orderOf(shape, sort, key) : key;
  const backwards = asked.before !== undefined;
  const descending = (sort?.descending ?? stored.descending ?? false) !== backwards;
  const start = keyAfter(asked.before ?? asked.after)?.split(BETWEEN);
  if (start && start.length !== order.length) throw notACursor();
  if (start) where.add(`(${order.join(', ')}) ${descending ? '<' : '>'} (${start.map((v) => where.bind(v)).join()})`);

  const { limit = Infinity } = asked;
  const query = `SELECT ${select}, ARRAY[${order.map((value) => `(${value})::text`).join(', ')}] AS "#place"
                 FROM ${from} WHERE ${where.text} ORDER BY ${order.map((value) => (descending ? `${value} DESC` : value)).join(', ')}
                 LIMIT ${where.bind(asked.limit === undefined ? null : limit + 1)}`;
  const found = await sql.rows<Found & { '#place': string[] }>(query, where.parameters).catch((error: unknown) => {
    // Class 22 is a value that PostgreSQL cannot read, and the filters have been checked.
    throw start && (error as { code?: string }).code?.startsWith('22') ? notACursor() : error;
  });

  const hasMore = found.length > limit;
  const rows = backwards ? found.slice(0, limit).reverse() : found.slice(0, limit);
  const cursorAt = (index: number): string | undefined => {
    const row = rows.at(index);
    return row && cursorOf(row['#place'].join(BETWEEN));
  };
  const hasEarlier = backwards ? hasMore : start !== undefined;
  return {
    items: await stored.show(rows.map(({ '#place': _, ...row }) => row as Found)),
    next: backwards || hasMore ? cursorAt(-1) : undefined,
    previous: sort && hasEarlier ? cursorAt(0) : undefined,
  };
}

/** Puts rows that were read by their keys back in the order of those keys. */
export function inOrderOf<Row, Key>(keys: readonly Key[], rows: readonly Row[], keyOf: (row: Row) => Key): Row[] {
  const byKey = new Map(rows.map((row) => [keyOf(row), row]));
  return keys.map((key) => byKey.get(key)!);
}

/** SQL for the columns of a list that have the same names in the database. */
export function sameNames(...names: string[]): Record<string, string> {
  return Object.fromEntries(names.map((name) => [name, `"${name}"`]));
}
