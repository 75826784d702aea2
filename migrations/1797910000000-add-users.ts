import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddUsers1797910000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE users (
        key text PRIMARY KEY, name text NOT NULL, roles text[] NOT NULL, disabled boolean NOT NULL DEFAULT false,
        password text, subject text UNIQUE
      );
      CREATE TABLE sessions (
        hash text PRIMARY KEY, key text NOT NULL REFERENCES users, began_at timestamptz NOT NULL DEFAULT now(),
        seen_at timestamptz NOT NULL DEFAULT now()
      );
      CREATE INDEX ON sessions (key);
      CREATE TABLE invitations (hash text PRIMARY KEY, key text REFERENCES users, expires_at timestamptz NOT NULL);
      CREATE TABLE sign_in_attempts (key text PRIMARY KEY, count integer NOT NULL, last_at timestamptz NOT NULL)`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE sign_in_attempts, invitations, sessions, users');
  }
}
