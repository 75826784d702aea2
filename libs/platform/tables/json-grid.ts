import { plural } from '#core';
import { decodeText } from './decode-text.js';
import { type Cell, type Grid, NumberCell, type Rows } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';
import { isObject, jsonItems, parseJson } from './read-json.js';

const NUMBER = '\u0000';

export interface JsonRecord {
  /** The line in JSON Lines, and the place in the list in JSON. */
  row: number;
  value: unknown;
}

/** Which kind of JSON a file is, if it is one. */
export function jsonFormatOf(name: string, start: string): 'json' | 'json-lines' | undefined {
  if (/^\{.*\}[ \t]*\n\s*\{/.test(start) && !/^\{[^\n]*\[[^\]\n]*\n/.test(start)) return 'json-lines';
  return /^\{|^\[\s*[{[\]"]/.test(start) || /\.json$/i.test(name) ? 'json' : undefined;
}

/** Keeps each number as it is written, since a claim number or an amount must not pass through a float. */
function parseExactly(text: string, row?: number): unknown {
  if (text.length > LIMITS.rowLength)
    throw refuseFile(`A record is longer than ${mebibytes(LIMITS.rowLength)}. Remove what is not needed.`, row);
  parseJson(text, row);
  return JSON.parse(
    text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) =>
      token[0] === '"' ? token : `"\\u0000${token}"`,
    ),
  );
}

export async function* jsonLines(
  file: InspectedFile,
  encoding: string,
  parse: (line: string, row: number) => unknown,
): AsyncGenerator<JsonRecord[]> {
  let rest = '';
  let row = 0;
  const records = (lines: string[]): JsonRecord[] =>
    lines.flatMap((line) => {
      row += 1;
      return line.trim() ? [{ row, value: parse(line, row) }] : [];
    });
  for await (const piece of decodeText(file, encoding)) {
    const lines = (rest + piece).split('\n');
    rest = lines.pop()!;
    if (rest.length > LIMITS.rowLength)
      throw refuseFile(`A line is longer than ${mebibytes(LIMITS.rowLength)}. Put one record on each.`);
    yield records(lines);
  }
  yield records([rest]);
}

type Batches = () => AsyncIterable<JsonRecord[]> | JsonRecord[][];

/** A list, or an object that holds one. What stands beside the list, such as the valuation date, holds for each record. */
async function recordsIn(file: InspectedFile, encoding: string): Promise<Batches> {
  const ofRecords = new Set<number>();
  const items = jsonItems(file, encoding);
  let count = 0;
  let next = await items.next();
  for (; !next.done; next = await items.next()) {
    for (const { text, list } of next.value) if (!ofRecords.has(list) && /^\s*\{/.test(text)) ofRecords.add(list);
    count += next.value.length;
    if (count > LIMITS.rows) throw refuseFile(`It has more than ${plural(LIMITS.rows, 'row')}. Split it.`);
  }
  const shell = parseExactly(next.value);
  if (Array.isArray(shell)) return () => listed(file, encoding, 0, {});
  const entries = isObject(shell) ? Object.entries(shell) : [];
  const numberOf = (value: unknown): number => (Array.isArray(value) ? Number(String(value[0]).slice(1)) : -1);
  const lists = entries.filter(([, value]) => ofRecords.has(numberOf(value)));
  if (lists.length > 1) {
    const names = lists.slice(0, 10).map(([name]) => name);
    throw refuseFile(`It holds several lists: ${names.join(', ')}. Save the one that counts as a file of its own.`);
  }
  if (lists.length === 0) {
    const alone = isObject(shell) ? Object.fromEntries(entries.filter(([, value]) => !Array.isArray(value))) : shell;
    return () => [[{ row: 1, value: alone }]];
  }
  // Amounts beside the list are totals, and must not become every record's.
  const shared = entries.filter(
    ([key, value]) => typeof value === 'string' && !/paid|reserve|incurred|recover|total|amount|claim/i.test(key),
  );
  return () => listed(file, encoding, numberOf(lists[0]![1]), Object.fromEntries(shared));
}

async function* listed(
  file: InspectedFile,
  encoding: string,
  list: number,
  shared: object,
): AsyncGenerator<JsonRecord[]> {
  let row = 0;
  for await (const items of jsonItems(file, encoding)) {
    yield items
      .filter((item) => item.list === list)
      .map(({ text, line }) => {
        const value = parseExactly(text, line);
        return { row: ++row, value: isObject(value) ? { ...shared, ...value } : value };
      });
  }
}

function cellText(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function flatten({ row, value }: JsonRecord, prefix = ''): [string, Cell][] {
  if (!isObject(value)) throw refuseFile('It is not a record. Give a list of objects, one for each row.', row);
  return Object.entries(value).flatMap(([key, inner]): [string, Cell][] => {
    if (isObject(inner)) return flatten({ row, value: inner }, `${prefix}${key} `);
    if (Array.isArray(inner) && inner.some(isObject))
      throw refuseFile(`${key.slice(0, 80)} holds a list of records. Give one flat record for each row.`, row);
    const text = cellText(inner);
    return [[prefix + key, text.startsWith(NUMBER) ? new NumberCell(text.slice(1)) : text]];
  });
}

/** Records as a table. Its header is row 0, and has every name that any record uses. */
export async function jsonGrid(file: InspectedFile, encoding: string, format: 'json' | 'json-lines'): Promise<Grid> {
  const batches = format === 'json' ? await recordsIn(file, encoding) : () => jsonLines(file, encoding, parseExactly);
  const names = new Set<string>();
  for await (const batch of batches()) {
    for (const record of batch) for (const [name] of flatten(record)) names.add(name);
    if (names.size > LIMITS.columns)
      throw refuseFile(`It has more than ${plural(LIMITS.columns, 'field')}. Remove those that are not needed.`);
  }
  const headings = [...names];
  async function* read(): AsyncGenerator<Rows> {
    yield { first: 0, rows: [headings] };
    for await (const batch of batches()) {
      const rows: Cell[][] = [];
      for (const record of batch) {
        const cells = new Map(flatten(record));
        rows[record.row - batch[0]!.row] = headings.map((heading) => cells.get(heading) ?? '');
      }
      if (rows.length > 0) yield { first: batch[0]!.row, rows: Array.from(rows, (cells) => cells ?? []) };
    }
  }
  return { dialect: { format, encoding }, read };
}
