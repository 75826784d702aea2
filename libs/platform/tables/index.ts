export { type FirstRows, firstRowsOf, firstRowsSchema } from './first-rows.js';
export { readJsonRecords } from './formats.js';
export {
  type Cell,
  detached,
  type Dialect,
  NOT_CALCULATED,
  NumberCell,
  type Rows,
  type Source,
  TELLING_LENGTH,
  textOf,
} from './grid.js';
export { BadCell, type HabitOptions, Habits, Undecided } from './habits.js';
export { type InspectedFile, inspectFile } from './inspect-file.js';
export { LIMITS, mebibytes, refuseFile } from './limits.js';
export { type Expected, type Header, openTables, type Table, type TopRow, WhichSheet } from './open-table.js';
export { doubled, NUMBER, OTHER, PackedRows, type Packing } from './packed-rows.js';
export { RowLengths } from './row-lengths.js';
export { currencySignOf } from './read-amount.js';
export { parseJson } from './read-json.js';
export { Spill } from './spill.js';
export type { OutCell, Sheet } from './write/sheet.js';
export { writeCsv } from './write/write-csv.js';
export { columnName, writeXlsx } from './write/write-xlsx.js';
export { writeZip, type ZipEntry } from './write/write-zip.js';
export { linesOf } from './read-lines.js';
export { readZip } from './read-zip.js';
