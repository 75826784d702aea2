import type { Money } from '#core';
import type { ValuedClaim } from '../valued-claim.js';

const BITS = 8;
const PAGE = 1 << BITS;
const ABSENT = -(2n ** 63n);
const LARGEST = 2n ** 63n - 1n;
// How many entries one claim takes in each array of a page.
const AMOUNTS = 5;
const NUMBERS = 4;
const TEXTS = 8;

interface Page {
  amounts: BigInt64Array;
  numbers: Int32Array;
  texts: (string | undefined)[];
  /** Only the claims that have these have an entry. */
  columns: ValuedClaim['columns'][];
  originals: ValuedClaim['original'][];
}

/** A row as it was read, before the rows of one claim are brought together. */
export interface ReadClaim extends ValuedClaim {
  /** What tells it from another row with the same figures. */
  mark?: number;
}

/** A place in the store, or this for none. */
export const NO_CLAIM = -1;

/**
 * Holds freshly read claims in flat arrays, each linked to the one before it in its valuation.
 * As a million objects they would keep the garbage collector busy for longer than the file takes to parse.
 */
export class ClaimStore {
  size = 0;
  private readonly pages: Page[] = [];
  /** Amounts beyond 64 bits, by their place. */
  private readonly huge = new Map<number, Money>();

  add(claim: ReadClaim, previous: number): number {
    const place = this.size++;
    const slot = place & (PAGE - 1);
    if (slot === 0) {
      this.pages.push({
        amounts: new BigInt64Array(AMOUNTS * PAGE),
        numbers: new Int32Array(NUMBERS * PAGE),
        texts: new Array<undefined>(TEXTS * PAGE),
        columns: [],
        originals: [],
      });
    }
    const { amounts, numbers, texts, columns, originals } = this.pages[place >> BITS]!;
    const put = (column: number, amount: Money | undefined): void => {
      const fits = amount !== undefined && amount > ABSENT && amount <= LARGEST;
      amounts[slot * AMOUNTS + column] = fits ? amount : ABSENT;
      if (!fits && amount !== undefined) this.huge.set(place * AMOUNTS + column, amount);
    };
    put(0, claim.paid);
    put(1, claim.incurred);
    put(2, claim.alaePaid);
    put(3, claim.alaeIncurred);
    put(4, claim.recovered);
    numbers[slot * NUMBERS] = previous;
    numbers[slot * NUMBERS + 1] = claim.source!;
    numbers[slot * NUMBERS + 2] = claim.row!;
    numbers[slot * NUMBERS + 3] = claim.mark!;
    const at = slot * TEXTS;
    texts[at] = claim.claim;
    texts[at + 1] = claim.policy;
    texts[at + 2] = claim.occurrence;
    texts[at + 3] = claim.lossDate;
    texts[at + 4] = claim.policyEffective;
    texts[at + 5] = claim.status;
    texts[at + 6] = claim.excluded;
    texts[at + 7] = claim.reportDate;
    if (claim.columns) columns[slot] = claim.columns;
    if (claim.original) originals[slot] = claim.original;
    return place;
  }

  /** The claims that lead up to a place, in the order in which they were added. */
  endingAt(last: number): ReadClaim[] {
    const claims: ReadClaim[] = [];
    for (let place = last; place !== NO_CLAIM;) {
      const { amounts, numbers, texts, columns, originals } = this.pages[place >> BITS]!;
      const slot = place & (PAGE - 1);
      const at = slot * TEXTS;
      claims.push({
        claim: texts[at]!,
        policy: texts[at + 1],
        occurrence: texts[at + 2],
        lossDate: texts[at + 3],
        policyEffective: texts[at + 4],
        status: texts[at + 5],
        excluded: texts[at + 6],
        paid: this.amount(amounts, place, 0),
        incurred: this.amount(amounts, place, 1),
        alaePaid: this.amount(amounts, place, 2),
        alaeIncurred: this.amount(amounts, place, 3),
        recovered: this.amount(amounts, place, 4),
        source: numbers[slot * NUMBERS + 1],
        row: numbers[slot * NUMBERS + 2],
        mark: numbers[slot * NUMBERS + 3],
        carriedFrom: undefined,
        columns: columns[slot],
        reportDate: texts[at + 7],
        original: originals[slot],
      });
      place = numbers[slot * NUMBERS]!;
    }
    return claims.reverse();
  }

  private amount(amounts: BigInt64Array, place: number, column: number): Money | undefined {
    const stored = amounts[(place & (PAGE - 1)) * AMOUNTS + column]!;
    if (stored !== ABSENT) return stored;
    return this.huge.size > 0 ? this.huge.get(place * AMOUNTS + column) : undefined;
  }
}
