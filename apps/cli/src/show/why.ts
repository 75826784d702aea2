import { nameOf, type Supposed } from '#book/adjustments';
import { eventColumns, type Explanation, type Trace } from '#oversight/audit';
import { Currency, groupBy, grouped, plural, sum } from '#core';
import { showList } from '#platform/operations';
import { indent, table } from '#platform/terminal';
import { CAUSE_WORDS } from '#rules/rating';
import { showWorksheet } from './worksheet.js';

const MAX_CLAIMS = 5;

function showCauses({ causes, changedTerms, currency: code }: Explanation | Supposed): string[] {
  const currency = Currency.of(code);
  const total = (some: typeof causes): string => currency.format(sum(some.map(({ amount }) => currency.parse(amount))));
  const size = ({ amount }: (typeof causes)[number]): bigint => currency.parse(amount.replace('-', ''));
  const rows = [...groupBy(causes, ({ cause }) => cause)].flatMap(([cause, some]) => {
    const claims = some
      .filter(({ claim, contract }) => (claim ?? contract) !== undefined)
      .sort((a, b) => Number(size(b) - size(a)));
    const shown = claims.slice(0, MAX_CLAIMS);
    const rest = claims.slice(MAX_CLAIMS);
    return [
      [CAUSE_WORDS[cause] + (cause === 'terms' ? `: ${changedTerms.join(', ')}` : ''), '', '', total(some)],
      ...shown.map(({ claim, contract, loss, amount }) => [`  ${claim ?? contract}`, loss, amount, '']),
      ...(rest.length > 0 ? [[`  ${plural(rest.length, 'other')}`, '', total(rest), '']] : []),
    ];
  });
  return indent(table(['', 'Loss moved$', 'Effect$', 'Amount$'], [...rows, ['In all', '', '', total(causes)]]));
}

export function showSupposed(supposed: Supposed): string[] {
  return [...showWorksheet(supposed), '', 'What would change. Nothing was recorded', ...showCauses(supposed)];
}

export function showExplanation(explanation: Explanation): string[] {
  const { since } = explanation;
  return [
    ...showWorksheet(explanation),
    '',
    since
      ? `What changed since adjustment ${nameOf(since)}, valued ${since.valuation}`
      : `What the ${explanation.instalment === undefined ? 'first adjustment' : 'bill'} is made of`,
    ...showCauses(explanation),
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
