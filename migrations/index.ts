import { CreateLedger1797800000000 } from './1797800000000-create-ledger.js';

/** In order. A released one is never edited: add another. */
export const MIGRATIONS = [CreateLedger1797800000000];
