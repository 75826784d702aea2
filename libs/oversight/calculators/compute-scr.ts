import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { Ask } from '#platform/event-store';
import type { ScrRequest } from '#rules/forecast';
import type { Scr } from '#rules/solvency';
import { Threads } from '#platform/jobs';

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
