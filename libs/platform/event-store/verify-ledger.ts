import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import type { Sql } from '#platform/database';
import { plural } from '#core';
import { MAX_FAULTS, queryInvariant } from './catalog.js';
import { headIsPast } from './clock.js';
import { EventStore } from './event-store.js';
import { keptInvariant } from './kept-table.js';
import { BrokenChain, replay } from './replay.js';
import { Ask } from './requests.js';
import { headOf } from './transaction.js';

export const headSchema = z
  .string()
  .toLowerCase()
  .regex(/^[0-9a-f]{64}$/, 'Give the 64 characters that an earlier verify printed.')
  .describe('A head hash that was saved earlier. The chain must still hold it');

export const verificationSchema = z.object({
  ok: z.boolean(),
  events: z.number(),
  head: z.string().describe('The hash of the last event. Keep it elsewhere, as a chain cannot show a removed tail'),
  checks: z.array(z.object({ name: z.string(), faults: z.array(z.string()) })),
});
export type Verification = z.output<typeof verificationSchema>;

const guarded = queryInvariant(
  'The database refuses to change an event',
  `SELECT format('The trigger %s_are_final is missing or disabled.', name) AS fault FROM unnest(ARRAY['events', 'attachments']) name
   WHERE NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = name::regclass AND tgname = name || '_are_final' AND tgenabled <> 'D')`,
);

export class VerifyLedger extends Ask<{ head?: string }, Verification> {}

@QueryHandler(VerifyLedger)
export class VerifyLedgerHandler implements IQueryHandler<VerifyLedger> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { head: savedHead } }: VerifyLedger): Promise<Verification> {
    return this.store.database.transaction(async (sql) => {
      const { catalog } = this.store;
      const head = await headOf(sql);
      const checks: Verification['checks'] = [];
      for (const invariant of [guarded, headIsPast, ...catalog.invariants, keptInvariant(catalog.kept)]) {
        checks.push({ name: invariant.name, faults: await invariant.check(sql) });
      }
      if (savedHead !== undefined) {
        const found = /^0+$/.test(savedHead) || (await sql.first('SELECT 1 FROM events WHERE hash = $1', [savedHead]));
        checks.push({
          name: 'The saved head is in the chain',
          faults: found ? [] : ['No event has that hash: the log was cut or rewritten.'],
        });
      }
      checks.unshift(...(await this.replayBeside(sql)));
      return { ok: checks.every(({ faults }) => faults.length === 0), events: head.position, head: head.hash, checks };
    }, 'snapshot');
  }

  /** Temporary tables of the same names hide the live ones, so the projections run unchanged. */
  private async replayBeside(sql: Sql): Promise<Verification['checks']> {
    const { catalog } = this.store;
    const chain = 'The hash chain is whole and in order of time';
    const { schema } = (await sql.first<{ schema: string }>('SELECT quote_ident(current_schema()) AS schema'))!;
    for (const table of catalog.tables)
      await sql.run(`CREATE TEMP TABLE ${table} (LIKE ${table} INCLUDING ALL) ON COMMIT DROP`);
    const inspected = catalog.inspections.map(({ name }) => ({ name, faults: [] as string[] }));
    try {
      await replay(sql, catalog, (event) => {
        for (const [i, { faults }] of inspected.entries()) {
          const fault = catalog.inspections[i]!.faultIn(event);
          if (fault !== undefined && faults.length < MAX_FAULTS) faults.push(fault);
        }
      });
    } catch (error) {
      if (error instanceof BrokenChain) return [{ name: chain, faults: [error.message] }];
      throw error;
    }
    const faults: string[] = [];
    for (const table of catalog.tables) {
      // As text is quick. Only where that differs is JSON compared by its meaning, whatever the order of its keys.
      let count = await differences(sql, schema, table, 't::text COLLATE "C"');
      if (count > 0) count = await differences(sql, schema, table, 'to_jsonb(t)');
      if (count > 0) faults.push(`${table} differs from the log in ${plural(count, 'row')}. Run retro rebuild.`);
    }
    return [{ name: chain, faults: [] }, { name: 'Read models equal a replay of the log', faults }, ...inspected];
  }
}

async function differences(sql: Sql, schema: string, table: string, row: string): Promise<number> {
  const query = `SELECT coalesce(sum(abs(surplus)), 0)::bigint AS count FROM (
    SELECT sum(side) AS surplus FROM (SELECT ${row} AS content, 1 AS side FROM ${schema}.${table} t
                                      UNION ALL SELECT ${row}, -1 FROM pg_temp.${table} t) sides GROUP BY content) differences`;
  return (await sql.first<{ count: number }>(query))!.count;
}
