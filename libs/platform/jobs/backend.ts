import type { Queue, Worker } from 'bullmq';
import pg from 'pg';
import { messageOf } from '#core';
import { type Connector, explainRights, silenceSeconds } from '#platform/database';

/** One that listens for each kind of work, and a few for their queries. */
const CONNECTIONS = 10;

/** BullMQ on one of its two backends. Its jobs carry nothing: they only wake a worker. */
export interface Backend {
  queue(name: string): Queue;
  /** It does nothing until it is run. */
  worker(name: string, concurrency: number, wake: () => Promise<void>): Worker;
  close(): void;
}

/** BullMQ is loaded here, so that commands without jobs start faster. */
export async function openBackend(
  connector: Connector,
  redisUrl: string | undefined,
  ledger: string,
): Promise<Backend> {
  const { Queue, Worker, createPostgresBackend, DEFAULT_SCHEMA, runMigrations } = await import('bullmq');
  const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
  if (redisUrl === undefined) {
    // One pool for all queues, as a pooler in session mode has few connections to give.
    const connection = new pg.Pool({
      ...connector.config,
      max: CONNECTIONS,
      query_timeout: 1000 * silenceSeconds(),
      allowExitOnIdle: true,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool awaits it, though its type does not say so.
      onConnect: (client) => connector.prepare(client, { search_path: DEFAULT_SCHEMA, DateStyle: 'ISO, MDY' }),
    }).on('error', () => undefined);
    // Each queue and each worker listens to it.
    connection.setMaxListeners(0);
    const close = (): void => void connection.end();
    try {
      const client = await connection.connect();
      await runMigrations(client, DEFAULT_SCHEMA).finally(() => client.release());
    } catch (error) {
      close();
      explainRights(error);
    }
    return {
      queue: (name) => new Queue(name, { connection, defaultJobOptions }, createPostgresBackend) as unknown as Queue,
      worker: (name, concurrency, wake) =>
        new Worker(name, wake, { connection, concurrency, autorun: false }, createPostgresBackend) as unknown as Worker,
      close,
    };
  }

  const { Redis } = await import('ioredis');
  const connection = new Redis(redisUrl, { lazyConnect: true, maxRetriesPerRequest: null });
  let trouble: unknown;
  connection.on('error', (error) => (trouble = error));
  try {
    await connection.connect();
  } catch (cause) {
    connection.disconnect();
    throw new Error(`Redis cannot be reached: ${messageOf(trouble ?? cause)}. Check REDIS_URL, or unset it.`, {
      cause,
    });
  }
  // Ledgers that share a Redis must not take each other's wake-ups.
  const prefix = `retro:${ledger}`;
  return {
    queue: (name) => new Queue(name, { connection, prefix, defaultJobOptions }),
    worker: (name, concurrency, wake) => new Worker(name, wake, { connection, prefix, concurrency, autorun: false }),
    close: () => connection.disconnect(),
  };
}
