import type { Day } from '#core';
import type { Agreement, Figures, LossBasis, MeasuredClaim, Terms } from '#rules/rating';
import type { Group } from './assumptions.js';
import type { Pattern } from './development.js';
import type { Dated } from './method.js';
import type { Passage } from './passage.js';

/** The occurrences at the last valuation, on one basis. */
export interface Known {
  occurrences: { loss: number; alae: number; elapsed: number; closed?: boolean; claims?: MeasuredClaim[] }[];
  pattern?: Pattern;
  /** Expenses that we bear under a policy, though its terms leave them out of the premium. */
  unratedAlae?: number;
  /** What reaches a treaty's layer as the claims grow, where inuring, a cession or risks stand before that. */
  curve?: { growth: number[]; counted: number[] };
  /** The same for a new loss. */
  passage?: Passage;
}

/** What is expected of a contract that has no losses yet. */
export interface Prior {
  ultimate: number;
  cv: number;
  /** Some occurrences of its group, which tell how much of new ones a limit lets through. */
  sizes: number[];
}

/** Losses that develop together, as those of the contract that carries them do. */
export interface Source extends Pick<Exposure, 'agreement' | 'group' | 'valuation' | 'age' | 'known' | 'prior'> {
  /** All of that contract's losses, of which `known` may be only some. */
  amounts?: Partial<Record<LossBasis, number>>;
  /** The part of its new losses that counts. The default is all. */
  part?: number;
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
  prior?: Prior;
  /** For a treaty whose losses are, or include, those of other contracts. */
  sources?: Source[];
  /**
   * Treaties below it whose aggregate terms can leave losses for it, with the part of those that it gets. Its curves and
   * passages are then as if they had no such terms.
   */
  spills?: { from: Exposure; part: number }[];
  /** The figures of the treaty that it carries forward from. */
  previous?: Figures;
  /** The total that has been billed, and the adjustment that last did so. */
  billed: number;
  lastBilled?: Struck;
  /** Of a treaty: the commissions and brokerage in what has been billed. */
  billedCommission?: number;
  /** Given while a deposit is still being billed in instalments. */
  deposit?: number;
  /** Absent once its schedule has run out. */
  next?: Due;
  /** Absent if it is adjusted until closed. */
  last?: Due;
}

export interface Options extends Dated {
  seed: number;
  correlation?: number;
  collateralLevel?: number;
  /** Of the snapshot. The default is the contract's last valuation. */
  day?: Day;
}
