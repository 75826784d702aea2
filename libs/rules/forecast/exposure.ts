import type { Day } from '#core';
import type { Agreement, Figures, LossBasis, MeasuredClaim, Terms } from '#rules/rating';
import type { Group } from './assumptions.js';
import type { Pattern } from './development.js';

/** The occurrences at the last valuation, on one basis. */
export interface Known {
  occurrences: { loss: number; alae: number; elapsed: number; claims?: MeasuredClaim[] }[];
  pattern?: Pattern;
}

/** An adjustment's total, and the figures of its kind. */
export interface Struck {
  total: number;
  figures: Figures;
}

export interface Due {
  number: number;
  date: Day;
  /** In months since the contract began. */
  age: number;
  /** Given if its losses are known already, and only its bill is lacking. */
  rated?: Struck;
}

/** All that a forecast needs to know of one contract. Amounts are in its own currency. */
export interface Exposure {
  agreement: Agreement<Terms>;
  groupName: string;
  group: Group;
  /** Into the reporting currency. */
  rate: number;
  /** Absent if no loss run has valued it. */
  valuation?: Day;
  age: number;
  known: Partial<Record<LossBasis, Known>>;
  /** The figures of the treaty that it carries forward from. */
  previous?: Figures;
  /** The total that has been billed, and the adjustment that last did so. */
  billed: number;
  lastBilled?: Struck;
  /** Absent once its schedule has run out. */
  next?: Due;
  /** Absent if it is adjusted until closed. */
  last?: Due;
}
