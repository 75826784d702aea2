import type { MigrationInterface, QueryRunner } from 'typeorm';

// Attachments that are already in the events' own rows stay there, as no event is ever rewritten.
export class StoreAttachmentsApart1798500000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE attachments (id bigint PRIMARY KEY, content text NOT NULL) WITH (toast_tuple_target = 8160);
      CREATE SEQUENCE attachment_ids OWNED BY attachments.id;
      ALTER TABLE attachments ALTER content SET STORAGE EXTERNAL;
      CREATE TRIGGER attachments_are_final BEFORE UPDATE OR DELETE OR TRUNCATE ON attachments EXECUTE FUNCTION refuse_change();
      ALTER TABLE attachments ENABLE ALWAYS TRIGGER attachments_are_final;
      ALTER TABLE events ADD attachment_id bigint`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE events DISABLE TRIGGER events_are_final;
      UPDATE events SET attachment = content FROM attachments WHERE id = attachment_id;
      ALTER TABLE events ENABLE ALWAYS TRIGGER events_are_final, DROP attachment_id;
      DROP TABLE attachments`);
  }
}
