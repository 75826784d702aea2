import Papa from 'papaparse';
import type { OutCell, Sheet } from './sheet.js';

function textOf(cell: OutCell): string {
  if (cell === undefined) return '';
  if (typeof cell === 'object') {
    if ('text' in cell) return textOf(cell.text);
    if ('heading' in cell) return cell.heading;
    return 'day' in cell ? cell.day : cell.number;
  }
  // A spreadsheet would run such text as a formula.
  return /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
}

export async function* writeCsv({ rows }: Sheet): AsyncGenerator<string> {
  for await (const batch of rows) {
    if (batch.length > 0)
      yield `${Papa.unparse(
        batch.map((cells) => cells.map(textOf)),
        { newline: '\n' },
      )}\n`;
  }
}
