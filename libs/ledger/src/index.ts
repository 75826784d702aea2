export { Ledger, type LedgerOptions } from './ledger.js';
