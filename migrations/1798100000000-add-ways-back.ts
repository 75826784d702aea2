import type { MigrationInterface, QueryRunner } from 'typeorm';

const NAME = 'text COLLATE "C" NOT NULL';

export class AddWaysBack1798100000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE valuations ADD withdrawn boolean NOT NULL DEFAULT false;
      CREATE INDEX ON valuations (contract) WHERE withdrawn;

      -- A document is cancelled once, and replaced once. That leaves one that stands for each adjustment and payer.
      ALTER TABLE invoices ADD cancels integer, ADD replaces integer, ADD prefix text,
        DROP CONSTRAINT invoices_adjustment_payer_key;
      CREATE UNIQUE INDEX invoices_once ON invoices (adjustment, payer, coalesce(replaces, -cancels, 0));
      CREATE UNIQUE INDEX ON invoices (cancels) WHERE cancels IS NOT NULL;
      CREATE UNIQUE INDEX ON invoices (replaces) WHERE replaces IS NOT NULL;

      -- Their numbers here are negative, so that cash is allocated to them as to our own documents.
      CREATE TABLE old_documents (
        number integer PRIMARY KEY, position bigint NOT NULL, old_number ${NAME}, contract text COLLATE "C",
        payer ${NAME}, currency text NOT NULL, amount numeric NOT NULL, issued date NOT NULL, due date NOT NULL,
        cancels integer UNIQUE
      );
      CREATE INDEX ON old_documents (old_number);
      CREATE INDEX ON old_documents (payer);
      CREATE INDEX ON allocations (settlement);`);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('The log may hold events that need these tables. Restore a backup instead.'));
  }
}
