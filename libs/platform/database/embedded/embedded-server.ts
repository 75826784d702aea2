import { closeSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { messageOf } from '#core';
import { LOCKS } from '../locks.js';
import { type DataFolder, openDataFolder, USER } from './data-folder.js';
import { inUseElsewhere, isElsewhere, lockFolder } from './folder-lock.js';
import { findPostmaster, startPostmaster, stopPostmaster } from './postmaster.js';

const PATIENCE_MS = 120_000;
const CLAIM_MS = 1000;
const MAX_STARTS = 12;
const WRONG_PASSWORD = '28P01';

/**
 * A share in the server of a data folder. Each process holds a shared lock in it, and the last to leave stops it.
 * A killed process loses its lock with its connection, so it leaves nothing to clean up.
 */
export class EmbeddedServer {
  url = '';
  private presence?: pg.Client;
  private leaving = false;

  private constructor(private readonly folder: DataFolder) {}

  static async join(path: string): Promise<EmbeddedServer> {
    const server = new EmbeddedServer(await openDataFolder(path));
    await server.enter();
    return server;
  }

  async leave(): Promise<void> {
    this.leaving = true;
    const { presence, folder } = this;
    if (!presence) return;
    try {
      await presence.query('SELECT pg_advisory_unlock_all()');
      const { rows } = await presence.query<{ last: boolean }>('SELECT pg_try_advisory_lock($1) AS last', [
        LOCKS.presence,
      ]);
      if (!rows[0]!.last) return;
      const running = findPostmaster(folder);
      if (!running) return;
      stopPostmaster(folder, running);
      // Waited for, so that the folder can be copied or removed as soon as the command ends.
      const deadline = Date.now() + PATIENCE_MS;
      while (findPostmaster(folder)?.pid === running.pid && Date.now() < deadline) await sleep(10);
    } catch {
      // The server has gone already.
    } finally {
      await presence.end();
    }
  }

  private async enter(): Promise<void> {
    const { folder } = this;
    let starts = 0;
    let ended = (): boolean => true;
    let trouble = 'It did not become ready';
    for (const began = Date.now(); Date.now() < began + PATIENCE_MS && !this.leaving; await sleep(10)) {
      const isForeign = isElsewhere(folder);
      const running = isForeign ? undefined : findPostmaster(folder);
      if (running?.ready) {
        try {
          return await this.connect(running.port);
        } catch (error) {
          trouble = messageOf(error);
          if ((error as pg.DatabaseError).code === WRONG_PASSWORD) break;
        }
      } else if (!running && ended()) {
        if (starts === MAX_STARTS) break;
        const lock = lockFolder(folder);
        if (lock === undefined) {
          // Another process here may have just taken the lock, and not yet have said so.
          if (isForeign && Date.now() > began + CLAIM_MS && isElsewhere(folder)) throw inUseElsewhere(folder);
          trouble = 'Another process holds the lock on its folder';
          continue;
        }
        try {
          await sleep(100 * starts++);
          ended = await startPostmaster(folder, lock);
        } finally {
          closeSync(lock);
        }
      }
    }
    const log = readFileSync(folder.log, 'utf8').trim().split('\n').slice(-4).join('\n');
    throw new Error(`The embedded database did not start. ${trouble}. The end of ${folder.log}:\n${log}`);
  }

  private async connect(port: number): Promise<void> {
    const url = `postgres://${USER}:${this.folder.password}@127.0.0.1:${port}/postgres?sslmode=disable`;
    const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 });
    client.on('error', () => {
      if (this.presence !== client || this.leaving) return;
      this.presence = undefined;
      // If this fails, the pool's own errors say so.
      this.enter().catch(() => undefined);
    });
    try {
      await client.connect();
      const query = "SELECT pg_advisory_lock_shared($1), current_setting('cluster_name') AS mark";
      const { rows } = await client.query<{ mark: string }>(query, [LOCKS.presence]);
      if (rows[0]!.mark !== this.folder.mark) throw new Error('The server that answered belongs to another folder');
    } catch (error) {
      await client.end();
      throw error;
    }
    this.url = url;
    this.presence = client;
  }
}
