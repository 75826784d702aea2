import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { type Contracts, FILE_FIELDS, readContracts, warnOfSimilarPayers } from '#book/contracts';
import { fileOptions, moneyText, printTableReport, tableReportSchema } from '#book/intake';
import { Accounts, readSettings, refuseSlips } from '#book/settings';
import {
  addDays,
  Currency,
  type Day,
  Findings,
  groupBy,
  grouped,
  isZero,
  plural,
  quote,
  reasonSchema,
  Refusal,
  strict,
  sum,
  warningSchema,
} from '#core';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { fileImport } from '#platform/operations';
import type { Source } from '#platform/tables';
import { indent, table } from '#platform/terminal';
import { amountIn, currencySchema, sharersOf } from '#rules/rating';
import { OLD_DOCUMENTS_STREAM, type OldDocument, OpenItemTakenOver } from './old-documents.js';
import { signClashes } from './read-entries.js';
import { type ReadItem, readOldItems } from './read-open-items.js';

const openItemOptions = strict({
  ...fileOptions,
  currency: currencySchema.optional().describe('For rows that name neither a currency nor a contract'),
  reason: reasonSchema.optional(),
});

const openItemImportSchema = z.object({
  dryRun: z.boolean(),
  recorded: z.number(),
  unchanged: z.number(),
  settled: z.number().describe('Rows with nothing unpaid, which are left out'),
  totals: z
    .array(z.object({ currency: z.string(), invoices: moneyText, creditNotes: moneyText, net: moneyText }))
    .describe("Of all the rows, to agree with the old system's ageing"),
  files: z.array(tableReportSchema),
  warnings: z.array(warningSchema),
});
type OpenItemImport = z.output<typeof openItemImportSchema>;
type Item = Omit<OldDocument, 'number'>;

export class ImportOpenItems extends Write<z.output<typeof openItemOptions> & { sources: Source[] }, OpenItemImport> {}

interface Known {
  contracts: Contracts;
  /** Those of each counterparty's contracts. */
  currencies: Map<string, string[]>;
  currency?: string;
  paymentDays: number;
  today: Day;
}

const refuse = (message: string): Refusal => new Refusal('invalid-input', message);

/** Fills in what a row leaves out, where the book leaves no doubt. */
function completed({ oldNumber, contract, source, ...read }: ReadItem, known: Known): Item {
  const terms = contract === undefined ? undefined : known.contracts.get(contract)?.terms;
  const isShared = terms !== undefined && sharersOf(terms) !== undefined;
  const payer = read.payer ?? (isShared ? undefined : terms?.counterparty);
  if (payer === undefined)
    throw refuse('It names no payer, nor a recorded contract that has just one. Give the payer.');
  const usual = known.currencies.get(payer) ?? [];
  const code = read.currency ?? terms?.currency ?? known.currency ?? (usual.length === 1 ? usual[0] : undefined);
  if (code === undefined) throw refuse('Its currency cannot be told. Add a currency column, or give --currency.');
  const clash = signClashes(read.sign, code);
  if (clash) throw refuse(clash);
  const currency = Currency.of(code);
  const amount = currency.format(amountIn(currency, read.amount.toString(), 'The amount', 'any'));
  const issued = read.issued ?? [read.due!, known.today].sort()[0]!;
  const due = read.due ?? addDays(issued, known.paymentDays);
  if (due < issued)
    throw refuse(`It is due on ${due}, before its date, ${issued}. Correct one, or check the order of dates.`);
  return { oldNumber, payer, contract, currency: code, amount, issued, due, source };
}

async function itemsOf(
  tx: Transaction,
  rows: readonly ReadItem[],
  currency: string | undefined,
  findings: Findings,
): Promise<Item[]> {
  const view = { sql: tx.sql, position: NOW };
  const contracts = await readContracts(view);
  const byPayer = groupBy(contracts.values(), ({ terms }) => terms.counterparty);
  const currencies = new Map(
    [...byPayer].map(([payer, some]) => [payer, [...new Set(some.map(({ terms }) => terms.currency))]]),
  );
  const known = {
    contracts,
    currencies,
    currency,
    paymentDays: (await readSettings(view)).paymentDays,
    today: await tx.today(),
  };
  return rows.flatMap((row) => {
    const place = { file: row.source.name, row: row.source.row };
    if (row.contract !== undefined && !contracts.has(row.contract))
      findings.warn('unknown-contract', 'An item names a contract that is not recorded.', {
        ...place,
        message: quote(row.contract),
      });
    if (row.issued !== undefined && row.issued > addDays(known.today, 1))
      findings.warn('odd-issue-date', 'An item is dated in the future, and is not in the ageing until then.', {
        ...place,
        message: row.issued,
      });
    try {
      return [completed(row, known)];
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      findings.fault({ ...place, message: error.message });
      return [];
    }
  });
}

