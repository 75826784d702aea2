import { Currency, magnitude } from '#core';
import { type OutCell, type Sheet, writeCsv, writeXlsx } from '#platform/tables';
import type { Control } from './journal-events.js';
import { controlOf, type Posting, type Voucher } from './voucher.js';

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

/** A space ends a tag's name and a comma its value, and a day in square brackets would date the posting. */
function tagsOf({ contract, year, tags = {}, documents = [] }: Posting): [name: string, value: string][] {
  const all = [
    ...Object.entries({ contract, year, ...tags }),
    ...documents.map((document) => ['document', document] as const),
  ];
  return all.flatMap(([name, value]): [string, string][] =>
    value === undefined
      ? []
      : [
          [
            name.replaceAll(' ', '-'),
            value.replaceAll(',', ';').replaceAll('[', '(').replaceAll(']', ')').replace(/\s+/g, ' '),
          ],
        ],
  );
}

const distinct = (names: readonly string[]): string[] => [...new Set(names)].sort();

function* hledger(vouchers: readonly Voucher[]): Generator<string> {
  const control = controlOf(vouchers);
  const all = vouchers.flatMap(({ postings }) => postings);
  yield [
    ...describeControl(control).map((line) => `; ${line}`),
    'decimal-mark .',
    ...control.totals.map(({ currency }) => `commodity 1,000.${'0'.repeat(Currency.of(currency).digits)} ${currency}`),
    ...distinct(all.map(({ account }) => account)).map((name) => `account ${name}`),
    ...distinct(all.flatMap(tagsOf).map(([name]) => name)).map((name) => `tag ${name}`),
    '',
  ].join('\n');
  for (const { date, code, payer, description, currency, postings } of vouchers) {
    const lines = postings.map((posting) => {
      const tags = tagsOf(posting).map((tag) => tag.join(':'));
      const comment = tags.length > 0 ? `  ; ${tags.join(', ')}` : '';
      return `    ${posting.account}  ${Currency.of(currency).format(posting.amount)} ${currency}${comment}\n`;
    });
    yield `\n${date} (${code}) ${plain(payer)} | ${plain(description)}\n${lines.join('')}`;
  }
}

const HEADINGS = [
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

function sheetOf(vouchers: readonly Voucher[]): Sheet {
  const all = vouchers.flatMap(({ postings }) => postings);
  const isTagged = all.some(({ contract, documents }) => contract ?? documents);
  const tagNames = distinct(all.flatMap(({ tags = {} }) => Object.keys(tags)));
  const more = isTagged ? ['year', 'documents', ...tagNames.map((name) => `tag:${name}`)] : [];
  const rows = vouchers.flatMap((each) =>
    each.postings.map(({ account, amount, contract, year, documents, tags }): OutCell[] => {
      const cell = { number: Currency.of(each.currency).format(magnitude(amount)), money: true };
      const own = new Map(Object.entries(tags ?? {}));
      return [
        { number: String(each.entry) },
        { day: each.date },
        each.code,
        account,
        ...(amount > 0n ? [cell, undefined] : [undefined, cell]),
        each.currency,
        each.payer,
        contract ?? each.contract,
        each.description,
        { day: each.documentDate },
        ...(isTagged ? [year, documents?.join('; '), ...tagNames.map((name) => own.get(name))] : []),
      ];
    }),
  );
  return {
    name: 'journal',
    frozen: true,
    widths: [8, 12, 8, 34, 17, 17, 9, 30, 20, 44, 14, ...more.map(() => 16)],
    rows: [[[...HEADINGS, ...more].map((heading) => ({ heading }))], rows],
  };
}

export function writeJournal(
  vouchers: readonly Voucher[],
  format: (typeof JOURNAL_FORMATS)[number],
): AsyncIterable<string | Buffer> | Iterable<string> {
  if (format === 'hledger') return hledger(vouchers);
  return format === 'csv' ? writeCsv(sheetOf(vouchers)) : writeXlsx([sheetOf(vouchers)]);
}
