import { isValidElement, type ReactNode, useState } from 'react';
import { money } from '../format';
import { Grid, type GridColumn } from './grid';
import { Note } from './page';
import { Pager } from './pager';

/** By heading. One that ends in `$` holds figures, and one that ends in `!` is never wrapped. */
export type Columns<Row> = Record<string, (row: Row) => ReactNode>;

interface Props<Row> {
  rows: readonly Row[];
  columns: Columns<Row>;
  empty?: string;
  /** The size of a page. Without it the rows are a statement, such as a worksheet, and keep their order. */
  first?: number;
}

const USUAL_PAGE = 100;
const LOOKS: Record<string, GridColumn<never>['look']> = { $: 'figure', '!': 'whole' };

/** What a cell says. A link or a badge says it in one of its properties. */
function textOf(node: ReactNode): string {
  if (typeof node === 'string' || typeof node === 'number') return String(node);
  if (Array.isArray(node)) return node.map(textOf).join('');
  if (!isValidElement<Record<string, ReactNode>>(node)) return '';
  const { children, id, name, of, number } = node.props;
  return textOf(children ?? id ?? name ?? of ?? number);
}

function sorted<Row>(rows: readonly Row[], { look, cell }: GridColumn<Row>, descending: boolean): Row[] {
  const keyed = rows.map((row) => {
    const text = textOf(cell(row));
    return { row, text, size: parseFloat(text.replace('−', '-').replaceAll(',', '')) || 0 };
  });
  keyed.sort((a, b) => (look === 'figure' ? a.size - b.size : a.text.localeCompare(b.text, 'en', { numeric: true })));
  return (descending ? keyed.reverse() : keyed).map(({ row }) => row);
}

/** Rows that came whole, as a part of some answer. A list of the server's is a `List`. */
export function Rows<Row>({ rows, columns, empty = 'None.', first }: Props<Row>): ReactNode {
  const [sort, setSort] = useState<string>();
  const [wanted, setFrom] = useState(0);
  if (rows.length === 0) return <Note>{empty}</Note>;
  const size = first ?? USUAL_PAGE;
  const from = wanted < rows.length ? wanted : 0;
  const all = Object.entries(columns).map(([heading, cell], i): GridColumn<Row> => ({
    id: `column${i}`,
    label: heading.replace(/[$!]$/, ''),
    look: LOOKS[heading.at(-1)!],
    sortable: first !== undefined && rows.length > 2 && heading !== 'Action',
    cell,
  }));
  const by = all.find(({ id }) => id === sort?.replace(/^-/, ''));
  const shown = (by ? sorted(rows, by, sort!.startsWith('-')) : rows).slice(from, from + size);
  const onSort = (chosen: string): void => {
    setSort(chosen);
    setFrom(0);
  };
  return (
    <>
      <Grid rows={shown} columns={all} {...{ sort, onSort }} />
      {rows.length > size && (
        <Pager
          first={from > 0 && (() => setFrom(0))}
          previous={from > 0 && (() => setFrom(from - size))}
          next={from + size < rows.length && (() => setFrom(from + size))}
        >
          <Note>
            {from + 1} to {from + shown.length} of {money(String(rows.length))}
          </Note>
        </Pager>
      )}
    </>
  );
}
