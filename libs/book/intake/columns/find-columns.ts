import { groupBy, quote } from '#core';
import type { Table } from '#platform/tables';
import type { LossRunOptions } from '../loss-runs/read-options.js';
import { type Proposal, stopToAsk } from '../questions/ask.js';
import { type AmountHeading, measuresIn } from './amount-headings.js';
import { mapped, type Mapping, samplesOf, targetsOf } from './column-names.js';
import { holdsDays, holdsNumbers, mostly } from './figures.js';
import { lesserFieldOf, TEXT_FIELDS, type TextField, textFieldOf, wordsOf } from './headings.js';
import { hints } from './hints.js';
import { readAmountHeadings } from './read-amount-headings.js';
import { type AmountColumn, optionsFor, ROLES } from './roles.js';

const MAX_PROPOSED = 4;

export interface Columns {
  text: Partial<Record<TextField, number>>;
  amounts: AmountColumn[];
  /** Columns that the mapping named, whether it uses or ignores them. */
  mapped: Set<number>;
  ignored: Set<number>;
}

/** The columns that are neither read nor named by the user. */
export function freeColumns({ headings }: Table, { text, amounts, mapped }: Columns): number[] {
  const taken = new Set([...amounts.map(({ index }) => index), ...mapped, ...Object.values(text)]);
  return [...headings.keys()].filter((column) => !taken.has(column));
}

/** `stated` has the valuation and the policy, if a flag or a title gives them. */
export function findColumns(
  table: Table,
  mapping: Mapping,
  stated: Pick<LossRunOptions, 'rows' | 'valuation' | 'policy'>,
): Columns {
  const targets = targetsOf(table.headings, mapping);
  const text = textColumns(table, targets, stated);
  const columns = {
    text,
    amounts: amountColumns(table, targets, new Set(Object.values(text))),
    mapped: new Set(targets.flatMap((target, i) => (target ? [i] : []))),
    ignored: new Set(targets.flatMap((target, i) => (target === 'ignore' ? [i] : []))),
  };
  const free = freeColumns(table, columns);
  if (stated.rows === 'unnumbered') text.claim = undefined;
  else if (text.claim === undefined && text.occurrence === undefined) askForClaim(table, free);
  if (columns.amounts.length === 0) askForLosses(table, free);
  if (stated.rows === 'transactions' && text.transactionDate === undefined) askForTransactionDate(table, free);
  return columns;
}

function textColumns(
  table: Table,
  targets: (string | undefined)[],
  { rows, valuation, policy }: Parameters<typeof findColumns>[2],
): Columns['text'] {
  const { headings, headerRow } = table;
  const text: Columns['text'] = {};
  const where = (field: TextField, fieldOf: (heading: string) => TextField | undefined): number[] =>
    headings.flatMap((heading, i) => (!targets[i] && fieldOf(heading) === field ? [i] : []));
  for (const field of TEXT_FIELDS) {
    const named = targets.flatMap((target, i) => (target === field ? [i] : []));
    const found = named.length > 0 ? named : where(field, textFieldOf);
    text[field] = found[0];
    if (found.length <= 1) continue;
    const proposals = found.map((one) =>
      mapped(
        table,
        `Column ${one + 1} is the ${field}`,
        ...found.map((i) => [i, i === one ? field : 'ignore'] as const),
      ),
    );
    const names = found.map((i) => quote(headings[i]!)).join(' and ');
    const doubt = { text: `${names} could each be the ${field}.`, proposals, samples: samplesOf(table, found) };
    throw stopToAsk({ row: headerRow }, { ...doubt, otherwise: 'Keep one.' });
  }

  const needless: Partial<Record<TextField, boolean>> = {
    claim: text.occurrence !== undefined,
    policy: policy !== undefined,
    valuation: valuation !== undefined,
    transactionDate: rows !== 'transactions',
    amountType: rows !== 'transactions' && rows !== 'parts',
  };
  for (const field of TEXT_FIELDS.filter((each) => text[each] === undefined && !needless[each])) {
    const [only, another] = where(field, lesserFieldOf);
    if (another === undefined) text[field] = only;
  }
  return text;
}

