import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddPricings1797900000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(
      'CREATE TABLE pricings (id uuid PRIMARY KEY, asked_at timestamptz NOT NULL DEFAULT now(), outcome json)',
    );
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE pricings');
  }
}
