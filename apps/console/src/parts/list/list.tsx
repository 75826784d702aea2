import { Group } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { Item } from '../../api';
import { LISTS } from '../../declared';
import { money, plural } from '../../format';
import { useMayAny } from '../../session';
import type { Field } from '../fields';
import { Grid, type GridColumn } from '../grid';
import { Exports } from '../links';
import { Loaded } from '../loaded';
import { Card, Note } from '../page';
import { Pager } from '../pager';
import { type Cells, gridColumnOf } from './cells';
import { ColumnChooser } from './column-chooser';
import {
  askFor,
  type Asking,
  type DescribedList,
  everyRow,
  type ListName,
  type Summary,
  useAsking,
  useSummary,
} from './described';
import { FilterBar } from './filter-bar';
import { type Bulk, SelectionBar } from './selection-bar';
import { useView } from './view';

export interface ListProps<Name extends ListName, Row = Item<Name>> {
  of: Name;
  title: string;
  /** Beside the title. */
  actions?: ReactNode;
  /** The filters that the page sets, and the parameters of the route. */
  fixed?: Asking;
  /** The list's own filters that the user may set. */
  choices?: Field[];
  /** The columns and the order, until the user chooses others. */
  shown: string[];
  sort: string;
  /** Columns that are not offered here. */
  without?: string[];
  withoutTotals?: boolean;
  /** Set where a choice can show rows though the list is empty without it, such as an earlier day. */
  keepsFilters?: boolean;
  prefix?: string;
  size?: number;
  cells?: Cells<Row>;
  /** Columns of the console's own, such as a row's buttons. They follow the chosen ones, and are not exported. */
  extra?: (rows: Row[]) => Record<string, Cells<Row>[string] | false>;
  /** Needed where a row has buttons, so that an open dialog stays with its row. */
  keyOf?: (row: Row) => string;
  bulk?: Bulk<Row>;
  empty: string;
  /** While this holds of a row, the list is asked for again and again. */
  isMoving?: (row: Row) => boolean;
  children?: ReactNode;
}

const POLL_MS = 2000;

function footOf<Row>(columns: GridColumn<Row>[], summary: Summary | undefined): Record<string, ReactNode>[] {
  return (summary?.totals ?? []).map(({ currency, amounts }) => ({
    [columns[0]!.id]: columns.some(({ id }) => id === 'currency') ? 'Total' : `Total ${currency}`,
    currency,
    ...Object.fromEntries(Object.entries(amounts).map(([name, amount]) => [name, money(amount)])),
  }));
}

/** A list that the server sorts, filters, pages and adds up. */
export function List<Name extends ListName>(props: ListProps<Name>): ReactNode {
  type Row = Item<Name>;
  const { of, title, fixed, choices = [], cells = {}, without = [], keyOf, isMoving } = props;
  const may = useMayAny();
  const bulk = props.bulk?.role && !may(props.bulk.role) ? undefined : props.bulk;
  const described: DescribedList = LISTS[of];
  const offered = described.columns.filter(({ name }) => !without.includes(name));
  const view = useView(offered, props);
  const chosenColumns = view.shown.flatMap((name) => offered.filter((column) => column.name === name));
  const where = [fixed?.where ?? [], view.filter.where ?? []].flat() as string[];
  const filter = useAsking(of, { ...view.filter, ...fixed, where });
  const asking = { ...filter, sort: view.sort, columns: chosenColumns.map(({ name }) => name).join(',') || undefined };

  const paging = { after: view.after, before: view.before, limit: props.size ?? 50 };
  const page = useQuery({
    queryKey: ['list', of, asking, paging],
    queryFn: () => askFor<Row>(of, { ...asking, ...paging }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (isMoving && state.data?.items.some(isMoving) ? POLL_MS : false),
  });
  const summary = useSummary(of, { ...filter, columns: asking.columns }, page.isSuccess).data;

  // A selection belongs to the filters under which it was made.
  const scope = JSON.stringify(filter);
  const [selected, setSelected] = useState({ scope, chosen: new Map<string, Row>() });
  const chosen = selected.scope === scope ? selected.chosen : new Map<string, Row>();
  const choose = (rows: Map<string, Row>): void => setSelected({ scope, chosen: rows });
  const selectAll = async (): Promise<void> => {
    const rows = (await everyRow<Row>(of, asking)).filter(bulk!.allows ?? Boolean);
    choose(new Map(rows.map((row) => [keyOf!(row), row])));
  };

  const extra = Object.entries(props.extra?.(page.data?.items ?? []) ?? {}).flatMap(([label, cell]) =>
    cell ? [{ label, cell }] : [],
  );
  const columns = [
    ...chosenColumns.map((column) => gridColumnOf(column, cells)),
    ...extra.map(({ label, cell }, i): GridColumn<Row> => ({
      id: `extra${i}`,
      label,
      cell: (row) => (
        <Group gap="xs" wrap="nowrap">
          {cell(row)}
        </Group>
      ),
    })),
  ];
  const isFiltered = Object.values(view.typed).some(Boolean);
  const isTurned = (view.after ?? view.before) !== undefined;
  // The page that stays in view while another loads has cursors of another order.
  const isCurrent = !page.isPlaceholderData;
  const isBare = page.data?.items.length === 0 && !isFiltered && !isTurned && !props.keepsFilters;
  return (
    <Card title={title} actions={props.actions}>
      {props.children}
      {!isBare && (
        <FilterBar {...{ title, view, choices }} columns={offered}>
          <Note>{summary && plural(summary.count, 'row')}</Note>
          <ColumnChooser columns={offered} view={view} />
          <Exports list={described.word} search={{ ...asking, inWords: true }} />
        </FilterBar>
      )}
      {bulk && (chosen.size > 0 || !!page.data?.items.length) && (
        <SelectionBar
          {...{ bulk, selectAll }}
          rows={[...chosen.values()]}
          matching={summary?.count}
          clear={() => choose(new Map())}
        />
      )}
      <Loaded query={page}>
        {({ items, previous, next }) => (
          <>
            {items.length === 0 ? (
              <Note>{isFiltered ? 'Nothing matches. Widen the filter.' : props.empty}</Note>
            ) : (
              <div aria-busy={page.isPlaceholderData}>
                <Grid
                  label={title}
                  rows={items}
                  {...{ columns, keyOf }}
                  sort={view.sort}
                  onSort={(sort) => view.change({ sort })}
                  selection={bulk && { ...bulk, chosen, onChange: choose }}
                  foot={props.withoutTotals ? [] : footOf(columns, summary)}
                />
              </div>
            )}
            <Pager
              first={isTurned && (() => view.change({}))}
              previous={isCurrent && !!previous && (() => view.change({ before: previous }))}
              next={isCurrent && !!next && (() => view.change({ after: next }))}
            />
          </>
        )}
      </Loaded>
    </Card>
  );
}
