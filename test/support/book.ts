import { z } from 'zod';
import { ListAdjustments } from '#book/adjustments';
import { ListEvents } from '#oversight/audit';
import { ImportContracts, ImportFacts } from '#book/contracts';
import { ListInvoices } from '#finance/invoicing';
import { Ledger, operationNamed } from '#ledger';
import { ImportLosses } from '#book/losses';
import { StartRun } from '#finance/runs';
import { createDatabase, query } from './database.js';
import { csv, file } from './files.js';

const open = [];

/** A ledger in a database of its own. After the test, its invariants are verified and it is dropped. */
export async function openBook({ workers = true } = {}) {
  const database = await createDatabase(process.env.TEST_TEMPLATE);
  // Ledgers that share a Redis are told apart by this.
  await query(database.url, 'UPDATE ledger SET id = gen_random_uuid()');
  const options = { databaseUrl: database.url, redisUrl: process.env.TEST_REDIS_URL, dataFolder: '' };
  const ledger = await Ledger.open(options);
  const send = (Command, input = {}, author = {}) => ledger.send(new Command(input, { actor: 'ana', ...author }));
  const list = (Query) => (filter) => ledger.all((page) => new Query({ ...filter, ...page }));
  const book = {
    ledger,
    options,
    env: { DATABASE_URL: options.databaseUrl, REDIS_URL: options.redisUrl ?? '' },
    /** Set by a test that damages the ledger on purpose. */
    damaged: false,
    send,
    /** An operation by its name, with input that is checked as a door would check it. */
    do(name, input = {}, author = {}) {
      const operation = operationNamed(name);
      const { sources, ...rest } = input;
      const checked = (operation.input ?? z.object({})).safeExtend(operation.params).parse(rest);
      return ledger.perform(operation, { ...checked, ...(sources && { sources }) }, { actor: 'ana', ...author });
    },
    /** A page of a list, as its route answers. */
    async page(name, input = {}) {
      const operation = operationNamed(name);
      const checked = operation.filter.parse(input);
      return operation.answer(await ledger.perform(operation, checked), checked);
    },
    rows: async (name, input) => (await book.page(name, input)).items,
    /** The ageing's totals, such as `{ 'Acme USD': '50.00' }`, without those that are zero. */
    async owed(filter) {
      const rows = (await book.rows('listAgeing', filter)).filter(({ total }) => Number(total) !== 0);
      return Object.fromEntries(rows.map(({ payer, currency, total }) => [`${payer} ${currency}`, total]));
    },
    ask: (Query, input = {}) => ledger.ask(new Query(input)),
    sql: (text, parameters) => query(database.url, text, parameters),
    contracts: (terms, more) => send(ImportContracts, { sources: [file('contracts.json', terms)], ...more }),
    /** Rows are of C-1 unless they say otherwise, and `{ K1: 500 }` stands for a row. */
    losses(valuation, claims, more, author) {
      const rows = Array.isArray(claims)
        ? claims
        : Object.entries(claims).map(([claim, amount]) => ({ claim, paid: amount, incurred: amount }));
      return send(
        ImportLosses,
        { sources: [csv(rows.map((row) => ({ policy: 'C-1', valuation, ...row })))], ...more },
        author,
      );
    },
    /** Rows are of C-1 unless they say otherwise. */
    facts: (rows, more) =>
      send(ImportFacts, { sources: [csv(rows.map((row) => ({ contract: 'C-1', ...row })))], ...more }),
    endorse: (changes, contract = 'C-1', more = {}) =>
      book.do('endorse', { contract, changes, reason: 'Checked', ...more }),
    /** The causes of a contract's latest adjustment, such as "development K1 50.00". */
    causes: async (contract = 'C-1', more = {}) =>
      (await book.do('explain', { contract, ...more })).causes.map(({ cause, claim, contract: below, amount }) =>
        [cause, claim ?? below, amount].filter(Boolean).join(' '),
      ),
    run: async (valuation, more, author) => ledger.finish((await send(StartRun, { valuation, ...more }, author)).id),
    adjustments: list(ListAdjustments),
    invoices: list(ListInvoices),
    events: list(ListEvents),
    amounts: async (filter) => (await book.invoices(filter)).map(({ amount }) => amount),
    now: async () => (await book.events()).at(-1).recordedAt,
  };
  open.push({ book, database });
  if (workers) {
    await ledger.jobs.connect(workers === true ? ['rate', 'invoice'] : workers);
    await ledger.jobs.work(2);
  }
  return book;
}

afterEach(async () => {
  const failures = [];
  for (const { book, database } of open.splice(0)) {
    try {
      if (!book.damaged)
        failures.push(
          ...(await book.ledger.verify({ recompute: true })).checks.filter(({ faults }) => faults.length > 0),
        );
    } finally {
      await book.ledger.close();
      await database.drop();
    }
  }
  expect(failures).toEqual([]);
});
