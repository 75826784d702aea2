export { describeCommand, type CommandDescription, type FlagDescription, flagsOf } from './describe-command.js';
export { describeForms } from './describe-forms.js';
export { fileImport } from './file-import.js';
export { arrangeable, type Arrangement, arrangementOf, type Arranging, summed } from './lists/arrangement.js';
export { type Column, columns, exportList, type Shape, showList } from './lists/columns.js';
export { describeList, isList, type List, list } from './lists/list.js';
export {
  cursorOf,
  keyAfter,
  MAX_PAGE,
  NOT_A_CURSOR,
  numberAfter,
  type Page,
  pageOf,
  pageSchema,
  paging,
  type Summary,
} from './lists/paging.js';
export { fileOfList } from './lists/write-list.js';
export {
  type Author,
  type Buses,
  type Cli,
  type Form,
  type Operation,
  type Printer,
  query,
  type Role,
  ROLES,
  type Section,
  type Wording,
  write,
  type WriteDeclaration,
} from './operation.js';
export { pairsOf } from './pairs.js';
export { type Content, outputFlags, type Terminal } from './terminal.js';
