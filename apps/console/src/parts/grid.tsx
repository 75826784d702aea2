import { Checkbox, Table, UnstyledButton } from '@mantine/core';
import {
  type ColumnDef,
  functionalUpdate,
  rowSelectionFeature,
  type RowSelectionState,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { type ReactNode, useMemo } from 'react';

export interface GridColumn<Row> {
  id: string;
  label: string;
  /** A figure stands at the right, and neither is wrapped. */
  look?: 'figure' | 'whole';
  sortable?: boolean;
  cell: (row: Row) => ReactNode;
}

export interface Selection<Row> {
  /** By key. It may hold rows of other pages. */
  chosen: ReadonlyMap<string, Row>;
  onChange: (chosen: Map<string, Row>) => void;
  nameOf: (row: Row) => string;
  allows?: (row: Row) => boolean;
}

interface Props<Row> {
  label?: string;
  /** Already in order. */
  rows: readonly Row[];
  columns: GridColumn<Row>[];
  keyOf?: (row: Row) => string;
  /** A column's id, with a minus before it for the largest first, and with `:size` after it to ignore signs. */
  sort?: string;
  onSort?: (sort: string) => void;
  selection?: Selection<Row>;
  /** Rows of totals, by the ids of their columns. */
  foot?: Record<string, ReactNode>[];
}

const features = tableFeatures({ rowSortingFeature, rowSelectionFeature });
const ORDERS = { asc: ['ascending', '▲'], desc: ['descending', '▼'] } as const;

/** Draws every table of the console. Whoever gives it the rows has sorted and paged them. */
export function Grid<Row>({
  label = 'Table',
  rows,
  columns,
  keyOf,
  sort,
  onSort,
  selection,
  foot = [],
}: Props<Row>): ReactNode {
  const data = useMemo(() => rows.map((row) => ({ row })), [rows]);
  const sorting = sort ? [{ id: sort.replace(/^-|:size$/g, ''), desc: sort.startsWith('-') }] : [];
  const rowSelection: RowSelectionState = Object.fromEntries(
    [...(selection?.chosen.keys() ?? [])].map((key) => [key, true]),
  );
  const table = useTable({
    features,
    data,
    columns: columns.map(({ id, look, sortable = false }): ColumnDef<typeof features, { row: Row }> => ({
      id,
      accessorFn: ({ row }) => row,
      enableSorting: sortable,
      sortDescFirst: look === 'figure',
    })),
    getRowId: ({ row }, index) => keyOf?.(row) ?? String(index),
    state: { sorting, rowSelection },
    manualSorting: true,
    enableMultiSort: false,
    enableSortingRemoval: false,
    onSortingChange: (update) => {
      const [first] = functionalUpdate(update, sorting);
      if (first) onSort?.(`${first.desc ? '-' : ''}${first.id}`);
    },
    enableRowSelection: ({ original }) => selection?.allows?.(original.row) ?? true,
    onRowSelectionChange: (update) => {
      const known = new Map([...selection!.chosen, ...rows.map((row) => [keyOf!(row), row] as const)]);
      const keys = Object.keys(functionalUpdate(update, rowSelection));
      selection!.onChange(new Map(keys.map((key) => [key, known.get(key)!])));
    },
  });

  const heading = ({ id, label: words, look }: GridColumn<Row>): ReactNode => {
    const column = table.getColumn(id)!;
    const direction = column.getIsSorted();
    const [order, arrow] = direction ? ORDERS[direction] : [];
    return (
      <Table.Th key={id} scope="col" aria-sort={order} ta={look === 'figure' ? 'right' : undefined}>
        {column.getCanSort() ? (
          <UnstyledButton className="sorter" onClick={column.getToggleSortingHandler()}>
            {words}
            {arrow && <span aria-hidden> {arrow}</span>}
          </UnstyledButton>
        ) : (
          words
        )}
      </Table.Th>
    );
  };
  return (
    <div style={{ overflowX: 'auto' }} tabIndex={0} role="group" aria-label={label}>
      <Table fz="sm" verticalSpacing={4} horizontalSpacing={8} highlightOnHover>
        <Table.Thead>
          <Table.Tr>
            {selection && (
              <Table.Th w={30}>
                <Checkbox
                  aria-label="Select this page"
                  checked={table.getIsAllPageRowsSelected()}
                  indeterminate={!table.getIsAllPageRowsSelected() && table.getIsSomePageRowsSelected()}
                  onChange={() => table.toggleAllPageRowsSelected(!table.getIsAllPageRowsSelected())}
                />
              </Table.Th>
            )}
            {columns.map(heading)}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {table.getRowModel().rows.map((each) => (
            <Table.Tr key={each.id} bg={each.getIsSelected() ? 'indigo.0' : undefined}>
              {selection && (
                <Table.Td>
                  {each.getCanSelect() && (
                    <Checkbox
                      aria-label={`Select ${selection.nameOf(each.original.row)}`}
                      checked={each.getIsSelected()}
                      onChange={each.getToggleSelectedHandler()}
                    />
                  )}
                </Table.Td>
              )}
              {columns.map(({ id, look, cell }) => (
                <Table.Td key={id} className={look}>
                  {cell(each.original.row)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
        {foot.length > 0 && (
          <Table.Tfoot>
            {foot.map((totals, i) => (
              <Table.Tr key={i} className="totals">
                {selection && <Table.Td />}
                {columns.map(({ id, look }) => (
                  <Table.Td key={id} className={look}>
                    {totals[id]}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tfoot>
        )}
      </Table>
    </div>
  );
}
