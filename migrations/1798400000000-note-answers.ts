import type { MigrationInterface, QueryRunner } from 'typeorm';

export class NoteAnswers1798400000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE ledger ADD answered_through timestamptz');
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE ledger DROP answered_through');
  }
}
