import Papa from 'papaparse';
import { decodeText } from './decode-text.js';
import type { Grid, Rows } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';

const SEPARATORS = [',', '\t', ';', '|', '~', '^', ':'];

/** One grid for each separator that the file may use. Its header decides among them. */
export function separatedGrids(file: InspectedFile, encoding: string, start: string, stated?: string): Grid[] {
  const separator = stated ?? /^"?sep=(.)"?[,;\t]*$/im.exec(start.slice(0, 200))?.[1];
  const candidates = separator ? [separator] : SEPARATORS.filter((each, i) => i === 0 || start.includes(each));
  return candidates.map((each) => ({
    dialect: { format: 'text', encoding, separator: each },
    read: () => readRows(decodeText(file, encoding), each),
  }));
}

async function* readRows(pieces: AsyncIterable<string>, delimiter: string): AsyncGenerator<Rows> {
  const parser = new Papa.Parser({ delimiter, newline: '\n' });
  let [rest, first] = ['', 1];
  function* parse(text: string, more: boolean): Generator<Rows> {
    const { data, errors, meta } = parser.parse(text, 0, more) as Papa.ParseResult<string[]>;
    // A fault in the unfinished last row may only be the cut between two pieces.
    const broken = errors.find(({ row = 0 }) => !more || row < data.length);
    const rows = broken ? data.slice(0, broken.row) : data;
    if (rows.length > 0) yield { first, rows };
    first += rows.length;
    if (broken)
      throw refuseFile('A quoted cell is not closed properly. Close it, and double any quote inside it.', first);
    rest = text.slice(meta.cursor);
    if (rest.length > LIMITS.rowLength) {
      throw refuseFile(
        `The row is longer than ${mebibytes(LIMITS.rowLength)}. Look for a quote that is not closed.`,
        first,
      );
    }
  }
  for await (const piece of pieces) yield* parse(rest + piece, true);
  if (rest !== '') yield* parse(`${rest}\n`, false);
}
