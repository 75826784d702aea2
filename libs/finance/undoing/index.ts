import type { Contribution } from '#platform/event-store';
import { describeParty, withdrawMerge } from './merge-payer.js';
import { reissue } from './reissue.js';
import { UndoHandler } from './undo.js';
import { withdrawAdjustment, withdrawRun } from './withdraw-adjustments.js';
import { withdrawContract } from './withdraw-contract.js';
import { withdrawFact } from './withdraw-fact.js';
import { withdrawLosses } from './withdraw-losses.js';
import { withdrawOpenItem } from './withdraw-open-item.js';

export const undoing: Contribution = {
  providers: [UndoHandler],
  operations: [
    withdrawLosses,
    withdrawContract,
    withdrawAdjustment,
    withdrawRun,
    withdrawFact,
    withdrawOpenItem,
    withdrawMerge,
    reissue,
    describeParty,
  ],
};
