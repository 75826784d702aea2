import { Currency } from '#core';
import { type OutCell, type Sheet, writeCsv, writeXlsx } from '#platform/tables';
import type { Control } from './journal-events.js';
import type { Journal } from './show-journal.js';

export const JOURNAL_FORMATS = ['csv', 'hledger', 'xlsx'] as const;

export function describeControl({ entries, totals }: Control): string[] {
  return [
    `Entries: ${entries}`,
    ...totals.map(({ currency, debits, credits }) => `${currency}: debits ${debits}, credits ${credits}`),
  ];
}

/** A semicolon would start a comment, in which hledger reads tags, and a bar ends the payee. */
function plain(text: string): string {
  return text.replaceAll(';', ',').replaceAll('|', '/').replace(/\s+/g, ' ');
}

function* hledger({ entries, control }: Journal): Generator<string> {
  const accounts = [...new Set(entries.flatMap(({ debit, credit }) => [debit, credit]))].sort();
  const commodities = control.totals.map(
    ({ currency }) => `commodity 1,000.${'0'.repeat(Currency.of(currency).digits)} ${currency}`,
  );
  yield [
    ...describeControl(control).map((line) => `; ${line}`),
    'decimal-mark .',
    ...commodities,
    ...accounts.map((name) => `account ${name}`),
    '',
  ].join('\n');
  for (const { date, code, payer, description, debit, credit, amount, currency } of entries) {
    yield `\n${date} (${code}) ${plain(payer)} | ${plain(description)}\n    ${debit}  ${amount} ${currency}\n    ${credit}  -${amount} ${currency}\n`;
  }
}

function sheetOf({ entries }: Journal): Sheet {
  const headings = [
    'entry',
    'date',
    'code',
    'account',
    'debit',
    'credit',
    'currency',
    'payer',
    'contract',
    'description',
    'documentDate',
  ];
  const rows = entries.flatMap((each) =>
    [each.debit, each.credit].map((account, side): OutCell[] => {
      const amounts = [0, 1].map((column) => (column === side ? { number: each.amount, money: true } : undefined));
      return [
        { number: String(each.entry) },
        { day: each.date },
        each.code,
        account,
        ...amounts,
        each.currency,
        each.payer,
        each.contract,
        each.description,
        { day: each.documentDate },
      ];
    }),
  );
  return {
    name: 'journal',
    frozen: true,
    widths: [8, 12, 8, 34, 17, 17, 9, 30, 20, 44, 14],
    rows: [[headings.map((heading) => ({ heading }))], rows],
  };
}

export function writeJournal(
  journal: Journal,
  format: (typeof JOURNAL_FORMATS)[number],
): AsyncIterable<string | Buffer> | Iterable<string> {
  if (format === 'hledger') return hledger(journal);
  return format === 'csv' ? writeCsv(sheetOf(journal)) : writeXlsx([sheetOf(journal)]);
}
