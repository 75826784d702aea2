import { CreateLedger1797800000000 } from './1797800000000-create-ledger.js';
import { AddPricings1797900000000 } from './1797900000000-add-pricings.js';
import { AddUsers1797910000000 } from './1797910000000-add-users.js';
import { TraceWork1797920000000 } from './1797920000000-trace-work.js';
import { AddFacts1798000000000 } from './1798000000000-add-facts.js';
import { AddWaysBack1798100000000 } from './1798100000000-add-ways-back.js';
import { AddMessages1798200000000 } from './1798200000000-add-messages.js';
import { SortLists1798300000000 } from './1798300000000-sort-lists.js';
import { NoteAnswers1798400000000 } from './1798400000000-note-answers.js';
import { StoreAttachmentsApart1798500000000 } from './1798500000000-store-attachments-apart.js';

/** In order. A released one is never edited: add another. */
export const MIGRATIONS = [
  CreateLedger1797800000000,
  AddPricings1797900000000,
  AddUsers1797910000000,
  TraceWork1797920000000,
  AddFacts1798000000000,
  AddWaysBack1798100000000,
  AddMessages1798200000000,
  SortLists1798300000000,
  NoteAnswers1798400000000,
  StoreAttachmentsApart1798500000000,
];
