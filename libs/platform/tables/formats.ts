import { decodeText, encodingOf } from './decode-text.js';
import type { Grid } from './grid.js';
import type { InspectedFile } from './inspect-file.js';
import { jsonFormatOf, jsonGrid, jsonLines, type JsonRecord } from './json-grid.js';
import { refuseFile } from './limits.js';
import { checkJsonSize, parseJson, readJson, ValueCount } from './read-json.js';
import { separatedGrids } from './separated-text.js';

export interface TableOptions {
  encoding?: string;
  separator?: string;
  sheet?: string | readonly string[];
}

const SAVE_AS = 'Open it in Excel, use Save As, and choose xlsx or CSV.';

// A format is told by the file's first bytes, as the ending of its name is often wrong.
/* eslint-disable no-control-regex */
const OTHER_FORMATS: [RegExp, string][] = [
  [
    /^\xd0\xcf\x11\xe0/,
    `It is an old Excel file (.xls), or a workbook with a password. ${SAVE_AS} Leave the password off.`,
  ],
  [
    /^\s{0,20}%PDF-/,
    'It is a PDF, whose figures cannot be read safely. Ask the sender to save the report as xlsx or CSV.',
  ],
  [/^\x1f\x8b/, 'It is compressed with gzip. Unpack it first.'],
];

function isWorkbook({ head }: InspectedFile): boolean {
  const start = head.toString('latin1', 0, 40);
  const other = OTHER_FORMATS.find(([mark]) => mark.test(start));
  if (other) throw refuseFile(other[1]);
  return ['504b0304', '504b0506'].includes(head.toString('hex', 0, 4));
}

async function startOf(file: InspectedFile, encoding: string): Promise<string> {
  let start = '';
  for await (const piece of decodeText(file, encoding)) {
    start += piece;
    if (start.length > 10_000) break;
  }
  if (/^\s*<(?:\?xml|!doctype|html|table|meta)/i.test(start))
    throw refuseFile(`It is a web page or XML, whatever its name says. ${SAVE_AS}`);
  return start.trimStart();
}

/** Every way in which the file may be a table: one for each sheet, or for each likely separator. */
export async function gridsOf(file: InspectedFile, options: TableOptions): Promise<Grid[]> {
  if (isWorkbook(file))
    return (await import('./xlsx/workbook-grids.js')).workbookGrids(file, [options.sheet ?? []].flat());
  const encoding = encodingOf(file, options.encoding);
  const start = await startOf(file, encoding);
  const json = jsonFormatOf(file.name, start);
  return json ? [await jsonGrid(file, encoding, json)] : separatedGrids(file, encoding, start, options.separator);
}

/** The values in a file of JSON or JSON Lines, with their nesting. Nothing if it is of another format. */
export async function readJsonRecords(file: InspectedFile, options: TableOptions): Promise<JsonRecord[] | undefined> {
  if (isWorkbook(file)) return undefined;
  const encoding = encodingOf(file, options.encoding);
  const format = jsonFormatOf(file.name, await startOf(file, encoding));
  if (!format) return undefined;
  checkJsonSize(file);
  if (format === 'json') {
    const json = await readJson(file, encoding);
    return (Array.isArray(json) ? json : [json]).map((value: unknown, i) => ({ row: i + 1, value }));
  }
  const batches: JsonRecord[][] = [];
  const values = new ValueCount();
  const parse = (line: string, row?: number): unknown => {
    values.add(line);
    return parseJson(line, row);
  };
  for await (const batch of jsonLines(file, encoding, parse)) batches.push(batch);
  return batches.flat();
}
