import { messageOf } from '#core';
import { decodeText } from './decode-text.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';

/** Refuses what `JSON.parse` would let pass: deep nesting, and a name given twice, of which it keeps the last. */
function checkStructure(text: string, firstRow: number): void {
  const open: Set<string>[] = [];
  const tokens = /[{}[\]]|"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?/g;
  for (let token = tokens.exec(text); token; token = tokens.exec(text)) {
    const [whole, colon] = token;
    const at = token.index;
    const row = (): number => firstRow + text.slice(0, at).split('\n').length - 1;
    if (whole === '{' || whole === '[') open.push(new Set());
    else if (whole === '}' || whole === ']') open.pop();
    else if (colon) {
      const name = whole.slice(0, -colon.length);
      if (open.at(-1)?.has(name)) throw refuseFile(`${name.slice(0, 80)} stands twice in one object. Keep one.`, row());
      open.at(-1)?.add(name);
    }
    if (open.length > LIMITS.nesting)
      throw refuseFile(`It is nested more than ${LIMITS.nesting} deep. Flatten it.`, row());
  }
}

export function parseJson(text: string, firstRow = 1): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(messageOf(error))?.[1];
    const row = firstRow + text.slice(0, Number(position ?? 0)).split('\n').length - 1;
    throw refuseFile(`It is not valid JSON (${messageOf(error).replace(/\s+/g, ' ')}). Correct it there.`, row);
  }
  checkStructure(text, firstRow);
  return value;
}

export function checkJsonSize({ bytes }: InspectedFile): void {
  if (bytes > LIMITS.jsonBytes)
    throw refuseFile(`It is larger than ${mebibytes(LIMITS.jsonBytes)}. Split it, or save it as CSV.`);
}

/** The whole text of a file of JSON. */
export async function readText(file: InspectedFile, encoding: string): Promise<string> {
  checkJsonSize(file);
  let text = '';
  for await (const piece of decodeText(file, encoding)) text += piece;
  return text;
}
