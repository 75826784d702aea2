import { isDeepStrictEqual } from 'node:util';
import { type Day, Ratio } from '#core';
import { Conditions, KEPT_LOCK, type Sql } from '#platform/database';
import type { Invariant } from './catalog.js';
import type { EventStore, View } from './event-store.js';
import { todayAt } from './known-at.js';
import { headOf } from './transaction.js';

/** Beyond this many keys, working all the rows out again is quicker. */
const MOST_TOUCHED = 5000;

export type RowsOf = (view: View, day: Day, where: Conditions, keys?: string[]) => Promise<string>;

/**
 * Today's answer to a query over the whole book, kept in a table with indexes. It is brought up to date when it is read, so
 * no write waits for it. Any other day or instant is answered by the query itself.
 */
export interface KeptTable {
  table: string;
  /** The column by which rows are replaced. */
  key: string;
  /** SQL for the rows, in the columns of the table: all of them, or those of some keys. */
  rows: RowsOf;
  /** The keys whose rows may have changed after a position, or nothing if any may have. */
  touched(view: View, since: number): Promise<string[] | undefined>;
  /** Sums that are kept too: SQL for what they are grouped by, and for what each row adds to each. */
  totals?: { by: string; sums: Record<string, string> };
  /** Set where the rows are the same on every day, and are worked out only for a reader. */
  isHistory?: boolean;
}

/** For each group, its `count` of rows and its sums, as decimal text. */
export type Totals = Record<string, Record<string, string>>;

interface Mark {
  position: number;
  day: Day;
  totals: Totals;
}

function markOf(sql: Sql, { table }: KeptTable): Promise<Mark | undefined> {
  return sql.first<Mark>('SELECT position, day, totals FROM kept_tables WHERE name = $1', [table]);
}

async function totalsOf(sql: Sql, { totals }: KeptTable, from: string, where: Conditions): Promise<Totals> {
  if (!totals) return {};
  const sums = Object.entries({ count: '1', ...totals.sums }).map(
    ([name, value]) => `sum(${value})::text AS "${name}"`,
  );
  const query = `SELECT ${totals.by} AS "group", ${sums.join(', ')} FROM ${from} WHERE ${where.text} GROUP BY 1`;
  const rows = await sql.rows<{ group: string }>(query, where.parameters);
  return Object.fromEntries(rows.map(({ group, ...row }) => [group, row]));
}

/** The totals with some rows gone and others come. */
function moved(totals: Totals, gone: Totals, come: Totals): Totals {
  const groups = Object.entries({ ...totals, ...come }).map(([group, row]) => {
    const of = (some: Totals, name: string): Ratio => Ratio.of(some[group]?.[name] ?? '0');
    const sums = Object.keys(row).map((name) => [
      name,
      of(totals, name).minus(of(gone, name)).plus(of(come, name)).toString(),
    ]);
    return [group, Object.fromEntries(sums) as Totals[string]] as const;
  });
  return Object.fromEntries(groups.filter(([, { count }]) => count !== '0'));
}

/** Works out the rows of some keys again, or all rows. It gives the new totals. */
async function refill(
  view: View,
  kept: KeptTable,
  day: Day,
  some?: { keys: string[]; totals: Totals },
): Promise<Totals> {
  const { sql } = view;
  const { table } = kept;
  const concerned = new Conditions().when(some?.keys, `${kept.key} = ANY(?)`);
  const gone = some ? await totalsOf(sql, kept, table, concerned) : {};
  await sql.run(`DELETE FROM ${table} WHERE ${concerned.text}`, concerned.parameters);
  const where = new Conditions();
  await sql.run(`INSERT INTO ${table} ${await kept.rows(view, day, where, some?.keys)}`, where.parameters);
  if (!some) await sql.run(`ANALYZE ${table}`);
  return moved(some?.totals ?? {}, gone, await totalsOf(sql, kept, table, concerned));
}

export async function catchUp(store: EventStore, kept: KeptTable): Promise<Totals> {
  const day = todayAt(undefined);
  const usableMark = async (sql: Sql): Promise<Mark | undefined> => {
    const mark = await markOf(sql, kept);
    return kept.isHistory || mark?.day === day ? mark : undefined;
  };
  const current = await store.read(undefined, async ({ sql, position }) => {
    const mark = await usableMark(sql);
    return mark?.position === position ? mark : undefined;
  });
  if (current) return current.totals;
  return store.database.transaction(async (sql) => {
    await sql.run('SELECT pg_advisory_xact_lock($1, hashtext($2))', [KEPT_LOCK, kept.table]);
    const view = { sql, position: (await headOf(sql)).position };
    const mark = await usableMark(sql);
    const keys = mark && (await kept.touched(view, mark.position));
    const some = keys && keys.length <= MOST_TOUCHED ? { keys, totals: mark.totals } : undefined;
    const totals = some?.keys.length === 0 ? some.totals : await refill(view, kept, day, some);
    await sql.run(
      'INSERT INTO kept_tables VALUES ($1, $2, $3, $4) ON CONFLICT (name) DO UPDATE SET position = $2, day = $3, totals = $4',
      [kept.table, view.position, day, JSON.stringify(totals)],
    );
    return totals;
  });
}

interface When {
  knownAt?: string;
  asOf?: Day;
  /** Another query with the same columns, such as one for a single payer. It is never kept. */
  rows?: RowsOf;
}

function isPresent({ knownAt, asOf, rows }: When): boolean {
  return !rows && knownAt === undefined && (asOf === undefined || asOf === todayAt(undefined));
}

/** Lends SQL for the rows `r`, and the conditions that hold its parameters. */
export async function readKept<T>(
  store: EventStore,
  kept: KeptTable,
  when: When,
  read: (view: View, from: string, where: Conditions) => Promise<T>,
): Promise<T> {
  const present = isPresent(when);
  if (present) await catchUp(store, kept);
  return store.read(when.knownAt, async (view) => {
    const where = new Conditions();
    if (present) return read(view, `${kept.table} r`, where);
    const { rows = kept.rows, asOf = todayAt(when.knownAt) } = when;
    return read(view, `(${await rows(view, asOf, where)}) r`, where);
  });
}

export function keptTotals(store: EventStore, kept: KeptTable, when: When): Promise<Totals> {
  if (isPresent(when)) return catchUp(store, kept);
  return readKept(store, kept, when, ({ sql }, from, where) => totalsOf(sql, kept, from, where));
}

export function keptInvariant(all: readonly KeptTable[]): Invariant {
  const differs = async (sql: Sql, kept: KeptTable): Promise<boolean> => {
    const mark = await markOf(sql, kept);
    if (!mark) return false;
    const where = new Conditions();
    const fresh = await kept.rows({ sql, position: mark.position }, mark.day, where);
    const query = `WITH fresh AS (${fresh})
                   (TABLE fresh EXCEPT ALL TABLE ${kept.table}) UNION ALL (TABLE ${kept.table} EXCEPT ALL TABLE fresh) LIMIT 1`;
    if (await sql.first(query, where.parameters)) return true;
    return !isDeepStrictEqual(mark.totals, moved({}, {}, await totalsOf(sql, kept, kept.table, new Conditions())));
  };
  return {
    name: 'Kept answers equal their queries',
    async check(sql) {
      const faults = [];
      for (const kept of all)
        if (await differs(sql, kept)) faults.push(`${kept.table} differs from its query. Run retro rebuild.`);
      return faults;
    },
  };
}
