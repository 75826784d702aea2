export { encodingOf } from './decode-text.js';
export { type Cell, type Dialect, NumberCell, type Source, textOf } from './grid.js';
export { BadCell, type HabitOptions, Habits, Undecided } from './habits.js';
export { type InspectedFile, inspectFile } from './inspect-file.js';
export { LIMITS, mebibytes, refuseFile } from './limits.js';
export { openTable, type Table, type TableOptions } from './open-table.js';
export { currencySignOf } from './read-amount.js';
export { readJson } from './read-json.js';
export { Spill } from './spill.js';
