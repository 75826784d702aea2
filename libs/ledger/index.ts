export { Ledger, type LedgerOptions } from './ledger.js';
export { perform } from './aside.js';
export { type Column, exportList, type List } from './lists/list.js';
export { type ListName, LISTS } from './lists/lists.js';
