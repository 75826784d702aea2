import { withoutBlankEnd } from '../../parts/small-table';
import { type CellForm, type Term, type Terms, valueIn } from './catalogue';

export interface OwnLine {
  name: string;
  formula: string;
  per?: string;
  as?: string;
  label?: string;
}

/** A term as it stands in its box: a text, the rows of a small table, or lines. The server reads the texts. */
export type Draft = string | string[][] | OwnLine[];
export type Drafts = Record<string, Draft | undefined>;

/** The draft of a list that is there and is empty, as with no reinstatement at all. */
export const EMPTY_LIST = 'none';
/** Before the name of a column, as in a file. */
export const FROM_COLUMN = 'column: ';

/** A constant's row is its name, its shape, and its number or else its own rows as JSON. */
function constantRow([name, value]: [string, unknown]): string[] {
  if (typeof value === 'string') return [name, '', value];
  if (!Array.isArray(value)) return [name, 'table', JSON.stringify(Object.entries(value as object))];
  if (Array.isArray(value[0])) return [name, 'points', JSON.stringify(value)];
  return [name, 'list', JSON.stringify(value.map((each: string) => [each]))];
}

export const rowsInConstant = (text = ''): string[][] =>
  text.startsWith('[[') ? (JSON.parse(text) as string[][]) : [];

function constantOf([, shape, text = '']: string[]): unknown {
  if (!shape) return text;
  const rows = withoutBlankEnd(rowsInConstant(text));
  if (shape === 'table') return Object.fromEntries(rows);
  return shape === 'list' ? rows.flat() : rows;
}

function rowOf(form: CellForm, entry: unknown): string[] {
  if (form.is !== 'fields' || form.pair) return [entry].flat().map(String);
  return Object.keys(form.fields).map((name) => (entry as Record<string, string>)[name] ?? '');
}

export function draftOf({ name, cell }: Term, value: unknown): Draft | undefined {
  if (value === undefined) return undefined;
  if (name === 'values') return Object.entries(value as object).map(constantRow);
  if (cell.is === 'json') return value as OwnLine[];
  if (cell.is === 'flag') return value ? 'yes' : 'no';
  if (cell.is === 'entries')
    return Object.entries(value as object).map(([key, entry]) => [key, [entry].flat().join('\n')]);
  if (cell.is === 'list')
    return (value as unknown[]).length === 0 ? EMPTY_LIST : (value as unknown[]).map((entry) => rowOf(cell.of, entry));
  return typeof value === 'object' ? FROM_COLUMN + (value as { column: string }).column : `${value as string}`;
}

export function draftsOf(boxes: readonly Term[], terms: object): Drafts {
  return Object.fromEntries(boxes.map((box) => [box.name, draftOf(box, valueIn(terms, box.name))]));
}

function entryOf(form: CellForm, row: string[]): unknown {
  if (form.is !== 'fields') return row[0];
  if (form.pair) return row;
  return Object.fromEntries(Object.keys(form.fields).flatMap((name, i) => (row[i]?.trim() ? [[name, row[i]]] : [])));
}

/** In the order of the stored terms, so that lines which were not touched compare as equal. */
function stated({ name, formula, per, as, label }: OwnLine): OwnLine {
  return { name, formula, per: per || undefined, as: as || undefined, label: label || undefined };
}

/** Nothing for a box that is left empty. */
export function valueOf({ name, cell }: Term, draft: Draft | undefined): unknown {
  if (draft === undefined) return undefined;
  if (typeof draft === 'string') {
    if (cell.is === 'list') return draft === EMPTY_LIST ? [] : undefined;
    return draft.trim() || undefined;
  }
  if (cell.is === 'json') {
    const lines = (draft as OwnLine[]).filter((line) => line.name || line.formula).map(stated);
    return lines.length > 0 ? lines : undefined;
  }
  const rows = withoutBlankEnd(draft as string[][]);
  if (rows.length === 0 || !('of' in cell)) return undefined;
  if (cell.is === 'list') return rows.map((row) => entryOf(cell.of, row));
  const entry = (row: string[]): unknown => {
    if (name === 'values') return constantOf(row);
    return cell.of.is === 'list' ? row[1]!.split('\n') : row[1];
  };
  return Object.fromEntries(rows.map((row) => [row[0]!.trim(), entry(row)]));
}

export function termsOf(boxes: readonly Term[], drafts: Drafts): Terms {
  const terms: Terms = {};
  for (const box of boxes) {
    const value = valueOf(box, drafts[box.name]);
    if (value === undefined) continue;
    const [whole, part] = box.name.split('.') as [string, string?];
    terms[whole] = part ? { ...(terms[whole] as Terms), [part]: value } : value;
  }
  return terms;
}

/** The terms that differ, and null for one that is gone. */
export function changesOf(before: Terms, now: Terms): Terms {
  const changed = Object.keys({ ...before, ...now }).filter(
    (name) => JSON.stringify(before[name]) !== JSON.stringify(now[name]),
  );
  return Object.fromEntries(changed.map((name) => [name, now[name] ?? null]));
}

/** The server never sees a name that stands twice, as an object keeps only the last. */
export function doubledNames(boxes: readonly Term[], drafts: Drafts): { term: string; message: string }[] {
  return boxes.flatMap(({ name: term, cell }) => {
    const rows = cell.is === 'entries' ? withoutBlankEnd((drafts[term] ?? []) as string[][]) : [];
    const tables =
      term === 'values'
        ? rows.filter(([, shape]) => shape === 'table').map((row) => withoutBlankEnd(rowsInConstant(row[2])))
        : [];
    return [rows, ...tables].flatMap((some) => {
      const twice = some.map(([name = '']) => name.trim()).find((name, i, all) => all.indexOf(name) < i);
      return twice === undefined ? [] : [{ term, message: `"${twice}" stands twice. Give it once.` }];
    });
  });
}
