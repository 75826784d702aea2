import { folded } from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import { keptText } from './claim-columns.js';
import { type Claim, Occurrences } from './occurrences.js';

/** A name is the same risk in any case and spacing. */
export function keyOfRisk(name: string): string {
  return folded(name.normalize('NFKC').replace(/\s+/g, ' '));
}

const known = new WeakMap<readonly Claim[], Risks>();

/** The claims of one occurrence that fall on one risk. A risk is known by its row, counted in the order of its first claim. */
export class Risks {
  readonly ids: string[] = [];
  /** For each claim, the row of its risk. */
  readonly rowOf: Int32Array;
  /** For each risk, the row of its occurrence. */
  readonly occurrenceOf: number[] = [];

  /** Without a column, each claim is a risk of its own. A treaty asks once for its bill, and once for those above it. */
  static of(claims: readonly Claim[], column: string | undefined): Risks {
    const last = known.get(claims);
    const risks = last && last.column === column ? last : new Risks(claims, column);
    known.set(claims, risks);
    return risks;
  }

  private constructor(
    claims: readonly Claim[],
    private readonly column: string | undefined,
  ) {
    const occurrences = Occurrences.of(claims);
    this.rowOf = new Int32Array(claims.length);
    const sizes = new Int32Array(occurrences.ids.length);
    for (const occurrence of occurrences.rowOf) sizes[occurrence]! += 1;
    const rows = new Map<string, number>();
    claims.forEach(({ claim }, place) => {
      const occurrence = occurrences.rowOf[place]!;
      const id = column === undefined ? claim : keptText(claims[place]!, column);
      const mayBeShared = column !== undefined && sizes[occurrence]! > 1;
      if (mayBeShared && id === '') {
        throw new CannotRate(
          `Claim ${claim} has no ${column}, so it may or may not share a risk with others of occurrence ${occurrences.ids[occurrence]}. Import it with one.`,
        );
      }
      const key = mayBeShared ? `${occurrence} ${keyOfRisk(id)}` : undefined;
      let row = key === undefined ? undefined : rows.get(key);
      if (row === undefined) {
        row = this.ids.push(id) - 1;
        this.occurrenceOf.push(occurrence);
        if (key !== undefined) rows.set(key, row);
      }
      // The same spelling, whatever the order of the claims.
      if (id < this.ids[row]!) this.ids[row] = id;
      this.rowOf[place] = row;
    });
  }
}
