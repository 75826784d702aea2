import { CommandHandler, type ICommandHandler, type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, flagSchema, messageOf, plural, Refusal } from '#core';
import { linesOf, type Source } from '#platform/tables';
import { query, type Terminal, write } from '#platform/operations';
import { ATTACHMENT, storeAttachments } from './attachments.js';
import { accessSchema, isWhole, readAccess, restoreAccess } from './backup-access.js';
import { EVENT_COLUMNS, parsed, sha256, type StoredEvent } from './event.js';
import { EventStore } from './event-store.js';
import type { Replayed } from './rebuild-read-models.js';
import { BrokenChain, ChainCheck } from './replay.js';
import { Ask, Write } from './requests.js';
import { headOf, rowOf, type Transaction } from './transaction.js';
import { asKnown } from './known-at.js';

const FORMAT = 'retroledger-events';
const VERSION = 1;
const BYTES_IN_BATCH = 16_000_000;
const MAX_LINE = 500_000_000;

// The first line gives the last event's hash, so that a file which is cut short can be told from a whole one.
const headerSchema = z.object({
  format: z.literal(FORMAT),
  version: z.number(),
  events: z.number(),
  head: z.string(),
  access: accessSchema.optional(),
});

const text = z.string().refine((value) => !value.includes('\0'));
const eventSchema = z.strictObject({
  position: z.number(),
  stream: text,
  type: text,
  version: z.int32(),
  actor: text,
  reason: text.nullable(),
  effective: daySchema,
  recordedAt: z.iso.datetime({ precision: 3 }),
  hash: text,
  data: text,
  attachment: text.nullable(),
});

/** The whole log as JSON Lines, exactly as it is stored. */
export class ExportEvents extends Ask<{ knownAt?: string; withAccess?: boolean }, AsyncIterable<string>> {}

@QueryHandler(ExportEvents)
export class ExportEventsHandler implements IQueryHandler<ExportEvents> {
  constructor(private readonly store: EventStore) {}

  async execute({ input }: ExportEvents): Promise<AsyncIterable<string>> {
    const { database, catalog } = this.store;
    // In one snapshot, so that the users are those that the log tells of.
    const { access, ...last } = input.withAccess
      ? await database.transaction(
          async (sql) => ({ ...(await headOf(sql)), access: await readAccess(sql, catalog.secrets) }),
          'snapshot',
        )
      : { ...(await this.store.read(input.knownAt, ({ sql, position }) => headOf(sql, position))), access: undefined };
    const query = `SELECT ${EVENT_COLUMNS}, ${ATTACHMENT} AS attachment FROM events e WHERE position > $1 AND position <= (
      SELECT max(position) FROM (
        SELECT position, sum(coalesce(octet_length(${ATTACHMENT}), 0)) OVER (ORDER BY position ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS before
        FROM events e WHERE position > $1 AND position <= least($1 + 2000, $2::bigint)) sized
      WHERE coalesce(before, 0) < ${BYTES_IN_BATCH}) ORDER BY position`;
    return (async function* () {
      yield `${JSON.stringify({ format: FORMAT, version: VERSION, events: last.position, head: last.hash, access })}\n`;
      for (let after = 0; after < last.position;) {
        const events = await database.session((sql) => sql.rows<StoredEvent>(query, [after, last.position]));
        if (events.length === 0) throw new BrokenChain(`Event ${after + 1} is missing.`);
        yield events.map((event) => `${JSON.stringify(event)}\n`).join('');
        after = events.at(-1)!.position;
      }
    })();
  }
}

interface Restored extends Replayed {
  /** How many rows came back to each table of secrets, if the backup had them. */
  access?: Record<string, number>;
}

export class RestoreEvents extends Write<{ source: Source }, Restored> {}

