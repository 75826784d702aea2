import type { MigrationInterface, QueryRunner } from 'typeorm';

// Names compare byte by byte, so that every server lists them in the same order.
const NAME = 'text COLLATE "C" NOT NULL';

const LOG = `
  CREATE TABLE events (
    position bigint PRIMARY KEY,
    stream ${NAME},
    type ${NAME},
    version integer NOT NULL,
    actor ${NAME},
    reason text,
    effective date NOT NULL,
    recorded_at timestamptz NOT NULL,
    hash text NOT NULL,
    data text NOT NULL,
    attachment text
  ) WITH (toast_tuple_target = 8160);
  -- Compressing is several times slower than writing.
  ALTER TABLE events ALTER data SET STORAGE EXTERNAL, ALTER attachment SET STORAGE EXTERNAL;
  CREATE INDEX ON events (stream, position);
  CREATE INDEX ON events (type, position);
  CREATE INDEX ON events (actor, position);
  CREATE INDEX ON events (recorded_at, position);

  CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN RAISE EXCEPTION 'Events are never changed or removed. Record a correction instead.'; END $$;
  CREATE TRIGGER events_are_final BEFORE UPDATE OR DELETE OR TRUNCATE ON events EXECUTE FUNCTION refuse_change();
  ALTER TABLE events ENABLE ALWAYS TRIGGER events_are_final;`;

const READ_MODELS = `
  CREATE TABLE contract_versions (
    position bigint PRIMARY KEY, contract ${NAME}, kind text NOT NULL, search text NOT NULL, status text NOT NULL,
    linked boolean NOT NULL, first_period date, state json NOT NULL
  );
  CREATE INDEX ON contract_versions (contract, position);
  CREATE INDEX ON contract_versions (contract) WHERE linked;

  CREATE TABLE valuations (
    contract ${NAME}, valuation date NOT NULL, position bigint NOT NULL, claims integer NOT NULL, scope json NOT NULL,
    PRIMARY KEY (contract, valuation, position)
  );
  CREATE TABLE exclusions (
    contract ${NAME}, position bigint NOT NULL, claim text NOT NULL, policy text, reason text,
    PRIMARY KEY (contract, position)
  );
  CREATE TABLE periods (
    contract ${NAME}, number integer NOT NULL, date date NOT NULL, position bigint NOT NULL,
    PRIMARY KEY (contract, number, date)
  );

  CREATE TABLE adjustments (
    position bigint PRIMARY KEY, contract ${NAME}, number integer NOT NULL, revision integer NOT NULL,
    period date NOT NULL, next_period date, currency text NOT NULL, deposit numeric NOT NULL, total numeric NOT NULL,
    amount numeric NOT NULL, status text NOT NULL, commutation boolean NOT NULL, run uuid,
    UNIQUE (contract, number, revision)
  );
  CREATE INDEX ON adjustments (contract, position);
  CREATE INDEX ON adjustments (run);
  CREATE TABLE adjustment_steps (
    adjustment bigint NOT NULL, position bigint NOT NULL, status text NOT NULL, PRIMARY KEY (adjustment, position)
  );

  CREATE TABLE invoices (
    number integer PRIMARY KEY, position bigint NOT NULL, contract ${NAME}, adjustment bigint NOT NULL, payer ${NAME},
    currency text NOT NULL, amount numeric NOT NULL CHECK (amount <> 0), issued date NOT NULL, due date NOT NULL, run uuid,
    -- This is what makes an invoice happen once.
    UNIQUE (adjustment, payer)
  );
  CREATE INDEX ON invoices (contract, number);
  CREATE INDEX ON invoices (payer, number);
  CREATE INDEX ON invoices (run);

  CREATE TABLE settlements (
    number integer PRIMARY KEY, position bigint NOT NULL, type text NOT NULL, payer ${NAME}, currency text NOT NULL,
    amount numeric NOT NULL, date date NOT NULL, reference text COLLATE "C", reverses integer UNIQUE
  );
  CREATE INDEX ON settlements (payer, number);
  CREATE INDEX ON settlements (reference);
  CREATE TABLE allocations (
    settlement integer NOT NULL, position bigint NOT NULL, payer ${NAME}, currency text NOT NULL, document integer,
    amount numeric NOT NULL, date date NOT NULL
  );
  CREATE INDEX ON allocations (document);
  CREATE INDEX ON allocations (payer);
  CREATE TABLE disputes (document integer NOT NULL, position bigint NOT NULL, reason text, PRIMARY KEY (document, position));`;

const OPERATIONS = `
  CREATE TABLE ledger (id uuid PRIMARY KEY);
  INSERT INTO ledger VALUES (gen_random_uuid());

  CREATE TABLE idempotency (
    actor text NOT NULL, key text NOT NULL, fingerprint text NOT NULL, result text,
    created_at timestamptz NOT NULL DEFAULT now(), PRIMARY KEY (actor, key)
  );
  CREATE TABLE work (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, kind text NOT NULL, run uuid, actor text NOT NULL,
    payload json NOT NULL, attempts integer NOT NULL DEFAULT 0, failed boolean NOT NULL DEFAULT false, error text,
    not_before timestamptz NOT NULL DEFAULT now(), owed_since timestamptz NOT NULL DEFAULT now()
  );
  CREATE INDEX ON work (kind, id) WHERE NOT failed;
  CREATE INDEX ON work (run);

  CREATE TABLE runs (
    id uuid PRIMARY KEY, valuation text NOT NULL, actor text NOT NULL, contracts integer NOT NULL,
    batches integer NOT NULL, started_at timestamptz NOT NULL
  );
  CREATE TABLE run_obstacles (run uuid NOT NULL, contract ${NAME}, needs text NOT NULL, period date, message text NOT NULL);
  CREATE INDEX ON run_obstacles (run);

  CREATE TABLE tokens (
    id text PRIMARY KEY, hash text NOT NULL UNIQUE, owner text NOT NULL, roles text[] NOT NULL,
    issued_at timestamptz NOT NULL, revoked boolean NOT NULL
  );
  CREATE TABLE webhook_endpoints (id text PRIMARY KEY, url text NOT NULL, secret text NOT NULL);`;

export class CreateLedger1797800000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(LOG + READ_MODELS + OPERATIONS);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('Undoing this migration would drop the ledger. Drop the database instead.'));
  }
}
