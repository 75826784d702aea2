import type { Queue, Worker } from 'bullmq';
import { messageOf } from '#core';
import { outliveErrors } from '#platform/database';

/** BullMQ on one of its two backends. Its jobs carry nothing: they only wake a worker. */
export interface Backend {
  queue(name: string): Queue;
  worker(name: string, concurrency: number, wake: () => Promise<void>): Worker;
  close(): void;
}

/** BullMQ is loaded here, so that commands without jobs start faster. */
export async function openBackend(databaseUrl: string, redisUrl: string | undefined, ledger: string): Promise<Backend> {
  const { Queue, Worker, createPostgresBackend } = await import('bullmq');
  const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
  if (redisUrl === undefined) {
    const connection = { connectionString: databaseUrl, migrate: true, max: 2, onConnect: outliveErrors };
    return {
      queue: (name) => new Queue(name, { connection, defaultJobOptions }, createPostgresBackend) as unknown as Queue,
      worker: (name, concurrency, wake) =>
        new Worker(name, wake, { connection, concurrency }, createPostgresBackend) as unknown as Worker,
      close: () => undefined,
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
    worker: (name, concurrency, wake) => new Worker(name, wake, { connection, prefix, concurrency }),
    close: () => connection.disconnect(),
  };
}
