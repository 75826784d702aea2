import type { MigrationInterface, QueryRunner } from 'typeorm';

const AGED = [
  'notDue',
  'days1To30',
  'days31To60',
  'days61To90',
  'over90',
  'onAccount',
  'total',
  'disputed',
  'debits',
  'credits',
];

export class SortLists1798300000000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE contract_versions
        ADD counterparty text COLLATE "C", ADD currency text, ADD effective date, ADD expiry date, ADD deposit numeric, ADD sharers json;
      UPDATE contract_versions SET
        counterparty = state #>> '{terms,counterparty}', currency = state #>> '{terms,currency}',
        effective = (state #>> '{terms,effective}')::date, expiry = (state #>> '{terms,expiry}')::date, deposit = (state ->> 'deposit')::numeric,
        sharers = (SELECT json_agg(sharer -> 'name') FROM json_array_elements(coalesce(state #> '{terms,members}', state #> '{terms,participants}')) sharer);
      CREATE INDEX ON contract_versions (effective, contract);
      CREATE INDEX ON contract_versions (expiry, contract);
      CREATE INDEX ON contract_versions (deposit, contract);

      CREATE INDEX ON adjustments (period, contract, position);
      CREATE INDEX ON adjustments (amount, contract, position);
      CREATE INDEX ON adjustments (abs(amount), contract, position) WHERE status = 'awaiting-approval';
      CREATE INDEX ON invoices (issued, number);
      CREATE INDEX ON invoices (due, number);
      CREATE INDEX ON invoices (amount, number);
      CREATE INDEX ON settlements (date, number);
      CREATE INDEX ON settlements (amount, number);

      -- A crash empties unlogged tables all together, and their next reader fills them again.
      CREATE UNLOGGED TABLE kept_tables (name text PRIMARY KEY, position bigint NOT NULL, day date NOT NULL, totals json NOT NULL);

      CREATE UNLOGGED TABLE kept_periods (
        contract text COLLATE "C" PRIMARY KEY, counterparty text COLLATE "C", number integer, date date, state text
      );
      CREATE INDEX ON kept_periods (date, contract);

      CREATE UNLOGGED TABLE kept_approvals (contract text COLLATE "C", position bigint, PRIMARY KEY (contract, position));

      CREATE UNLOGGED TABLE kept_journal (
        entry bigint, place integer, date date, code text, payer text, contract text, description text, debit text, credit text,
        amount numeric, currency text, whole text, PRIMARY KEY (entry, place)
      );
      CREATE INDEX ON kept_journal (date, entry, place);
      CREATE INDEX ON kept_journal (amount, date, entry, place);

      CREATE UNLOGGED TABLE kept_open_items (
        payer text COLLATE "C", currency text, number integer, contract text COLLATE "C", due date, "daysOverdue" integer,
        amount numeric, balance numeric, dispute text, "oldNumber" text COLLATE "C", prefix text, rank bigint,
        PRIMARY KEY (payer, currency, rank)
      );
      CREATE INDEX ON kept_open_items (coalesce(due, '-infinity'), payer, currency, rank);
      CREATE INDEX ON kept_open_items (coalesce(amount, '-infinity'), payer, currency, rank);
      CREATE INDEX ON kept_open_items (balance, payer, currency, rank);

      CREATE UNLOGGED TABLE kept_ageing (
        payer text COLLATE "C", currency text, ${AGED.map((name) => `"${name}" numeric`).join(', ')}, PRIMARY KEY (payer, currency)
      );
      ${AGED.map((name) => `CREATE INDEX ON kept_ageing ("${name}", payer, currency);`).join('\n')}`);
  }

  down(): Promise<void> {
    return Promise.reject(new Error('An earlier release cannot fill these columns. Restore a backup instead.'));
  }
}
