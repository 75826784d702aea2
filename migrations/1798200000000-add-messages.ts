import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddMessages1798200000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE messages (
        number integer PRIMARY KEY, position bigint NOT NULL, kind text NOT NULL, payer text COLLATE "C" NOT NULL,
        root integer NOT NULL, digest text NOT NULL
      );
      CREATE INDEX ON messages (payer);
      CREATE INDEX ON messages (root);
      CREATE INDEX ON messages (digest);

      CREATE TABLE message_steps (
        message integer NOT NULL, position bigint NOT NULL, status text NOT NULL, PRIMARY KEY (message, position)
      );

      CREATE TABLE message_documents (
        document integer NOT NULL, message integer NOT NULL, position bigint NOT NULL, PRIMARY KEY (document, message)
      );`);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('The log may hold events that need these tables. Restore a backup instead.'));
  }
}
