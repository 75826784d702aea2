export { Ledger, type LedgerOptions } from './ledger.js';
export { operationNamed, OPERATIONS } from './ledger.module.js';
export { perform } from './aside.js';
