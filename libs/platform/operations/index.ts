export { type Column, columns, exportList, showList } from './columns.js';
export { describeCommand, type CommandDescription, type FlagDescription, flagsOf } from './describe-command.js';
export { describeForms } from './describe-forms.js';
export { fileImport } from './file-import.js';
export { isList, type List, list } from './list.js';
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
export { keyAfter, MAX_PAGE, numberAfter, type Page, pageOf, pageSchema, paging } from './paging.js';
export { pairsOf } from './pairs.js';
export { type Content, outputFlags, type Terminal } from './terminal.js';
