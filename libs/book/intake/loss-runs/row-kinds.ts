import { type Cell, NOT_CALCULATED, type Table, textOf } from '#platform/tables';
import type { Columns } from '../columns/find-columns.js';
import { keyOf } from '../columns/headings.js';

export type RowKind = 'claim' | 'blank' | 'header' | 'note' | 'total' | 'grand-total' | 'unnamed';

const TOTAL_WORD = /(?:^|[\s*:])(?:(?:sub|grand)[ -]?)?(?:totals?|totaux|sum|summe|gesamt)(?:$|[\s*:])/i;
const COUNT = /^(?:\d{1,7}(?: claims?)?|(?:claim )?count\W*\d*)$/i;
const SUMMARY = /^(?:\d+ claims?|(?:claim )?count\b.*|(?:all|open|closed) claims?:?|.*\b(?:summary|policy year)\b.*)$/i;
const STATISTIC = /^(?:average|avg\.?|mean|median|maximum|minimum|largest)(?: [\p{L} ]+)?:?$/iu;
const KIND_OF_LOSS = /total (?:loss|disab)|(?:temp|perm)\w*\.? total/i;
const GRAND_TOTAL = /\b(?:grand|report|overall) ?totals?\b/i;

function hasDigit(cell: Cell | undefined): boolean {
  return cell === NOT_CALCULATED || /\d/.test(textOf(cell));
}

export function isDated(cells: Cell[], { text }: Columns): boolean {
  return text.lossDate !== undefined && /\d\D+\d|\d{5}/.test(textOf(cells[text.lossDate]));
}

/** Tells a loss run's claims from the titles, repeated headers and totals between them. */
export function rowClassifier({ headings }: Table, columns: Columns): (cells: Cell[]) => RowKind {
  const { text, amounts } = columns;
  const id = text.claim ?? text.occurrence;
  if (id === undefined) return (cells) => kindWithoutNumber(cells, headings, columns);
  const idKey = keyOf(headings[id]!);
  const idLength = headings[id]!.length;

  return (cells) => {
    const claim = textOf(cells[id]) || textOf(cells[text.occurrence ?? id]);
    const dated = isDated(cells, columns);
    if (dated && claim !== '' && (cells[id] !== '' || !cells.some((cell) => TOTAL_WORD.test(textOf(cell)))))
      return 'claim';

    const filled = cells.map(textOf).filter(Boolean);
    if (filled.every(isRule)) return 'blank';
    const figures = amounts.some(({ index }) => hasDigit(cells[index]));
    if (!figures && Math.abs(claim.length - idLength) < 4 && keyOf(claim) === idKey) return 'header';
    const labels = possibleLabels(claim, filled);
    const label = labels.find((cell) => TOTAL_WORD.test(cell)) ?? (SUMMARY.test(claim) ? claim : undefined);
    if (label && figures) return GRAND_TOTAL.test(label) ? 'grand-total' : 'total';
    if (STATISTIC.test(claim || filled[0]!)) return 'note';
    if (filled.length === 1 && !figures) return 'note';
    if (claim !== '') return !figures && filled.length === 2 && filled[0]!.endsWith(':') ? 'note' : 'claim';
    return figures || dated ? 'unnamed' : 'note';
  };
}

function isRule(cell: string): boolean {
  return /^[-=_* ]+$/.test(cell);
}

function kindWithoutNumber(cells: Cell[], headings: readonly string[], columns: Columns): RowKind {
  const filled = cells.map(textOf).filter(Boolean);
  if (filled.every(isRule)) return 'blank';
  if (isDated(cells, columns) && !filled.some((cell) => /^(?:grand |sub ?)?totals?:?$/i.test(cell)))
    return filled.length > 1 ? 'claim' : 'note';
  if (!columns.amounts.some(({ index }) => hasDigit(cells[index])))
    return headings.every((heading, i) => heading === textOf(cells[i])) ? 'header' : 'note';
  if (STATISTIC.test(filled[0]!)) return 'note';
  const label = filled.find((cell) => (TOTAL_WORD.test(cell) && !KIND_OF_LOSS.test(cell)) || SUMMARY.test(cell));
  if (label === undefined) return 'claim';
  return GRAND_TOTAL.test(label) ? 'grand-total' : 'total';
}

/** Beside a real claim number, "total" in a description does not make the row a total. Beside a count, it does. */
function possibleLabels(claim: string, filled: string[]): string[] {
  if (claim === '') return filled;
  if (COUNT.test(claim)) return filled.filter((cell) => !KIND_OF_LOSS.test(cell));
  return [claim];
}
