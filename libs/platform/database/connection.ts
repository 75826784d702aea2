import pg from 'pg';
import { messageOf, Refusal } from '#core';

const USUAL_SILENCE_SECONDS = 30;

/** How long the other end of a connection may say nothing before it counts as lost. */
export function silenceSeconds(): number {
  const seconds = Number(process.env.RETRO_SILENCE_SECONDS || USUAL_SILENCE_SECONDS);
  if (Number.isInteger(seconds) && seconds >= 2 && seconds <= 3600) return seconds;
  throw new Refusal('invalid-input', 'RETRO_SILENCE_SECONDS: Give a whole number from 2 to 3600, or unset it.');
}

/** A connection that is lent out and then lost would end the process. Its query fails anyway, which says enough. */
export function outliveErrors(client: pg.ClientBase): void {
  client.on('error', () => undefined);
}

/** Splits a URL's `options` as PostgreSQL does. What is not a setting, such as a provider's own mark, is in `rest`. */
function readOptions(options: string): { settings: [string, string][]; rest: string[] } {
  const settings: [string, string][] = [];
  const rest: string[] = [];
  for (const [whole, name, value] of options.matchAll(/(?:-c\s*|--)([\w.-]+)=((?:\\.|\S)*)|(?:\\.|\S)+/g)) {
    if (name === undefined) rest.push(whole);
    else settings.push([name.replaceAll('-', '_'), value!.replace(/\\(.)/g, '$1')]);
  }
  return { settings, rest };
}

/**
 * How to reach a server. Settings are made by SQL once a connection is open, the user's first and then ours. As start-up
 * options, one set would replace the other, and a pooler would refuse both.
 */
export class Connector {
  readonly config: pg.ClientConfig;
  private readonly theirs: [string, string][];
  private isChecked = false;

  constructor(url: string) {
    // Not by URL, which refuses some forms that PostgreSQL takes, such as one without a host.
    const [address, query = ''] = url.split(/\?(.*)/s) as [string, string?];
    const parameters = new URLSearchParams(query);
    const { settings, rest } = readOptions(parameters.get('options') ?? '');
    if (rest.length > 0) parameters.set('options', rest.join(' '));
    else parameters.delete('options');
    this.theirs = settings;
    this.config = {
      connectionString: parameters.size > 0 ? `${address}?${parameters.toString()}` : address,
      application_name: 'retroledger',
      connectionTimeoutMillis: 2000 * silenceSeconds(),
      keepAlive: true,
    };
  }

  /** Gives the id of the server's process, which behind a pooler is not the one that the client was told. */
  async prepare(client: pg.ClientBase, ours: Record<string, string>): Promise<number> {
    outliveErrors(client);
    if (!this.isChecked) await this.refuseSharedSessions(client);
    this.isChecked = true;
    const settings = [...this.theirs, ...Object.entries(ours)];
    const calls = settings.map((_, i) => `set_config($${2 * i + 1}, $${2 * i + 2}, false)`);
    const { rows } = await this.ask<{ pid: number }>(
      client,
      `SELECT ${calls.join(', ')}, pg_backend_pid() AS pid`,
      settings.flat(),
    );
    return rows[0]!.pid;
  }

  /** A connection of its own, for one short task. */
  async aside<T>(task: (client: pg.Client) => Promise<T>): Promise<T> {
    const patience = 1000 * silenceSeconds();
    const client = new pg.Client({ ...this.config, connectionTimeoutMillis: patience, query_timeout: patience });
    outliveErrors(client);
    try {
      await client.connect();
      return await task(client);
    } finally {
      void client.end();
    }
  }

  private ask<Row extends object>(
    client: pg.ClientBase,
    text: string,
    values: string[] = [],
  ): Promise<pg.QueryResult<Row>> {
    return client.query<Row>({ text, values, query_timeout: 1000 * silenceSeconds() } as pg.QueryConfig);
  }

  /** Settings, locks and notifications belong to a session, so a pooler must give each client one of its own. */
  private async refuseSharedSessions(client: pg.ClientBase): Promise<void> {
    const pidOf = async (each: pg.ClientBase): Promise<number> =>
      (await this.ask<{ pid: number }>(each, 'SELECT pg_backend_pid() AS pid')).rows[0]!.pid;
    const first = await pidOf(client);
    if (first === (client as unknown as { processID: number }).processID) return;
    const isShared = await this.aside(async (other) => {
      if ((await pidOf(other)) === first) return true;
      await other.query('BEGIN');
      const hasMoved = (await pidOf(other)) === first || (await pidOf(client)) !== first;
      await other.query('ROLLBACK');
      return hasMoved;
    });
    if (isShared)
      throw new Error(
        'It is behind a pooler in transaction mode, which cannot hold locks or notifications. Set pool_mode = session for this database, or connect to PostgreSQL directly',
      );
  }
}

/** Trying again cannot help: something is missing, forbidden or not supported. */
export function isPermanent(error: unknown): boolean {
  return error instanceof pg.DatabaseError && /^(?:0A|28|3D|3F|42)/.test(error.code ?? '');
}

export function explainRights(cause: unknown): never {
  if ((cause as { code?: string }).code !== '42501') throw cause;
  const cure =
    'Make the role the owner of the database, or grant it CREATE and TEMPORARY there and CREATE on its schema.';
  throw new Error(`PostgreSQL says: ${messageOf(cause)}. ${cure}`, { cause });
}
