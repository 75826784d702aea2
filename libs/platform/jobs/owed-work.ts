import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Conditions } from '#platform/database';
import { Ask, EventStore, numberAfter, type Page, pageOf, paging, Write } from '#platform/event-store';
import { Refusal, strict } from '#core';
import { columns, list, write } from '#platform/operations';

export const jobFilter = strict({ state: z.enum(['due', 'later', 'failed']).optional(), ...paging });

export const jobSchema = z.object({
  id: z.number(),
  kind: z.string(),
  state: z.enum(['due', 'later', 'failed']),
  run: z.string().nullable(),
  attempts: z.number(),
  error: z.string().nullable(),
  owedSince: z.string(),
});
export type JobView = z.output<typeof jobSchema>;

const STATE = "CASE WHEN failed THEN 'failed' WHEN not_before > now() THEN 'later' ELSE 'due' END";

export class ListJobs extends Ask<z.output<typeof jobFilter>, Page<JobView>> {}

@QueryHandler(ListJobs)
export class ListJobsHandler implements IQueryHandler<ListJobs> {
  constructor(private readonly store: EventStore) {}

  async execute({ input: filter }: ListJobs): Promise<Page<JobView>> {
    const where = new Conditions().when(filter.state, `${STATE} = ?`).when(numberAfter(filter.after), 'id > ?');
    const query = `SELECT id, kind, ${STATE} AS state, run, attempts, error, owed_since AS "owedSince" FROM work
                   WHERE ${where.text} ORDER BY id LIMIT ${where.bind(filter.limit + 1)}`;
    const rows = await this.store.database.session((sql) => sql.rows<JobView>(query, where.parameters));
    return pageOf(
      rows,
      filter.limit,
      ({ id }) => id,
      (job) => job,
    );
  }
}

export class RetryJob extends Write<{ id: number }, { id: number }> {}

@CommandHandler(RetryJob)
export class RetryJobHandler implements ICommandHandler<RetryJob> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { id }, author }: RetryJob): Promise<{ id: number }> {
    return this.store.write(author, async ({ sql }) => {
      if (await sql.run('UPDATE work SET failed = false, attempts = 0, not_before = now() WHERE id = $1', [id]))
        return { id };
      throw new Refusal('not-found', `No job ${id} is owed. List them with retro jobs.`);
    });
  }
}

export const jobOperations = [
  list({
    name: 'listJobs',
    summary: 'The work that is owed or has failed',
    route: 'GET /v1/jobs',
    input: jobFilter,
    row: jobSchema,
    request: (filter) => new ListJobs(filter),
    columns: columns<JobView>('id:count', 'kind', 'state', 'attempts:count', 'owedSince:instant', 'run?', 'error'),
    labels: { id: 'No', kind: 'Job', owedSince: 'Owed since (UTC)' },
    cli: { usage: 'jobs list', summary: 'List the work that is owed or has failed' },
  }),
  write({
    name: 'retryJob',
    summary: 'Make a failed job due again',
    route: 'POST /v1/jobs/:id/retry',
    role: 'analyst',
    params: { id: z.coerce.number().int().min(1).max(2_000_000_000) },
    result: z.object({ id: z.number() }),
    request: (input, author) => new RetryJob(input, author),
    cli: { usage: 'jobs retry <id>', print: ({ id }) => [`Job ${id} is due again. The next worker takes it.`] },
    console: { on: 'job', label: 'Retry', about: 'Makes the {kind} job {id} due again.', when: { state: 'failed' } },
  }),
];
