import type { Day, Money } from '#core';

/** A claim at one valuation. Amounts are to date and before recoveries. */
export interface Claim {
  claim: string;
  policy?: string;
  occurrence?: string;
  lossDate?: Day;
  policyEffective?: Day;
  status?: string;
  paid?: Money;
  incurred?: Money;
  alaePaid?: Money;
  alaeIncurred?: Money;
  recovered?: Money;
  /** Why the claim is left out, if it is. */
  excluded?: string;
  /** The columns that the contract names. Numbers are decimal text. */
  columns?: Record<string, string>;
}

/** Claim numbers that stand under more than one policy, and so name different claims. */
function sharedNumbers(claims: readonly Claim[]): Set<string> {
  const shared = new Set<string>();
  if (claims.every((claim) => claim.policy === claims[0]?.policy)) return shared;
  const seen = new Set<string>();
  for (const { claim } of claims) (seen.has(claim) ? shared : seen).add(claim);
  return shared;
}

/** The usual case, which needs no look-ups: no occurrence is named, and the numbers rise, so none stands twice. */
function eachStandsAlone(claims: readonly Claim[]): boolean {
  return claims.every(
    ({ claim, occurrence }, i) => occurrence === undefined && (i === 0 || claims[i - 1]!.claim < claim),
  );
}

/** Which claims belong together. An occurrence is known by its row, counted in the order of its first claim. */
export class Occurrences {
  readonly ids: string[] = [];
  /** The earliest loss date of each one's claims. */
  readonly lossDates: (Day | undefined)[] = [];
  /** For each claim, the row of its occurrence. */
  readonly rowOf: Int32Array;

  constructor(private readonly claims: readonly Claim[]) {
    const { ids, lossDates } = this;
    this.rowOf = new Int32Array(claims.length);
    if (eachStandsAlone(claims)) {
      claims.forEach(({ claim, lossDate }, row) => {
        ids.push(claim);
        lossDates.push(lossDate);
        this.rowOf[row] = row;
      });
      return;
    }
    const shared = sharedNumbers(claims);
    const rows = new Map<string, number>();
    for (let i = 0; i < claims.length; i++) {
      const { occurrence, claim, policy, lossDate } = claims[i]!;
      const id = occurrence ?? (shared.has(claim) ? `${claim} (${policy})` : claim);
      let row = rows.get(id);
      if (row === undefined) {
        row = ids.push(id) - 1;
        rows.set(id, row);
        lossDates.push(lossDate);
      } else if (lossDate && lossDate < (lossDates[row] ?? '9')) {
        lossDates[row] = lossDate;
      }
      this.rowOf[i] = row;
    }
  }

  /** Text that sorts them by loss date, the undated last, and then by id. */
  turnOf(row: number): string {
    return `${this.lossDates[row] ?? '9999-99-99'} ${this.ids[row]}`;
  }

  inTurn(): number[] {
    const turns = this.ids.map((_, row) => this.turnOf(row));
    return [...turns.keys()].sort((a, b) => (turns[a]! < turns[b]! ? -1 : 1));
  }

  /** For some occurrences, the places of their claims. */
  membersOf(rows: readonly number[]): Map<number, number[]> {
    const members = new Map<number, number[]>(rows.map((row) => [row, []]));
    if (rows.length > 0) this.rowOf.forEach((row, place) => members.get(row)?.push(place));
    return members;
  }

  /** For some occurrences, the numbers of their claims in order. */
  claimsOf(rows: readonly number[]): string[][] {
    const members = this.membersOf(rows);
    return rows.map((row) => Array.from(members.get(row)!, (place) => this.claims[place]!.claim).sort());
  }
}
