import { nameOf } from '#book/adjustments';
import { eventColumns, type Explanation, type Trace } from '#oversight/audit';
import { Currency, groupBy, grouped, plural, sum } from '#core';
import { showList } from '#platform/operations';
import { indent, table } from '#platform/terminal';
import { showWorksheet } from './worksheet.js';

const MAX_CLAIMS = 5;

const WORDS: Record<Explanation['causes'][number]['cause'], string> = {
  deposit: 'The deposit, already billed',
  'fixed-charges': 'What is owed with no losses',
  terms: 'Changed terms',
  'development-premium': 'Development premium running off',
  'loss-development-factor': 'The loss development factor',
  basis: 'The switch from paid to incurred',
  'carried-forward': "The previous year's deficit",
  'new-claim': 'New claims',
  development: 'Development on known claims',
  payment: 'Losses paid',
  recovery: 'Recoveries',
  'vanished-claim': 'Claims that vanished',
  exclusion: 'Claims excluded or included again',
  'below-zero': 'Occurrences held at zero',
  'accident-limit': 'The accident limit or deductible',
  minimum: 'The minimum',
  maximum: 'The maximum or aggregate limit',
  commutation: 'The commutation',
  rounding: 'Rounding',
  other: 'Changes that cannot be told apart',
  period: 'The next period, and what the one before hands on',
  facts: 'Reported facts',
  'other-contracts': 'Figures of other contracts',
  'claim-details': "A claim's status or other columns",
  inuring: 'What inuring treaties take',
  'exchange-rates': 'Changed exchange rates',
  instalment: 'Instalments of the deposit',
  opening: 'Billed before the takeover',
  'opening-difference': 'What the old system billed differently',
};

export function showExplanation(explanation: Explanation): string[] {
  const { causes, since, changedTerms } = explanation;
  const currency = Currency.of(explanation.currency);
  const total = (some: typeof causes): string => currency.format(sum(some.map(({ amount }) => currency.parse(amount))));
  const size = ({ amount }: (typeof causes)[number]): bigint => currency.parse(amount.replace('-', ''));
  const rows = [...groupBy(causes, ({ cause }) => cause)].flatMap(([cause, some]) => {
    const claims = some
      .filter(({ claim, contract }) => (claim ?? contract) !== undefined)
      .sort((a, b) => Number(size(b) - size(a)));
    const shown = claims.slice(0, MAX_CLAIMS);
    const rest = claims.slice(MAX_CLAIMS);
    return [
      [WORDS[cause] + (cause === 'terms' ? `: ${changedTerms.join(', ')}` : ''), '', '', total(some)],
      ...shown.map(({ claim, contract, loss, amount }) => [`  ${claim ?? contract}`, loss, amount, '']),
      ...(rest.length > 0 ? [[`  ${plural(rest.length, 'other')}`, '', total(rest), '']] : []),
    ];
  });
  return [
    ...showWorksheet(explanation),
    '',
    since
      ? `What changed since adjustment ${nameOf(since)}, valued ${since.valuation}`
      : `What the ${explanation.instalment === undefined ? 'first adjustment' : 'bill'} is made of`,
    ...indent(table(['', 'Loss moved$', 'Effect$', 'Amount$'], [...rows, ['In all', '', '', total(causes)]])),
  ];
}

/** Rows 2, 3, 4 and 9 as "2-4, 9". */
function ranges(rows: number[]): string {
  const sorted = rows.sort((a, b) => a - b);
  const runs = [...groupBy(sorted.entries(), ([i, row]) => row - i).values()].map((run) =>
    [...new Set([run[0]![1], run.at(-1)![1]])].join('-'),
  );
  return runs.slice(0, 30).join(', ') + (runs.length > 30 ? ', ... (--json lists all)' : '');
}

export function showTrace({ invoice, adjustment, contract, claims, events }: Trace): string[] {
  const files = [...groupBy(claims, ({ contract: id, sha256 }) => `${id} ${sha256}`).values()].flatMap((some) => {
    const { file, sha256, contract: id } = some[0]!;
    if (!file) return [`${plural(some.length, 'claim')} of ${id} carried from an earlier valuation`];
    return [
      `${file}, SHA-256 ${sha256}`,
      `  ${plural(some.length, 'claim')} of ${id}, in rows ${ranges(some.map(({ row }) => row!))}`,
    ];
  });
  return [
    `Document ${invoice.number}, ${invoice.type} to ${invoice.payer}: ${grouped(invoice.amount)} ${invoice.currency}, issued ${invoice.issued}`,
    '',
    ...showWorksheet(adjustment),
    '',
    'Terms then in force',
    ...indent(
      table(
        ['', ''],
        Object.entries(contract.terms).map(([name, value]) => [
          name,
          typeof value === 'string' ? value : JSON.stringify(value),
        ]),
      ),
    ),
    '',
    'Source rows',
    ...indent(files.length > 0 ? files : ['None.']),
    '',
    'Who did each step',
    ...indent(showList({ columns: eventColumns }, events)),
  ];
}
