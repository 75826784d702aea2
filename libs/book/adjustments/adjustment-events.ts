import { type Day, grouped } from '#core';
import { EventType } from '#platform/event-store';
import { type Bill, INSTALMENT, type Period, type Rating } from '#rules/rating';

/** Where in the log an adjustment's inputs stand. Other positions mean that it must be rated again. */
export interface Inputs {
  contract: string;
  terms: number;
  losses?: number;
  /** The last exclusion or inclusion of a claim. */
  exclusions?: number;
  /** Our own policies, for a treaty that reads their losses. */
  subjects?: {
    contract: string;
    losses: number;
    effective: Day;
    /** The first day not covered, where the policy's time in force is shorter than its losses were gathered for. */
    until?: Day;
  }[];
  /** The treaty that this one carries forward from. */
  previous?: Inputs;
  /** The position of each fact. */
  facts?: Record<string, number>;
  /** The treaties that inure to it, as places in `below`. */
  inuring?: number[];
  /** Every treaty that inures to it, however indirectly. Each stands after those that inure to it, and has no such list itself. */
  below?: Inputs[];
  /** For a bill of the deposit, the day by which instalments are due. */
  instalmentsBy?: Day;
  /** For a commutation, the total billed before it. */
  settled?: string;

  // For a contract with lines of its own, and the contracts that those read.
  period?: { number: number; days: number };
  /** The adjustment before, and the other contracts, as places in the top `linked`. */
  before?: number;
  others?: number[];
  /** Every adjustment that is read, however indirectly. Each stands after those that it reads. */
  linked?: Inputs[];
}

export interface Calculated extends Bill, Rating {
  /** 0 for a bill of the deposit. */
  number: number;
  /** For such a bill, how many instalments it takes in. */
  instalment?: number;
  /** 1, and one more each time that the same period is rated again. */
  revision: number;
  period: Day;
  valuation: Day;
  kind: string;
  currency: string;
  inputs: Inputs;
  rules: number;
  /** The position of the revision before this one. */
  corrects?: number;
  /** The position of an adjustment that awaited approval and now never will be billed. */
  replaces?: number;
  needsApproval?: boolean;
  nextPeriod?: Day;
  run?: string;
}

export function nameOf({
  number,
  revision,
  instalment,
}: {
  number: number;
  revision: number;
  instalment?: number;
}): string {
  if (number === INSTALMENT) return `${number} (${instalment ? `instalment ${instalment}` : 'the deposit'})`;
  return revision > 1 ? `${number}, revision ${revision}` : String(number);
}

export const PeriodOpened = new EventType<Period>('PeriodOpened', {
  describe: ({ number, date }) => `Period ${number}, due ${date}`,
});

export const AdjustmentCalculated = new EventType<Calculated>('AdjustmentCalculated', {
  describe: (data) =>
    `Adjustment ${nameOf(data)}: total ${grouped(data.total)}, amount ${grouped(data.amount)} ${data.currency}`,
  version: 3,
});

export interface Decided {
  /** The position of the adjustment. */
  adjustment: number;
  number: number;
  revision: number;
}

const describe = (data: Decided): string => `Adjustment ${nameOf(data)}`;
export const AdjustmentApproved = new EventType<Decided>('AdjustmentApproved', { describe, reasonDue: true });
export const AdjustmentRejected = new EventType<Decided>('AdjustmentRejected', { describe, reasonDue: true });
/** It no longer counts, and its documents are cancelled in the same transaction. */
export const AdjustmentWithdrawn = new EventType<Decided>('AdjustmentWithdrawn', { describe, reasonDue: true });
