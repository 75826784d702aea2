import type { MigrationInterface, QueryRunner } from 'typeorm';

export class AddFacts1798000000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    // A value is null where the fact was withdrawn.
    await runner.query(`CREATE TABLE facts (
      contract text COLLATE "C" NOT NULL, name text COLLATE "C" NOT NULL, date date NOT NULL, position bigint NOT NULL,
      value text, PRIMARY KEY (contract, name, date, position))`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP TABLE facts');
  }
}
