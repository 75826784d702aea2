import Papa from 'papaparse';
import { decodeText } from './decode-text.js';
import type { Grid, Rows } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';
import { packLines } from './pack-lines.js';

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

/** Systems that never quote a cell still write text such as `"Slip" on ice`. Such a line is taken as it stands. */
function unquoted(line: string, delimiter: string): string[] | undefined {
  const cells = line.split(delimiter);
  const paired = cells.every((cell) => cell.split('"').length % 2 === 1);
  return paired ? cells.map((cell) => cell.replace(/^"([^"]*)"$/, '$1')) : undefined;
}

async function* readRows(pieces: AsyncIterable<string>, delimiter: string): AsyncGenerator<Rows> {
  const parsed = (text: string, more: boolean, preview = 0): Papa.ParseResult<string[]> =>
    new Papa.Parser({ delimiter, newline: '\n', preview }).parse(text, 0, more) as Papa.ParseResult<string[]>;
  let rest = '';
  let first = 1;
  function* parse(more: boolean): Generator<Rows> {
    for (;;) {
      const { data, errors, meta } = parsed(rest, more);
      // A fault in the unfinished last row may only be the cut between two pieces.
      const broken = errors.find(({ row = 0, code }) => !more || row < data.length || code === 'InvalidQuotes');
      const rows = broken ? data.slice(0, broken.row) : data;
      if (rows.length > 0) yield { first, rows };
      first += rows.length;
      if (!broken) rest = rest.slice(meta.cursor);
      else if (rows.length > 0) rest = rest.slice(parsed(rest, true, rows.length).meta.cursor);
      const end = rest.indexOf('\n');
      if (!broken || end < 0) break;
      const cells = unquoted(rest.slice(0, end), delimiter);
      // The end of a quoted cell of several lines may be in the next piece.
      if (!cells && more && broken.row === data.length) break;
      if (!cells)
        throw refuseFile('A quoted cell is not closed properly. Close it, and double any quote inside it.', first);
      yield { first: first++, rows: [cells] };
      rest = rest.slice(end + 1);
    }
    if (rest.length > LIMITS.rowLength) {
      throw refuseFile(
        `The row is longer than ${mebibytes(LIMITS.rowLength)}. Look for a quote that is not closed.`,
        first,
      );
    }
  }
  for await (const piece of pieces) {
    rest += piece;
    if (!piece.includes('\n') && rest.length <= LIMITS.rowLength) continue;
    const end = rest.lastIndexOf('\n') + 1;
    const packed =
      end > 0 && rest.length <= LIMITS.rowLength ? packLines(rest.slice(0, end), delimiter, first) : undefined;
    if (packed) {
      yield packed;
      first += packed.count;
      rest = rest.slice(end);
    } else yield* parse(true);
  }
  if (rest === '') return;
  rest += '\n';
  yield* parse(false);
}
