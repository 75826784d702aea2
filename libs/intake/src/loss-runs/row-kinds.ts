import { type Cell, type Table, textOf } from '#tables';
import type { Columns } from '../columns/find-columns.js';
import { keyOf } from '../columns/headings.js';

export type RowKind = 'claim' | 'blank' | 'header' | 'note' | 'total' | 'grand-total' | 'unnamed';

const TOTAL_WORD = /(?:^|[\s*:])(?:(?:sub|grand)[ -]?)?(?:totals?|totaux|sum|summe|gesamt)(?:$|[\s*:])/i;
const GRAND_TOTAL = /\b(?:grand|report|overall) ?totals?\b/i;

/** Tells a loss run's claims from the titles, repeated headers and totals between them. */
export function rowClassifier({ headings }: Table, { text, amounts }: Columns): (cells: Cell[]) => RowKind {
  const id = (text.claim ?? text.occurrence)!;
  const idKey = keyOf(headings[id]!);
  const idLength = headings[id]!.length;
  const hasDigit = (cell: Cell | undefined): boolean => /\d/.test(textOf(cell));

  return (cells) => {
    const claim = textOf(cells[id]) || textOf(cells[text.occurrence ?? id]);
    const dated = text.lossDate !== undefined && /\d\D+\d|\d{5}/.test(textOf(cells[text.lossDate]));
    if (dated && claim !== '' && (cells[id] !== '' || !cells.some((cell) => TOTAL_WORD.test(textOf(cell)))))
      return 'claim';

    const filled = cells.map(textOf).filter(Boolean);
    if (filled.every((cell) => /^[-=_* ]+$/.test(cell))) return 'blank';
    const figures = amounts.some(({ index }) => hasDigit(cells[index]));
    if (!figures && Math.abs(claim.length - idLength) < 4 && keyOf(claim) === idKey) return 'header';
    // "Total loss" as a cause does not make a claim a total: the label must stand where an identifier should.
    const labels = claim === '' ? filled : [claim, textOf(cells[0]), textOf(cells[text.policy ?? id])];
    const label = labels.find((cell) => TOTAL_WORD.test(cell));
    if (label && figures && (claim === '' || label === claim || /^\d{1,7}(?: claims?)?$/i.test(claim))) {
      return GRAND_TOTAL.test(label) ? 'grand-total' : 'total';
    }
    if (filled.length === 1 && !figures) return 'note';
    if (claim !== '') return !figures && filled.length === 2 && filled[0]!.endsWith(':') ? 'note' : 'claim';
    return figures || dated ? 'unnamed' : 'note';
  };
}

const VALUED =
  /\b(?:valu(?:ed|ation)|evaluat(?:ed|ion)|eval|as (?:of|at))(?:[ _]?(?:date|as of|as at|on|at|through))*\b[\s:=,;]*/i;
const DATE =
  /^(?:\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}|\d{8}|\d{5}\b|(?:\p{L}+,? )?\d{1,2}\p{L}{0,2}[-. ]*\p{L}{3,10}[-., ]*\d{2,4}|(?:\p{L}+,? )?\p{L}{3,10}\.? \d{1,2}\p{L}{0,2},? ?\d{4})/u;

/** The date in a title such as "Valued as of 06/30/2024", as it is written. */
export function valuationInTitle(title: string): string | undefined {
  const text = title.slice(0, 1000).replace(/\s+/g, ' ');
  for (const found of text.matchAll(new RegExp(VALUED, 'gi'))) {
    // "Printed as of" is not the valuation, but "Loss run as of" is.
    const printed =
      /^as/i.test(found[0]) &&
      /(?:print|(?<!loss |claims? )run|generat|creat|produc)\w* $/i.test(text.slice(0, found.index));
    const date = DATE.exec(text.slice(found.index + found[0].length))?.[0];
    if (date && !printed) return date;
  }
  return undefined;
}
