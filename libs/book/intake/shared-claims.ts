import { withColumns } from '#rules/rating';
import { columnReader, readStoredClaims, type ValuedClaim } from './valued-claim.js';

/** Kept columns are stored last. This cannot stand inside a text, where quotes are escaped. */
const COLUMNS = ',"columns":{';
/** A treaty reads its own claims, and then those of the one before it. */
const COPIES_KEPT = 2;

/** Unpacks the claims of a programme's treaties, which are often the very same but for their kept columns. */
export class SharedClaims {
  private last?: { figures: string; claims: ValuedClaim[] };
  private copies: { text: string; claims: ValuedClaim[] }[] = [];

  read(text: string): ValuedClaim[] {
    const known = this.copies.find((copy) => copy.text === text);
    if (known) return known.claims;
    const start = text.lastIndexOf(COLUMNS);
    // Without the closing brace.
    const figures = text.slice(0, start < 0 ? -1 : start);
    if (this.last?.figures !== figures) this.last = { figures, claims: readStoredClaims(`${figures}}`) };
    let { claims } = this.last;
    if (start >= 0) {
      const stored = JSON.parse(text.slice(start + COLUMNS.length - 1, -1)) as Parameters<typeof columnReader>[0];
      claims = withColumns(claims, columnReader(stored));
    }
    this.copies = [...this.copies, { text, claims }].slice(-COPIES_KEPT);
    return claims;
  }
}
