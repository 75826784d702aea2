import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Sql } from '#platform/database';
import { Ask, EventStore } from '#platform/event-store';
import { STATUS } from '#book/adjustments';
import { dayText, moneyText } from '#book/intake';
import { Currency, Refusal, strict, warningSchema } from '#core';
import { type Buses, pageSchema, query, type Terminal } from '#platform/operations';
import { INSTALMENT } from '#rules/rating';
import { Run } from './run.js';
import { printRun, printRuns } from './print-run.js';

const obstacle = z.object({
  contract: z.string(),
  needs: z.enum(['losses', 'facts', 'endorsement', 'approval', 'release', 'repair']),
  period: dayText.nullable(),
  message: z.string(),
});

const totalsSchema = z.array(
  z.object({ currency: z.string(), billed: moneyText, returned: moneyText, net: moneyText }),
);

export const runSchema = z.object({
  id: z.string(),
  valuation: dayText,
  actor: z.string(),
  startedAt: z.string(),
  dryRun: z.boolean(),
  status: z.enum(['running', 'done', 'failed']),
  jobs: z.object({ done: z.number(), total: z.number() }),
  contracts: z.number().describe('How many were looked at'),
  adjustments: z.number(),
  corrections: z.number().describe('Of the adjustments, those that rate a period again'),
  instalments: z.number().describe('Bills of a deposit, which are not among the adjustments'),
  invoices: z.number(),
  creditNotes: z.number(),
  totals: totalsSchema,
  awaitingApproval: z
    .object({ count: z.number(), totals: totalsSchema })
    .describe('Its adjustments that await approval. They are not in the totals above'),
  waiting: z.array(obstacle),
  failed: z.array(obstacle).describe('Parked with their reason. The next run tries them again'),
  documents: z
    .array(
      z.object({
        number: z.number(),
        contract: z.string(),
        payer: z.string(),
        amount: moneyText,
        currency: z.string(),
      }),
    )
    .optional()
    .describe('What a dry run would issue'),
  held: z
    .array(
      z.object({
        contract: z.string(),
        counterparty: z.string(),
        number: z.number(),
        amount: moneyText,
        currency: z.string(),
      }),
    )
    .optional()
    .describe('What a dry run would hold for approval'),
  unfinished: z.array(z.string()).optional().describe('Earlier runs that still had work owed when this one started'),
  warnings: z.array(warningSchema).optional().describe('What looked wrong, in the answer that starts it'),
});
export type RunSummary = z.output<typeof runSchema>;
type Obstacle = z.output<typeof obstacle>;

/** `done` counts a batch twice: once rated, and once invoiced. */
export async function progressOf(
  sql: Sql,
  { id, batches }: Run,
): Promise<{ running: boolean; jobs: RunSummary['jobs'] }> {
  const { left } = (await sql.first<{ left: number }>(
    "SELECT coalesce(sum(CASE kind WHEN 'rate' THEN 2 ELSE 1 END), 0) AS left FROM work WHERE run = $1 AND NOT failed",
    [id],
  ))!;
  return { running: left > 0, jobs: { done: 2 * batches - left, total: 2 * batches } };
}

/** SQL for the adjustments `a` of the run `$1` that await approval. */
export const AWAITING = `adjustments a WHERE run = $1 AND status = 'awaiting-approval' AND ${STATUS} = 'awaiting-approval'`;

const SUMS = 'currency, sum(greatest(amount, 0)) AS billed, sum(greatest(-amount, 0)) AS returned';

interface Sums {
  currency: string;
  billed: string;
  returned: string;
}

function totalOf(sums: Sums): RunSummary['totals'][number] {
  const currency = Currency.of(sums.currency);
  const billed = currency.parse(sums.billed);
  const returned = currency.parse(sums.returned);
  return {
    currency: currency.code,
    billed: currency.format(billed),
    returned: currency.format(returned),
    net: currency.format(billed - returned),
  };
}

