import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Ask } from '#platform/event-store';
import { type ScrRequest, scrRequestSchema } from '#rules/forecast';
import { type Scr, scrSchema } from '#rules/solvency';
import { Threads } from '#platform/jobs';
import { query } from '#platform/operations';

export class ComputeScr extends Ask<ScrRequest, Scr> {}

@QueryHandler(ComputeScr)
export class ComputeScrHandler implements IQueryHandler<ComputeScr> {
  constructor(private readonly threads: Threads) {}

  execute({ input }: ComputeScr): Promise<Scr> {
    return this.threads.call('#rules/forecast', 'scr', [input], {
      seconds: 30,
      cure: 'Price the catastrophe model on its own, and give the amount.',
    });
  }
}

export const scrQueries = [
  // `retro scr` needs no ledger, and is the CLI's own.
  query({
    name: 'scr',
    summary: 'The Solvency II standard formula on stated volumes',
    route: 'POST /v1/scr',
    input: scrRequestSchema,
    result: scrSchema,
    request: (input) => new ComputeScr(input),
  }),
];
