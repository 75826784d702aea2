import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { write } from '#platform/operations';
import { plural } from '#core';
import { EventStore } from './event-store.js';
import { replay } from './replay.js';
import { Write } from './requests.js';

export const replayedSchema = z.object({ events: z.number(), head: z.string() });
export type Replayed = z.output<typeof replayedSchema>;

export class RebuildReadModels extends Write<object, Replayed> {}

@CommandHandler(RebuildReadModels)
export class RebuildReadModelsHandler implements ICommandHandler<RebuildReadModels> {
  constructor(private readonly store: EventStore) {}

  execute({ author }: RebuildReadModels): Promise<Replayed> {
    const { catalog } = this.store;
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      // Not TRUNCATE, so that readers keep the old rows until the new ones are committed.
      for (const table of catalog.tables) await tx.sql.run(`DELETE FROM ${table}`);
      const { position, hash } = await replay(tx.sql, catalog);
      await tx.sql.run('DELETE FROM kept_tables');
      return { events: position, head: hash };
    });
  }
}

export const rebuildOperations = [
  write({
    name: 'rebuild',
    summary: 'Rebuild every read model from the log',
    route: 'POST /v1/rebuild',
    role: 'administrator',
    result: replayedSchema,
    request: (input, author) => new RebuildReadModels(input, author),
    cli: {
      usage: 'rebuild',
      section: 'Operate',
      print: ({ events }) => [`Rebuilt the read models from ${plural(events, 'event')}.`],
    },
    console: {
      on: 'jobs',
      label: 'Rebuild the read models',
      about: 'Works every list out again from the log. No figure changes, and writes wait until it is done.',
    },
  }),
];
