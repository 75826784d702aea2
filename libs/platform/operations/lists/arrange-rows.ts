import { decimalText, groupBy, Ratio } from '#core';
import { type Arrangement, arrangementOf, type Arranging, type Filter, summed } from './arrangement.js';
import type { Column, Shape } from './columns.js';
import { cursorOf, numberAfter, type Page, type Summary } from './paging.js';

type Value = Ratio | string | undefined;

function valueOf<Row>(column: Column<Row>, row: Row): Value {
  const text = column.value(row)?.toString();
  if (text === undefined) return undefined;
  return column.type === 'money' || column.type === 'count' ? Ratio.tryParse(text) : text.toLowerCase();
}

/** A value that is lacking counts as the least. */
function compare(a: Value, b: Value): number {
  if (a === undefined || b === undefined) return Number(a !== undefined) - Number(b !== undefined);
  if (a instanceof Ratio) return a.compare(Ratio.of(b));
  return Number(a > (b as string)) - Number(a < (b as string));
}

function passes<Row>(filter: Filter<Row>, row: Row): boolean {
  const value = valueOf(filter.column, row);
  if (value === undefined) return false;
  if ('text' in filter) return (value as string).includes(filter.text.toLowerCase());
  // An instant is bounded by days.
  const bounded = typeof value === 'string' ? value.slice(0, 10) : value;
  const { from, to } = filter;
  return (from === undefined || compare(bounded, from) >= 0) && (to === undefined || compare(bounded, to) <= 0);
}

function summaryOf<Row>(shape: Shape<Row>, arrangement: Arrangement<Row>, rows: Row[]): Summary {
  const columns = summed(shape, arrangement);
  const currencyOf = (row: Row): string => (row as { currency?: string }).currency ?? '';
  const totalOf = (column: Column<Row>, some: Row[]): string => {
    const amounts = some.flatMap((row) => column.value(row)?.toString() ?? []);
    const digits = amounts[0]?.split('.')[1]?.length ?? 0;
    return decimalText(Ratio.sum(amounts.map((amount) => Ratio.of(amount))).scaled(digits), digits);
  };
  const totals = Array.from(groupBy(columns.length > 0 ? rows : [], currencyOf), ([currency, some]) => ({
    currency,
    amounts: Object.fromEntries(columns.map((column) => [column.name, totalOf(column, some)])),
  }));
  return { count: rows.length, totals: totals.sort((a, b) => compare(a.currency, b.currency)) };
}

function sorted<Row>(rows: Row[], { sort }: Arrangement<Row>): Row[] {
  if (!sort) return rows;
  const keyed = rows.map((row) => {
    const key = valueOf(sort.column, row);
    return { row, key: sort.bySize && key instanceof Ratio && key.sign < 0 ? key.negated() : key };
  });
  const ascending = keyed.sort((a, b) => compare(a.key, b.key)).map(({ row }) => row);
  return sort.descending ? ascending.reverse() : ascending;
}

/** Filters, sorts and pages a list that is worked out whole. `selectPage` does the same in the database. */
export function arrangeRows<Row>(shape: Shape<Row>, all: Row[], asked: Arranging): Page<Row> {
  const arrangement = arrangementOf(shape, asked);
  const { search, limit = all.length } = asked;
  const texts = shape.columns.filter(({ type }) => !type);
  const matching = all.filter(
    (row) =>
      arrangement.filters.every((filter) => passes(filter, row)) &&
      (search === undefined || texts.some((column) => passes({ column, text: search }, row))),
  );
  if (asked.summary) return { items: [], summary: summaryOf(shape, arrangement, matching) };

  const before = numberAfter(asked.before);
  const from = before === undefined ? (numberAfter(asked.after) ?? 0) : Math.max(0, before - limit);
  const to = before ?? from + limit;
  return {
    items: sorted(matching, arrangement).slice(from, to),
    next: to < matching.length ? cursorOf(to) : undefined,
    previous: arrangement.sort && from > 0 ? cursorOf(from) : undefined,
  };
}
