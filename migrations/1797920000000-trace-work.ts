import type { MigrationInterface, QueryRunner } from 'typeorm';

export class TraceWork1797920000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      "ALTER TABLE work ADD request text; CREATE INDEX adjustments_awaiting ON adjustments (contract, position) WHERE status = 'awaiting-approval'",
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE work DROP request; DROP INDEX adjustments_awaiting');
  }
}
