import { inBatches, plural } from '#core';
import { decodeText } from './decode-text.js';
import { type Cell, type Grid, NumberCell, type Rows } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';
import { parseJson, readText } from './read-json.js';

const NUMBER = '\u0000';
const ROWS_IN_BATCH = 5000;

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
  parse = parseJson,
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

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A list, or an object that holds one. What stands beside the list, such as the valuation date, holds for each record. */
function recordsIn(json: unknown): JsonRecord[] {
  const lists = isObject(json)
    ? Object.keys(json).filter((key) => Array.isArray(json[key]) && json[key].some(isObject))
    : [];
  if (lists.length > 1)
    throw refuseFile(
      `It holds several lists: ${lists.slice(0, 10).join(', ')}. Save the one that counts as a file of its own.`,
    );
  if (!isObject(json) || lists.length === 0)
    return (Array.isArray(json) ? json : [json]).map((value: unknown, i) => ({ row: i + 1, value }));
  // Amounts beside the list are totals, and must not become every record's.
  const shared = Object.entries(json).filter(
    ([key, value]) => typeof value === 'string' && !/paid|reserve|incurred|recover|total|amount|claim/i.test(key),
  );
  return (json[lists[0]!] as unknown[]).map((value, i) => ({
    row: i + 1,
    value: isObject(value) ? { ...Object.fromEntries(shared), ...value } : value,
  }));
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
  const whole = format === 'json' ? recordsIn(parseExactly(await readText(file, encoding))) : undefined;
  const batches = (): AsyncIterable<JsonRecord[]> | Iterable<JsonRecord[]> =>
    whole ? inBatches(whole, ROWS_IN_BATCH) : jsonLines(file, encoding, parseExactly);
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
