import { randomBytes } from 'node:crypto';
import pg from 'pg';

export async function query(url, text, parameters = []) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return (await client.query(text, parameters)).rows;
  } finally {
    await client.end();
  }
}

/** A database of the test's own: empty, or a copy of a template. */
export async function createDatabase(template = 'template0') {
  const server = process.env.TEST_DATABASE_URL;
  const name = `retro_test_${randomBytes(6).toString('hex')}`;
  await query(server, `CREATE DATABASE ${name} TEMPLATE ${template} ENCODING 'UTF8' STRATEGY FILE_COPY`);
  const url = new URL(server);
  url.pathname = name;
  return { url: url.href, drop: () => query(server, `DROP DATABASE ${name} WITH (FORCE)`) };
}
