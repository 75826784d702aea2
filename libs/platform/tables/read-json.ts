import { messageOf, plural } from '#core';
import { decodeText } from './decode-text.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';
import { type JsonItem, JsonSplitter } from './split-json.js';

/** The line of the file on which a place in a text stands. */
type LineOf = (at: number) => number;

/** Refuses what `JSON.parse` would let pass: deep nesting, and a name given twice, of which it keeps the last. */
function checkStructure(text: string, lineOf: LineOf): void {
  const open: (Set<string> | undefined)[] = [];
  // A text that is never closed is taken to the end, or each of its quotes would start the search again.
  const tokens = /[{}[\]]|"[^"\\]*(?:\\[^][^"\\]*)*(?:"(\s*:)?|\\?$)/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [whole, colon] = token;
    if (whole === '{' || whole === '[') open.push(undefined);
    else if (whole === '}' || whole === ']') open.pop();
    else if (colon && open.length > 0) {
      const name = whole.slice(0, -colon.length);
      const names = (open[open.length - 1] ??= new Set());
      if (names.has(name))
        throw refuseFile(`${name.slice(0, 80)} stands twice in one object. Keep one.`, lineOf(token.index));
      names.add(name);
    }
    if (open.length > LIMITS.nesting)
      throw refuseFile(`It is nested more than ${LIMITS.nesting} deep. Flatten it.`, lineOf(token.index));
  }
}

function parseChecked(text: string, lineOf: LineOf): unknown {
  checkStructure(text, lineOf);
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const why = messageOf(error)
      .replace(/ at position \d+.*/s, '')
      .replace(/\s+/g, ' ');
    throw refuseFile(`It is not valid JSON (${why}). Correct it there.`, lineOf(Number(position ?? text.length)));
  }
}

export function parseJson(text: string, firstRow = 1): unknown {
  return parseChecked(text, (at) => firstRow + text.slice(0, at).split('\n').length - 1);
}

export function checkJsonSize({ bytes }: InspectedFile): void {
  if (bytes > LIMITS.jsonBytes)
    throw refuseFile(`It is larger than ${mebibytes(LIMITS.jsonBytes)}. Split it, or save it as CSV.`);
}

/** Passes on the items of a file's outermost lists. Returns the rest of it, in which each such list holds only its number. */
export async function* jsonItems(file: InspectedFile, encoding: string): AsyncGenerator<JsonItem[], string> {
  checkJsonSize(file);
  const splitter = new JsonSplitter();
  for await (const piece of decodeText(file, encoding)) yield splitter.split(piece);
  parseChecked(splitter.shell, (at) => splitter.lineOf(at));
  return splitter.shell;
}

/** Counts what a reader keeps in memory, by the marks that begin a value. */
export class ValueCount {
  private count = 0;

  add(text: string): void {
    this.count += text.split(/[,{[]/).length;
    if (this.count > LIMITS.jsonValues)
      throw refuseFile(`It holds more than ${plural(LIMITS.jsonValues, 'value')}. Split it, or save it as CSV.`);
  }
}

/** The whole of a file of JSON. */
export async function readJson(file: InspectedFile, encoding: string): Promise<unknown> {
  const lists: unknown[][] = [];
  const values = new ValueCount();
  const batches = jsonItems(file, encoding);
  let next = await batches.next();
  for (; !next.done; next = await batches.next()) {
    for (const { text, line, list } of next.value) {
      values.add(text);
      (lists[list] ??= []).push(parseJson(text, line));
    }
  }
  const filled = (value: unknown): unknown => (Array.isArray(value) ? (lists[value[0] as number] ?? []) : value);
  const shell: unknown = JSON.parse(next.value);
  if (!isObject(shell)) return filled(shell);
  return Object.fromEntries(Object.entries(shell).map(([name, value]) => [name, filled(value)]));
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
