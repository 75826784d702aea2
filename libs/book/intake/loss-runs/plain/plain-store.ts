import type { Day, Money } from '#core';
import type { ReadClaim } from '../claim-store.js';

const BITS = 12;
const PAGE = 1 << BITS;
const AMOUNTS = 5;
/** The whole numbers of a claim, by their place among its own. */
const PREVIOUS = 0;
const ROW = 1;
const MARK = 2;
const SHARED = 3;
const LOSS_DATE = 4;
const STATUS = 5;
const ID_START = 6;
const ID_LENGTHS = 7;
const NUMBERS = 8;
const ID_BYTES = 1 << 16;

/** What the claims of one precedent and one contract have in common. */
export type Shared = Pick<ReadClaim, 'policy' | 'policyEffective' | 'excluded' | 'source'>;

/** A plain row, as numbers. The lane fills one of these again and again. */
export interface PlainClaim {
  row: number;
  mark: number;
  /** Places in the store's `texts`, or -1. */
  lossDate: number;
  status: number;
  /** Whole cents, or -1 for an amount that the row does not give. */
  amounts: Float64Array;
  /** The claim number and the occurrence are plain ASCII among these. An absent occurrence is empty. */
  codes: Uint16Array;
  claimStart: number;
  claimEnd: number;
  occurrenceStart: number;
  occurrenceEnd: number;
}

interface Page {
  amounts: Float64Array;
  numbers: Int32Array;
}

function moneyOf(cents: number): Money | undefined {
  return cents < 0 ? undefined : BigInt(cents);
}

/** Holds plain rows with no object and no text of their own, each linked to the one before it in its valuation. */
export class PlainStore {
  size = 0;
  readonly shared: Shared[] = [];
  /** Loss dates and statuses. */
  readonly texts: (Day | undefined)[] = [];
  private pages: Page[] = [];
  private ids: string[] = [];
  private readonly filling = Buffer.alloc(ID_BYTES);
  private filled = 0;

  add(claim: PlainClaim, shared: number, previous: number): number {
    const { codes, claimStart, claimEnd, occurrenceStart, occurrenceEnd } = claim;
    const place = this.size++;
    const slot = place & (PAGE - 1);
    if (slot === 0)
      this.pages.push({ amounts: new Float64Array(AMOUNTS * PAGE), numbers: new Int32Array(NUMBERS * PAGE) });
    const { amounts, numbers } = this.pages[place >> BITS]!;
    for (let i = 0; i < AMOUNTS; i++) amounts[slot * AMOUNTS + i] = claim.amounts[i]!;
    if (this.filled + claimEnd - claimStart + occurrenceEnd - occurrenceStart > ID_BYTES) this.sealIds();
    const at = slot * NUMBERS;
    numbers[at + PREVIOUS] = previous;
    numbers[at + ROW] = claim.row;
    numbers[at + MARK] = claim.mark;
    numbers[at + SHARED] = shared;
    numbers[at + LOSS_DATE] = claim.lossDate;
    numbers[at + STATUS] = claim.status;
    numbers[at + ID_START] = this.ids.length * ID_BYTES + this.filled;
    numbers[at + ID_LENGTHS] = (claimEnd - claimStart) | ((occurrenceEnd - occurrenceStart) << 16);
    const { filling } = this;
    let { filled } = this;
    for (let i = claimStart; i < claimEnd; i++) filling[filled++] = codes[i]!;
    for (let i = occurrenceStart; i < occurrenceEnd; i++) filling[filled++] = codes[i]!;
    this.filled = filled;
    return place;
  }

  /** The claims that lead up to a place, in the order in which they were added. */
  endingAt(last: number): ReadClaim[] {
    if (this.filled > 0) this.sealIds();
    const claims: ReadClaim[] = [];
    for (let place = last; place >= 0;) {
      const { amounts, numbers } = this.pages[place >> BITS]!;
      const slot = place & (PAGE - 1);
      const at = slot * NUMBERS;
      const shared = this.shared[numbers[at + SHARED]!]!;
      const ids = this.ids[numbers[at + ID_START]! >>> 16]!;
      const start = numbers[at + ID_START]! & (ID_BYTES - 1);
      const middle = start + (numbers[at + ID_LENGTHS]! & 0xffff);
      const end = middle + (numbers[at + ID_LENGTHS]! >>> 16);
      const status = numbers[at + STATUS]!;
      claims.push({
        claim: ids.slice(start, middle),
        policy: shared.policy,
        occurrence: end > middle ? ids.slice(middle, end) : undefined,
        lossDate: this.texts[numbers[at + LOSS_DATE]!],
        policyEffective: shared.policyEffective,
        status: status < 0 ? undefined : this.texts[status],
        excluded: shared.excluded,
        paid: moneyOf(amounts[slot * AMOUNTS]!),
        incurred: moneyOf(amounts[slot * AMOUNTS + 1]!),
        alaePaid: moneyOf(amounts[slot * AMOUNTS + 2]!),
        alaeIncurred: moneyOf(amounts[slot * AMOUNTS + 3]!),
        recovered: moneyOf(amounts[slot * AMOUNTS + 4]!),
        source: shared.source,
        row: numbers[at + ROW],
        mark: numbers[at + MARK],
        carriedFrom: undefined,
        columns: undefined,
      });
      place = numbers[at + PREVIOUS]!;
    }
    return claims.reverse();
  }

  /** Forgets the claims, and keeps what later ones will share. */
  empty(): void {
    this.pages = [];
    this.ids = [];
    this.size = this.filled = 0;
  }

  private sealIds(): void {
    this.ids.push(this.filling.toString('latin1', 0, this.filled));
    this.filled = 0;
  }
}
