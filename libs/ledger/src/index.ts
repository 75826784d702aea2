export { Ledger, type LedgerOptions } from './ledger.js';
export { perform } from './aside.js';
