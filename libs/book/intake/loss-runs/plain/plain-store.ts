import type { Day, Money } from '#core';
import type { ReadClaim } from '../claim-store.js';

const BITS = 14;
const PAGE = 1 << BITS;
const LARGEST_BLOCK = 32;
const AMOUNTS = 5;
/** A claim takes so many numbers of 32 bits. Its amounts come first, and take two each. */
const NUMBERS = 18;
const ROW = 10;
const MARK = 11;
const SHARED = 12;
const LOSS_DATE = 13;
const STATUS = 14;
const ID_START = 15;
const CLAIM_LENGTH = 16;
const OCCURRENCE_LENGTH = 17;
const ID_BITS = 16;
const ID_BYTES = 1 << ID_BITS;

/** What the claims of one precedent and one contract have in common. */
export type Shared = Pick<ReadClaim, 'policy' | 'policyEffective' | 'excluded' | 'source'>;

/** A plain row, as numbers. One of these is filled again and again. */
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

/** Where the plain claims of one valuation lie. They stay together in blocks, as memory is slow to read here and there. */
export interface Blocks {
  /** The start and the end of each. */
  blocks: number[] | undefined;
  /** The next free place in the last block, and that block's end. */
  free: number;
  end: number;
}

/** Two views of the same memory. */
interface Page {
  amounts: Float64Array;
  numbers: Int32Array;
}

function moneyOf(cents: number): Money | undefined {
  return cents < 0 ? undefined : BigInt(cents);
}

/** Holds plain rows with no object and no text of their own. */
export class PlainStore {
  size = 0;
  /** How many rows those claims come from. */
  rows = 0;
  readonly shared: Shared[] = [];
  /** Loss dates and statuses. */
  readonly texts: (Day | undefined)[] = [];
  private pages: Page[] = [];
  private places = 0;
  private lastRow = -1;
  private ids: string[] = [];
  private filling = Buffer.alloc(0);
  private filled = 0;

  add(own: Blocks, claim: PlainClaim, shared: number): void {
    const { codes, claimStart, claimEnd, occurrenceStart, occurrenceEnd } = claim;
    if (own.free === own.end) this.addBlock(own);
    const place = own.free++;
    const at = (place & (PAGE - 1)) * NUMBERS;
    const { amounts, numbers } = this.pages[place >> BITS]!;
    for (let i = 0; i < AMOUNTS; i++) amounts[(at >> 1) + i] = claim.amounts[i]!;
    if (this.filled + claimEnd - claimStart + occurrenceEnd - occurrenceStart > ID_BYTES) this.sealIds();
    numbers[at + ROW] = claim.row;
    numbers[at + MARK] = claim.mark;
    numbers[at + SHARED] = shared;
    numbers[at + LOSS_DATE] = claim.lossDate;
    numbers[at + STATUS] = claim.status;
    numbers[at + ID_START] = this.ids.length * ID_BYTES + this.filled;
    numbers[at + CLAIM_LENGTH] = claimEnd - claimStart;
    numbers[at + OCCURRENCE_LENGTH] = occurrenceEnd - occurrenceStart;
    const { filling } = this;
    let { filled } = this;
    for (let i = claimStart; i < claimEnd; i++) filling[filled++] = codes[i]!;
    for (let i = occurrenceStart; i < occurrenceEnd; i++) filling[filled++] = codes[i]!;
    this.filled = filled;
    this.size += 1;
    if (claim.row !== this.lastRow) this.rows += 1;
    this.lastRow = claim.row;
  }

  /** Moves a valuation's claims to the end of a list. */
  take(own: Blocks, claims: ReadClaim[]): void {
    const { blocks = [], free } = own;
    if (this.filled > 0) this.sealIds();
    for (let i = 0; i < blocks.length; i += 2) {
      const end = i + 2 < blocks.length ? blocks[i + 1]! : free;
      for (let place = blocks[i]!; place < end; place++) claims.push(this.claimAt(place));
    }
    own.blocks = undefined;
    own.free = own.end = 0;
  }

  /** Forgets the claims, and keeps what later ones will share. */
  empty(): void {
    this.pages = [];
    this.ids = [];
    this.size = this.rows = this.places = this.filled = 0;
  }

  private claimAt(place: number): ReadClaim {
    const { amounts, numbers } = this.pages[place >> BITS]!;
    const at = (place & (PAGE - 1)) * NUMBERS;
    const first = at >> 1;
    const shared = this.shared[numbers[at + SHARED]!]!;
    const ids = this.ids[numbers[at + ID_START]! >>> ID_BITS]!;
    const start = numbers[at + ID_START]! & (ID_BYTES - 1);
    const middle = start + numbers[at + CLAIM_LENGTH]!;
    const end = middle + numbers[at + OCCURRENCE_LENGTH]!;
    const status = numbers[at + STATUS]!;
    return {
      claim: ids.slice(start, middle),
      policy: shared.policy,
      occurrence: end > middle ? ids.slice(middle, end) : undefined,
      lossDate: this.texts[numbers[at + LOSS_DATE]!],
      policyEffective: shared.policyEffective,
      status: status < 0 ? undefined : this.texts[status],
      excluded: shared.excluded,
      paid: moneyOf(amounts[first]!),
      incurred: moneyOf(amounts[first + 1]!),
      alaePaid: moneyOf(amounts[first + 2]!),
      alaeIncurred: moneyOf(amounts[first + 3]!),
      recovered: moneyOf(amounts[first + 4]!),
      source: shared.source,
      row: numbers[at + ROW],
      mark: numbers[at + MARK],
      carriedFrom: undefined,
      columns: undefined,
      reportDate: undefined,
      original: undefined,
    };
  }

  /** Blocks grow, so that a contract with few claims wastes little. */
  private addBlock(own: Blocks): void {
    const blocks = (own.blocks ??= []);
    own.free = this.places;
    own.end = this.places += Math.min(2 + 2 * blocks.length, LARGEST_BLOCK);
    blocks.push(own.free, own.end);
    if (this.places <= this.pages.length * PAGE) return;
    const numbers = new Int32Array(NUMBERS * PAGE);
    if (this.filling.length === 0) this.filling = Buffer.allocUnsafe(ID_BYTES);
    this.pages.push({ numbers, amounts: new Float64Array(numbers.buffer) });
  }

  private sealIds(): void {
    this.ids.push(this.filling.toString('latin1', 0, this.filled));
    this.filled = 0;
  }
}