function amountColumns(table: Table, targets: (string | undefined)[], texts: Set<number>): AmountColumn[] {
  const mappedAs = targets.map((target): AmountHeading | undefined => {
    const role = ROLES[target ?? ''];
    if (!role || role.measure === 'deducted') return undefined;
    return { measure: role.measure, scope: role.scope, total: false, net: !!role.net, outstanding: true };
  });
  const said = readAmountHeadings(table, mappedAs, (i) => !targets[i] && !texts.has(i));
  const all = said.filter((each) => each !== undefined);
  return table.headings.flatMap((heading, index) => {
    const own = said[index];
    const target = targets[index];
    if (!target) return own ? [{ index, heading, options: optionsFor(own, heading, all) }] : [];
    if (!ROLES[target]) return [];
    // Several columns mapped to one amount add up, and so does one mapped beside recognised parts.
    const beside = said.some(
      (other) => other?.part && other.measure === own?.measure && (other.scope ?? 'loss') === own?.scope,
    );
    const isSame = (other = ''): boolean =>
      other === target || (own?.measure === 'recovered' && ROLES[other]?.measure === 'recovered');
    const role = { ...ROLES[target], part: targets.filter(isSame).length > 1 };
    return [
      { index, heading, options: beside && !role.part ? [{ role }, { role: { ...role, part: true } }] : [{ role }] },
    ];
  });
}

function seen({ headings }: Table): string {
  return `Its headings are ${headings.filter(Boolean).slice(0, 40).map(quote).join(', ')}.`;
}

function askForClaim(table: Table, free: number[]): never {
  const variety = (column: number): number => new Set(table.top.map((cells) => cells[column]).filter(Boolean)).size;
  const hasDigits = (column: number): boolean => mostly(table, column, (text) => /\d/.test(text));
  const hasDecimals = (column: number): boolean => table.top.some((cells) => /\d[.,]\d\d?$/.test(cells[column] ?? ''));
  const isNamed = (column: number): number => Number(/claim|ref|\bno\b|num|\bid\b|case/i.test(table.headings[column]!));
  const likely = free
    .filter(
      (i) => hasDigits(i) && !hasDecimals(i) && !holdsDays(table, i) && measuresIn(table.headings[i]!).length === 0,
    )
    .sort((a, b) => isNamed(b) - isNamed(a) || variety(b) - variety(a))
    .slice(0, MAX_PROPOSED - 1);
  const proposals = [
    ...likely.map((i) => mapped(table, `${quote(table.headings[i]!)} is the claim number`, [i, 'claim'])),
    { label: 'Each row is a claim of its own', options: { rows: 'unnumbered' } },
  ];
  throw stopToAsk(
    { row: table.headerRow },
    {
      text: `No column holds the claim number. ${seen(table)}`,
      proposals,
      samples: samplesOf(table, likely),
      otherwise: 'Name it with --map "HEADING=claim".',
    },
  );
}

function askForLosses(table: Table, free: number[]): never {
  const { headings } = table;
  const numeric = free.filter((i) => holdsNumbers(table, i) && !hints(headings[i]!, 'noAmount'));
  const measureOf = (i: number): string | undefined =>
    measuresIn(headings[i]!).length === 1 ? measuresIn(headings[i]!)[0] : undefined;
  const named = numeric.filter(measureOf);
  const asSaid = (label: string, columns: number[]): Proposal =>
    mapped(table, label, ...columns.map((i) => [i, measureOf(i)!] as const));
  // "June Paid" and "June Reserve" are one group, and "May Paid" is of another.
  const groups = [
    ...groupBy(named, (i) =>
      wordsOf(headings[i]!)
        .filter((word) => measuresIn(word).length === 0)
        .join(),
    ).values(),
  ];
  const isOfParts = groups.length > 1 && groups.some((group) => group.length === 1);
  const some = numeric.filter((i) => !measureOf(i)).slice(0, MAX_PROPOSED);
  const name = (i: number): string => quote(headings[i]!);
  const proposals: Proposal[] = [
    ...(isOfParts ? [asSaid('Each is what its heading says, and they add up', named)] : []),
    ...groups.slice(0, MAX_PROPOSED).map((group) => asSaid(`Only ${group.map(name).join(' and ')} count`, group)),
    ...some.map((i) => mapped(table, `${name(i)} is the incurred loss`, [i, 'incurred'])),
    ...some.map((i) => mapped(table, `${name(i)} is the paid loss`, [i, 'paid'])),
  ];
  throw stopToAsk(
    { row: table.headerRow },
    {
      text: `No column holds the losses. ${seen(table)}`,
      proposals,
      samples: samplesOf(table, [...named, ...some].slice(0, 2 * MAX_PROPOSED)),
      otherwise: 'Name them with --map "HEADING=paid" or "HEADING=incurred".',
    },
  );
}

function askForTransactionDate(table: Table, free: number[]): never {
  const dated = free.filter((i) => holdsDays(table, i)).slice(0, MAX_PROPOSED);
  const proposals = [
    ...dated.map((i) => mapped(table, `${quote(table.headings[i]!)} is that day`, [i, 'transactionDate'])),
    { label: 'Every row counts, whatever its day', options: { rows: 'parts' } },
  ];
  const text = 'No column holds the day of each transaction, so none can be left out as later than the valuation.';
  throw stopToAsk({ row: table.headerRow }, { text, proposals, samples: samplesOf(table, dated) });
}
