import type { Day } from '#core';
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
  /** SQL for a few rows that sum up the rows `r`. They are kept too. */
  totals?(from: string): string;
}

interface Mark {
  position: number;
  day: Day;
  totals: unknown[] | null;
}

function markOf(sql: Sql, { table }: KeptTable): Promise<Mark | undefined> {
  return sql.first<Mark>('SELECT position, day, totals FROM kept_tables WHERE name = $1', [table]);
}

function totalsIn(kept: KeptTable, from: string): string {
  return kept.totals ? `(SELECT coalesce(json_agg(t), '[]') FROM (${kept.totals(from)}) t)` : 'NULL::json';
}

async function refill(view: View, kept: KeptTable, day: Day, keys: string[] | undefined): Promise<void> {
  const { sql } = view;
  const stale = new Conditions().when(keys, `${kept.key} = ANY(?)`);
  await sql.run(`DELETE FROM ${kept.table} WHERE ${stale.text}`, stale.parameters);
  const where = new Conditions();
  await sql.run(`INSERT INTO ${kept.table} ${await kept.rows(view, day, where, keys)}`, where.parameters);
  if (!keys) await sql.run(`ANALYZE ${kept.table}`);
}

export async function catchUp(store: EventStore, kept: KeptTable, day = todayAt(undefined)): Promise<Mark> {
  const current = await store.read(undefined, async ({ sql, position }) => {
    const mark = await markOf(sql, kept);
    return mark?.day === day && mark.position === position ? mark : undefined;
  });
  if (current) return current;
  return store.database.transaction(async (sql) => {
    await sql.run('SELECT pg_advisory_xact_lock($1, hashtext($2))', [KEPT_LOCK, kept.table]);
    const view = { sql, position: (await headOf(sql)).position };
    const mark = await markOf(sql, kept);
    const touched = mark?.day === day ? await kept.touched(view, mark.position) : undefined;
    const changed = touched?.length !== 0;
    if (changed) await refill(view, kept, day, touched && touched.length <= MOST_TOUCHED ? touched : undefined);
    const totals = changed ? totalsIn(kept, `${kept.table} r`) : '(SELECT totals FROM kept_tables WHERE name = $1)';
    await sql.run(
      `INSERT INTO kept_tables VALUES ($1, $2, $3, ${totals})
       ON CONFLICT (name) DO UPDATE SET position = $2, day = $3, totals = excluded.totals`,
      [kept.table, view.position, day],
    );
    return (await markOf(sql, kept))!;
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

export async function keptTotals<Row>(store: EventStore, kept: KeptTable, when: When): Promise<Row[]> {
  if (isPresent(when)) return (await catchUp(store, kept)).totals as Row[];
  return readKept(store, kept, when, async ({ sql }, from, where) => {
    return (await sql.first<{ totals: Row[] }>(`SELECT ${totalsIn(kept, from)} AS totals`, where.parameters))!.totals;
  });
}

export function keptInvariant(all: readonly KeptTable[]): Invariant {
  const differs = async (sql: Sql, kept: KeptTable): Promise<boolean> => {
    const mark = await markOf(sql, kept);
    if (!mark) return false;
    const where = new Conditions();
    const fresh = await kept.rows({ sql, position: mark.position }, mark.day, where);
    const query = `WITH fresh AS (${fresh})
                   (TABLE fresh EXCEPT ALL TABLE ${kept.table}) UNION ALL (TABLE ${kept.table} EXCEPT ALL TABLE fresh) LIMIT 1`;
    return (await sql.first(query, where.parameters)) !== undefined;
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