/** The items that are not recorded yet. An old system may number its invoices and its credit notes apart. */
async function newAmong({ sql }: Transaction, items: readonly Item[], findings: Findings): Promise<Item[]> {
  const accounts = await Accounts.read({ sql, position: NOW });
  const keyOf = ({ oldNumber, payer, amount }: Item): string =>
    JSON.stringify([oldNumber, accounts.of(payer), amount.startsWith('-')]);
  const recorded = await sql.rows<Item>(
    `SELECT old_number AS "oldNumber", payer, currency, amount, issued, due FROM old_documents o
     WHERE cancels IS NULL AND NOT EXISTS (SELECT FROM old_documents WHERE cancels = o.number)`,
  );
  const seen = new Map(recorded.map((item) => [keyOf(item), item]));
  return items.filter((item) => {
    const earlier = seen.get(keyOf(item));
    seen.set(keyOf(item), item);
    if (!earlier) return true;
    const place = { file: item.source!.name, row: item.source!.row };
    // Two equal rows could be two instalments or one row twice, and either guess would change what is owed.
    if (earlier.source) {
      const message = `No. ${item.oldNumber} also stands in row ${earlier.source.row} of ${earlier.source.name}. Keep one row, or give each a number of its own.`;
      findings.fault({ ...place, message });
    } else if (earlier.amount !== item.amount || earlier.currency !== item.currency) {
      const message = `No. ${item.oldNumber} is recorded with ${grouped(earlier.amount)} ${earlier.currency}. Record what was paid since as cash, or use retro withdraw open-item first.`;
      findings.fault({ ...place, message });
    }
    return false;
  });
}

function totalsOf(items: readonly Item[]): OpenItemImport['totals'] {
  return [...groupBy(items, ({ currency }) => currency)].map(([code, some]) => {
    const currency = Currency.of(code);
    const amounts = some.map(({ amount }) => currency.parse(amount));
    return {
      currency: code,
      invoices: currency.format(sum(amounts.filter((amount) => amount > 0n))),
      creditNotes: currency.format(-sum(amounts.filter((amount) => amount < 0n))),
      net: currency.format(sum(amounts)),
    };
  });
}

@CommandHandler(ImportOpenItems)
export class ImportOpenItemsHandler implements ICommandHandler<ImportOpenItems> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportOpenItems): Promise<OpenItemImport> {
    const findings = new Findings('invalid-open-items');
    const { records: rows, files } = await readOldItems(input.sources, input, findings);
    findings.refuseIfFaulty();
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const all = await itemsOf(tx, rows, input.currency, findings);
      const unpaid = all.filter(({ amount }) => !isZero(amount));
      const items = await newAmong(tx, unpaid, findings);
      await warnOfSimilarPayers(
        tx,
        items.map(({ payer }) => payer),
        findings,
      );
      findings.refuseIfFaulty();
      await refuseSlips(tx, findings);
      const { count } = (await tx.sql.first<{ count: number }>('SELECT count(*) FROM old_documents'))!;
      await tx.append(
        items.map((item, i) =>
          OpenItemTakenOver.of(OLD_DOCUMENTS_STREAM, { number: -(count + i + 1), ...item }, { reason: input.reason }),
        ),
      );
      return {
        dryRun: author.dryRun === true,
        recorded: items.length,
        unchanged: unpaid.length - items.length,
        settled: all.length - unpaid.length,
        totals: totalsOf(unpaid),
        files,
        warnings: findings.warnings,
      };
    });
  }
}

function printImport({ recorded, unchanged, settled, totals }: OpenItemImport): string[] {
  const rows = totals.map(({ currency, invoices, creditNotes, net }) => [currency, invoices, creditNotes, net]);
  return [
    `${plural(recorded, 'open item')} recorded, ${unchanged} unchanged, ${settled} with nothing unpaid.`,
    ...indent(table(['', 'Invoices$', 'Credit notes$', 'Net$'], rows)),
  ];
}

export const openItemOperations = [
  fileImport({
    name: 'importOpenItems',
    of: 'open-items',
    summary: 'Take over what another system left unpaid, under its own numbers',
    role: 'finance',
    input: openItemOptions,
    fields: { ...FILE_FIELDS, currency: { value: 'code', label: 'Currency, if not stated' } },
    result: openItemImportSchema,
    request: (input, author) => new ImportOpenItems(input, author),
    cli: {
      examples: ['aged-debtors.xlsx --dry-run'],
      print: (result) => [...result.files.flatMap(printTableReport), ...printImport(result)],
    },
    console: {
      label: 'Open items',
      outcome: {
        text: 'Open items: {recorded} new, {unchanged} unchanged, {settled} with nothing unpaid.',
        next: { to: '/finance/ageing', label: 'Go to ageing' },
      },
    },
  }),
];
