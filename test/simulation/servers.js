import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import pg from 'pg';
import { EmbeddedServer } from '../../dist/libs/platform/database/embedded/embedded-server.js';
import { freePort } from '../support/free-port.js';
import { startRelay } from '../support/relay.js';
import { SHIFTED_CLOCK } from '../support/shifted-clocks.js';
import { startMailServer } from '../support/smtp-server.js';

const ZONES = ['Pacific/Kiritimati', 'Pacific/Pago_Pago', 'UTC'];

export async function retrying(work, seconds = 90) {
  for (const deadline = Date.now() + 1000 * seconds; ; await sleep(25)) {
    try {
      return await work();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** A PostgreSQL with a relay, a mail server, a Redis if there is one to start, and the product's processes. All are the simulation's own. */
export class Servers {
  workers = [];
  /** What processes said that ended without being told to. */
  crashes = [];
  started = 0;

  static async start(folder, withRedis) {
    const servers = Object.assign(new Servers(), { folder, postgres: await EmbeddedServer.join(folder) });
    servers.url = servers.postgres.url;
    servers.pool = new pg.Pool({ connectionString: servers.url, max: 3 })
      .on('error', () => undefined)
      .on('connect', (client) => client.on('error', () => undefined));
    servers.relay = await startRelay(servers.url);
    servers.mail = await startMailServer();
    await servers.sql(SHIFTED_CLOCK);
    if (withRedis && !spawnSync('redis-server', ['--version']).error) {
      servers.redisPort = await freePort();
      servers.redisUrl = `redis://127.0.0.1:${servers.redisPort}`;
      await servers.startRedis();
    }
    return servers;
  }

  async sql(text, parameters) {
    return (await retrying(() => this.pool.query(text, parameters))).rows;
  }

  /** Each process has a name in the database, and one of three time zones. */
  retro(args, { DATABASE_URL: url = this.url, ...more } = {}) {
    const name = `simulated-${++this.started}`;
    const env = {
      ...process.env,
      DATABASE_URL: `${url}&application_name=${name}`,
      REDIS_URL: this.redisUrl ?? '',
      TZ: ZONES[this.started % 3],
      RETRO_LOG: 'info',
      SMTP_URL: this.mail.url,
      ...more,
    };
    const child = spawn(process.execPath, ['dist/bin/retro.cjs', ...args], {
      env,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const started = { name, child, said: '', ended: once(child, 'close') };
    child.stderr.on('data', (text) => (started.said = (started.said + text).slice(-3000)));
    child.stderr.once('data', () => (started.spoke = true));
    return started;
  }

  /** Keeps two workers going. One that cannot start while a server is down may end, and is started again. */
  keepWorkers() {
    for (const { child, killed, said } of this.workers) {
      if (child.exitCode !== null && !killed && /"msg"/.test(said) && /Waiting for jobs|Job done/.test(said))
        this.crashes.push(said);
    }
    this.workers = this.workers.filter(({ child, killed }) => child.exitCode === null && !killed);
    while (this.workers.length < 2) this.workers.push(this.retro(['worker']));
  }

  /** Waits until one of these, or of any, has written in a transaction that is still open. Gives its name. */
  async midWrite(names, ended) {
    const query =
      'SELECT application_name AS name FROM pg_stat_activity WHERE backend_xid IS NOT NULL AND ($1::text[] IS NULL OR application_name = ANY($1))';
    while (!ended()) {
      const [found] = await this.sql(query, [names]);
      if (found) return found.name;
    }
    return undefined;
  }

  get postmaster() {
    return Number(readFileSync(join(this.folder, 'postgres/data/postmaster.pid'), 'utf8').split('\n')[0]);
  }

  /** For a while, the kernel refuses every write of PostgreSQL's to a file, as it would on a full disk. */
  async refuseWrites(milliseconds) {
    const { postmaster } = this;
    const { uid, gid } = statSync(join(this.folder, 'postgres/data'));
    const limit = (size) => {
      const children = spawnSync('pgrep', ['-P', String(postmaster)], { encoding: 'utf8' }).stdout.match(/\d+/g) ?? [];
      const script = `for pid; do prlimit --pid $pid --fsize=${size}:; done`;
      spawnSync('sh', ['-c', script, 'sh', String(postmaster), ...children], { uid, gid });
    };
    limit(0);
    await sleep(milliseconds);
    // The second time is for any process that was started during the first.
    limit('unlimited');
    limit('unlimited');
    await this.sql('CHECKPOINT');
  }

  /** The share that this process holds starts it again. */
  async restartPostgres(signal) {
    const before = this.postmaster;
    process.kill(before, signal);
    await retrying(async () => {
      if (this.postmaster === before) throw new Error('PostgreSQL did not start again.');
      await this.pool.query('SELECT 1');
    });
  }

  async startRedis() {
    this.redis = spawn(
      'redis-server',
      ['--bind', '127.0.0.1', '--port', String(this.redisPort), '--save', '', '--dir', this.folder],
      { stdio: 'ignore' },
    );
    await retrying(() => this.tellRedis('ping'));
  }

  async tellRedis(command) {
    const client = new Redis(this.redisUrl, { lazyConnect: true, retryStrategy: null }).on('error', () => undefined);
    await client
      .connect()
      .then(() => client.call(command))
      .finally(() => client.disconnect());
  }

  async stopRedis() {
    this.redis.kill('SIGKILL');
    await once(this.redis, 'close');
  }

  async stop() {
    for (const { child } of this.workers) child.kill('SIGKILL');
    await Promise.all(this.workers.map(({ ended }) => ended));
    if (this.redis) await this.stopRedis();
    this.relay.close();
    await this.mail.close();
    await this.pool.end();
    await this.postgres.leave();
  }
}
