import type { Content, ContentText, CustomTableLayout, TableCell } from 'pdfmake/interfaces.js';
import { grouped } from '#core';

export const GREY = '#5b6470';
export const ACCENT = '#1f3a5f';

export const RULED: CustomTableLayout = {
  hLineWidth(line) {
    if (line === 0) return 0;
    const isUnderHeadings = line === 1;
    return isUnderHeadings ? 0.8 : 0.3;
  },
  hLineColor: (line) => (line === 1 ? ACCENT : '#c9ced6'),
  vLineWidth: () => 0,
  paddingLeft: (column) => (column === 0 ? 0 : 6),
  paddingRight: (column, { table }) => (column === table.widths!.length - 1 ? 0 : 6),
  paddingTop: () => 2.5,
  paddingBottom: () => 2.5,
};

/** A word that is too long for its column would push the table off the page. */
export function wrapped(text: string, most = 18): ContentText {
  return text.split(' ').some((word) => word.length > most) ? { text, wordBreak: 'break-all' } : { text };
}

export interface Column {
  heading: string;
  width: number | '*' | 'auto';
  amounts?: boolean;
  /** The longest word that fits, in letters. */
  letters?: number;
}

/** A table whose title and headings stay with its first row, and are repeated on each page. No row is cut in two. */
export function section(
  title: string,
  columns: readonly Column[],
  rows: readonly (readonly (string | undefined)[])[],
  bold: (row: number) => boolean = () => false,
  fontSize?: number,
): Content[] {
  if (rows.length === 0) return [];
  const align = ({ amounts }: Column): { alignment: 'right' | 'left' } => ({ alignment: amounts ? 'right' : 'left' });
  const heading: TableCell[] = [
    { text: title, colSpan: columns.length, bold: true, fontSize: 10.5, color: ACCENT },
    ...columns.slice(1).map(() => ({})),
  ];
  const headings = columns.map((column): TableCell => ({ text: column.heading, color: GREY, ...align(column) }));
  const body = rows.map((cells, row) =>
    columns.map((column, i): TableCell => {
      const cell = column.amounts ? { text: grouped(cells[i] ?? '') } : wrapped(cells[i] ?? '', column.letters);
      return Object.assign(cell, { bold: bold(row) }, align(column));
    }),
  );
  const table = {
    headerRows: 2,
    keepWithHeaderRows: 1,
    dontBreakRows: true,
    widths: columns.map(({ width }) => width),
    body: [heading, headings, ...body],
  };
  return [{ table, fontSize, layout: 'ruled', margin: [0, 14, 0, 0] }];
}

export function remark(text: string): Content {
  return { text, color: GREY, margin: [0, 4, 0, 0] };
}

export const amounts = (heading: string, width = 78): Column => ({ heading, width, amounts: true });
export const words = (heading: string, width: Column['width'] = '*'): Column => ({ heading, width });
