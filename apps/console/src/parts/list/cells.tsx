import type { ReactNode } from 'react';
import { instant, money, titleOf } from '../../format';
import type { GridColumn } from '../grid';
import { ToContract, ToPayer } from '../links';
import { Status } from '../page';
import type { DescribedColumn } from './described';

export type Cells<Row> = Record<string, (row: Row) => ReactNode>;

/** Columns that are shown alike in every list. */
const BY_NAME: Record<string, (text: string) => ReactNode> = {
  contract: (id) => <ToContract id={id} />,
  payer: (name) => <ToPayer name={name} />,
  counterparty: (name) => <ToPayer name={name} />,
  status: (status) => <Status of={status} />,
  state: (state) => <Status of={state} />,
  kind: titleOf,
  type: titleOf,
};

function usualCell<Row>({ name, type }: DescribedColumn, row: Row): ReactNode {
  const value = (row as Record<string, string | string[] | null | undefined>)[name];
  if (value === undefined || value === null) return null;
  if (Array.isArray(value)) return value.join(', ');
  if (type === 'money') return money(value);
  if (type === 'instant') return instant(value);
  return BY_NAME[name]?.(value) ?? value;
}

function lookOf({ name, type }: DescribedColumn): GridColumn<never>['look'] {
  if (type === 'money' || type === 'count') return 'figure';
  return (type ?? ['kind', 'type', 'contract', 'id', 'claim'].includes(name)) ? 'whole' : undefined;
}

export function gridColumnOf<Row>(column: DescribedColumn, cells: Cells<Row>): GridColumn<Row> {
  return {
    id: column.name,
    label: column.label,
    look: lookOf(column),
    sortable: column.arranges,
    cell: cells[column.name] ?? ((row) => usualCell(column, row)),
  };
}