export async function summaryOf(sql: Sql, run: Run): Promise<RunSummary> {
  const { id, valuation, actor, contracts } = run;
  // Read first: once no work is left, the figures below are final.
  const { running, jobs } = await progressOf(sql, run);
  const counts = await sql.first<Pick<RunSummary, 'adjustments' | 'corrections' | 'instalments'>>(
    `SELECT count(*) FILTER (WHERE number <> $2) AS adjustments, count(*) FILTER (WHERE number <> $2 AND revision > 1) AS corrections,
            count(*) FILTER (WHERE number = $2) AS instalments FROM adjustments WHERE run = $1`,
    [id, INSTALMENT],
  );
  const sums = await sql.rows<Sums & { invoices: number; creditNotes: number }>(
    `SELECT ${SUMS}, count(*) FILTER (WHERE amount > 0) AS invoices, count(*) FILTER (WHERE amount < 0) AS "creditNotes"
     FROM invoices WHERE run = $1 GROUP BY currency ORDER BY currency`,
    [id],
  );
  const awaiting = await sql.rows<Sums & { count: number }>(
    `SELECT ${SUMS}, count(*) FROM ${AWAITING} GROUP BY currency ORDER BY currency`,
    [id],
  );
  const obstacles = await sql.rows<Obstacle>(
    `SELECT contract, needs, period, message FROM run_obstacles WHERE run = $1 UNION ALL
     SELECT json_array_elements_text(payload -> 'contracts'), 'repair', NULL, error FROM work WHERE run = $1 AND failed ORDER BY 1`,
    [id],
  );
  const failed = obstacles.filter(({ needs }) => needs === 'repair');
  const ending = failed.length > 0 ? 'failed' : 'done';
  return {
    id,
    valuation,
    actor,
    startedAt: run.startedAt.toISOString(),
    dryRun: false,
    status: running ? 'running' : ending,
    jobs,
    contracts,
    ...counts!,
    invoices: sums.reduce((count, { invoices }) => count + invoices, 0),
    creditNotes: sums.reduce((count, { creditNotes }) => count + creditNotes, 0),
    totals: sums.map(totalOf),
    awaitingApproval: { count: awaiting.reduce((all, { count }) => all + count, 0), totals: awaiting.map(totalOf) },
    waiting: obstacles.filter(({ needs }) => needs !== 'repair'),
    failed,
  };
}

async function readRun(sql: Sql, id: string): Promise<Run> {
  const run = z.uuid().safeParse(id).success ? await sql.orm.findOneBy(Run, { id }) : null;
  if (!run) throw new Refusal('not-found', 'There is no such run. List them with retro runs.');
  return run;
}

export class ShowRun extends Ask<{ id: string }, RunSummary> {}

@QueryHandler(ShowRun)
export class ShowRunHandler implements IQueryHandler<ShowRun> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowRun): Promise<RunSummary> {
    return this.store.database.session(async (sql) => summaryOf(sql, await readRun(sql, input.id)));
  }
}

export class ShowProgress extends Ask<{ id: string }, Awaited<ReturnType<typeof progressOf>>> {}

@QueryHandler(ShowProgress)
export class ShowProgressHandler implements IQueryHandler<ShowProgress> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowProgress): ReturnType<typeof progressOf> {
    return this.store.database.session(async (sql) => progressOf(sql, await readRun(sql, input.id)));
  }
}

/** The latest runs, newest first. */
export class ListRuns extends Ask<{ limit: number }, RunSummary[]> {}

@QueryHandler(ListRuns)
export class ListRunsHandler implements IQueryHandler<ListRuns> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListRuns): Promise<RunSummary[]> {
    return this.store.database.session(async (sql) => {
      const summaries: RunSummary[] = [];
      for (const run of await sql.orm.find(Run, { order: { startedAt: 'DESC' }, take: input.limit }))
        summaries.push(await summaryOf(sql, run));
      return summaries;
    });
  }
}

/** Waits until no work of a run is owed. Some process must have workers. */
export async function finishRun(
  ledger: Buses,
  id: string,
  onProgress?: (jobs: RunSummary['jobs']) => void,
): Promise<RunSummary> {
  for (let wait = 10; ; wait = Math.min(2 * wait, 100)) {
    const { running, jobs } = await ledger.ask(new ShowProgress({ id }));
    onProgress?.(jobs);
    if (!running) return ledger.ask(new ShowRun({ id }));
    await sleep(wait);
  }
}

const LATEST = 20;

function listOrShow(terminal: Terminal): Promise<void> {
  const id = terminal.take('id');
  return terminal.withLedger(async (ledger) => {
    if (id === undefined) terminal.print(await ledger.ask(new ListRuns({ limit: LATEST })), printRuns);
    else terminal.print(await ledger.ask(new ShowRun({ id })), printRun);
  });
}

export const runQueries = [
  query({
    name: 'listRuns',
    summary: 'The latest runs, newest first',
    route: 'GET /v1/runs',
    input: strict({ limit: z.coerce.number().int().min(1).max(100).default(LATEST) }),
    result: pageSchema(runSchema),
    request: (input) => new ListRuns(input),
    cli: {
      usage: 'runs [id]',
      section: 'Look up',
      summary: 'List the latest runs, or show one',
      omit: ['limit'],
      run: listOrShow,
    },
  }),
  query({
    name: 'showRun',
    summary: "A run's progress and result",
    route: 'GET /v1/runs/:id',
    params: { id: z.string() },
    result: runSchema,
    request: (input) => new ShowRun(input),
  }),
];