@CommandHandler(RestoreEvents)
export class RestoreEventsHandler implements ICommandHandler<RestoreEvents> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { source }, author }: RestoreEvents): Promise<Restored> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      if ((await headOf(tx.sql)).position > 0) {
        throw new Refusal(
          'not-empty',
          'This ledger already has events. Restore into an empty one, with another --data or DATABASE_URL.',
        );
      }
      const refuse = (message: string, row?: number): Refusal =>
        new Refusal('invalid-backup', 'Nothing was restored.', [{ file: source.name, row, message }]);
      const chain = new ChainCheck();
      let header: z.output<typeof headerSchema> | undefined;
      let batch: StoredEvent[] = [];
      let bytes = 0;
      for await (const { row, line } of linesOf(source, MAX_LINE)) {
        if (!header) {
          header = headerSchema.safeParse(jsonOf(line)).data;
          if (!header) throw refuse('It is not a file that retro export events wrote.', row);
          if (header.version > VERSION) throw refuse(`It is in format ${header.version}. Upgrade Retroledger.`, row);
          if (header.access && !isWhole(header.access))
            throw refuse('Its users, tokens or endpoints are damaged. Use another copy.', row);
          continue;
        }
        const event = eventSchema.safeParse(jsonOf(line)).data;
        if (!event) throw refuse('The line is not an event: the file is damaged. Use another copy.', row);
        try {
          chain.pass(event, event.attachment === null ? null : sha256(event.attachment));
          this.store.catalog.typeOf(event);
        } catch (error) {
          throw refuse(messageOf(error) + (error instanceof BrokenChain ? ' Use another copy.' : ''), row);
        }
        batch.push(event);
        bytes += line.length;
        if (batch.length < 2000 && bytes < BYTES_IN_BATCH) continue;
        await this.keep(tx, batch);
        batch = [];
        bytes = 0;
      }
      const { position, hash } = chain.head;
      if (hash !== header?.head)
        throw refuse(`It ends at event ${position} of ${header?.events ?? 'none'}: it is cut short. Use another copy.`);
      await this.keep(tx, batch);
      const access = header.access && (await restoreAccess(tx.sql, this.store.catalog.secrets, header.access));
      return { events: position, head: hash, access };
    });
  }

  private async keep({ sql }: Transaction, events: StoredEvent[]): Promise<void> {
    const ids = await storeAttachments(
      sql,
      events.map(({ attachment }) => attachment),
    );
    await sql.insert(
      'events',
      events.map((event, i) => rowOf(event, event.data, ids[i])),
    );
    await this.store.catalog.project(events.map(parsed), sql);
  }
}

function jsonOf(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}

const backupInput = asKnown
  .extend({
    withAccess: flagSchema
      .optional()
      .describe('Also the users, tokens and webhook endpoints. The file then holds secrets'),
  })
  .refine(
    ({ knownAt, withAccess }) => !withAccess || knownAt === undefined,
    'Access has no past. Leave out --known-at or --with-access.',
  );

async function writeBackup(terminal: Terminal): Promise<void> {
  const file = terminal.take('output');
  if (terminal.json && !file)
    throw new Refusal('invalid-input', 'The log is written as JSON Lines. Leave --json out, or give --output.');
  const request = new ExportEvents(terminal.input(backupInput));
  await terminal.withLedger(async (ledger) => terminal.deliver(await ledger.ask(request), file, 0o600));
  if (terminal.json) terminal.print({ files: [file] }, () => []);
}

export const backupOperations = [
  // Its route streams a file, and is the API's own.
  query({
    name: 'exportEvents',
    summary: 'The whole log, which is the backup',
    role: 'administrator',
    input: backupInput,
    request: (input) => new ExportEvents(input),
    cli: {
      usage: 'export events',
      examples: ['-o ledger.jsonl', '--with-access -o ledger.jsonl'],
      flags: { output: { short: 'o', value: 'file', help: 'Write to a file' } },
      run: writeBackup,
    },
  }),
  // It has no route, as an empty ledger has nobody who could sign in.
  write({
    name: 'restore',
    summary: 'Fill an empty ledger from exported events',
    role: 'administrator',
    input: z.object({ source: z.custom<Source>() }),
    request: (input, author) => new RestoreEvents(input, author),
    cli: {
      usage: 'restore <file>',
      section: 'Operate',
      examples: ['ledger.jsonl --data new-folder'],
      omit: ['source'],
      read: (terminal) => ({ source: terminal.files('file')[0] }),
      print: ({ events, head, access }) => [
        `Restored ${plural(events, 'event')}. Head hash: ${head}`,
        ...(access ? ['Its users, tokens and webhook endpoints work here too.'] : []),
      ],
    },
  }),
];
