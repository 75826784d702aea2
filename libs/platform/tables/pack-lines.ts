import { LIMITS } from './limits.js';
import { codesOf, PackedRows } from './packed-rows.js';

// Character codes.
const NEWLINE = 10;
const QUOTE = 34;

let scratch = new Int32Array(0);

/** Splits whole lines into cells. It gives nothing if a quote does more than enclose one cell, or a limit is passed. */
export function packLines(lines: string, separator: string, first: number): PackedRows | undefined {
  const codes = codesOf(lines);
  const between = separator.charCodeAt(0);
  // No cell is shorter than the character that ends it.
  if (scratch.length < 2 * codes.length) scratch = new Int32Array(2 * codes.length);
  const bounds = scratch;
  const firstCells = [0];
  let cells = 0;
  for (let at = 0; at < codes.length; at++) {
    const isQuoted = codes[at] === QUOTE;
    const start = isQuoted ? ++at : at;
    let code = codes[at]!;
    if (isQuoted) while (code !== QUOTE && code !== NEWLINE) code = codes[++at]!;
    else while (code !== between && code !== NEWLINE) code = codes[++at]!;
    bounds[2 * cells] = start;
    bounds[2 * cells++ + 1] = at;
    if (at - start > LIMITS.cellLength || (isQuoted && code !== QUOTE)) return undefined;
    if (isQuoted) code = codes[++at]!;
    if (code === between) continue;
    if (code !== NEWLINE || cells - firstCells[firstCells.length - 1]! > LIMITS.columns) return undefined;
    firstCells.push(cells);
  }
  return new PackedRows(
    first,
    { codes, bounds: bounds.slice(0, 2 * cells), firstCells: Int32Array.from(firstCells) },
    lines,
  );
}
