import { type Day, groupBy, type Money } from '#core';

/** To date, and before recoveries. */
export interface ClaimAmounts {
  paid?: Money;
  incurred?: Money;
  alaePaid?: Money;
  alaeIncurred?: Money;
  recovered?: Money;
}

/** A claim at one valuation, in its contract's currency. */
export interface Claim extends ClaimAmounts {
  claim: string;
  policy?: string;
  occurrence?: string;
  lossDate?: Day;
  policyEffective?: Day;
  /** Kept only under claims-made cover. */
  reportDate?: Day;
  status?: string;
  /** For a claim in another currency, what its amounts are converted from. */
  original?: ClaimAmounts & { currency: string };
  /** Why the claim is left out, if it is. */
  excluded?: string;
  /** The columns that the contract names. Numbers are decimal text. */
  columns?: Record<string, string>;
}

export function byClaim(a: Claim, b: Claim): number {
  if (a.claim < b.claim) return -1;
  if (a.claim > b.claim) return 1;
  if (a.policy === b.policy) return 0;
  return (a.policy ?? '') < (b.policy ?? '') ? -1 : 1;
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

const UNDATED = '9999-99-99';
/** A WeakMap's entry lives until a full collection, which for many short lists costs more than it saves. */
const WORTH_KEEPING = 1000;
const known = new WeakMap<readonly Claim[], Occurrences>();

/** The lists that `withColumns` made, and what it made them from. */
const copied = new WeakMap<readonly Claim[], readonly Claim[]>();

/** The same claims with kept columns. They are known to have the same occurrences. */
export function withColumns<C extends Claim>(claims: readonly C[], columnsAt: (place: number) => C['columns']): C[] {
  const copies = claims.map((claim, place) => ({ ...claim, columns: columnsAt(place) }));
  copied.set(copies, claims);
  return copies;
}

/** Which claims belong together. An occurrence is known by its row, counted in the order of its first claim. */
export class Occurrences {
  readonly ids: string[] = [];
  /** The earliest loss date of each one's claims. */
  readonly lossDates: (Day | undefined)[] = [];
  /** For each claim, the row of its occurrence. */
  readonly rowOf: Int32Array;
  private turns?: number[];
  private members?: { starts: Int32Array; places: Int32Array };

  /** The treaties of a programme often have the very same claims, and then group them only once. */
  static of(given: readonly Claim[]): Occurrences {
    const claims = copied.get(given) ?? given;
    if (claims.length < WORTH_KEEPING) return new Occurrences(claims);
    if (!known.has(claims)) known.set(claims, new Occurrences(claims));
    return known.get(claims)!;
  }

  private constructor(private readonly claims: readonly Claim[]) {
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
    return `${this.lossDates[row] ?? UNDATED} ${this.ids[row]}`;
  }

  /** The rows in that order. Each day's are sorted apart, as they seldom need it. */
  inTurn(): readonly number[] {
    if (this.turns) return this.turns;
    const { ids, lossDates } = this;
    const byDay = groupBy(ids.keys(), (row) => lossDates[row] ?? UNDATED);
    this.turns = [];
    for (const day of [...byDay.keys()].sort()) {
      for (const row of byDay.get(day)!.sort((a, b) => (ids[a]! < ids[b]! ? -1 : 1))) this.turns.push(row);
    }
    return this.turns;
  }

  /** The places of an occurrence's claims, in order of claim number. */
  membersOf(row: number): number[] {
    const { starts, places } = (this.members ??= this.gatherMembers());
    const members: number[] = [];
    for (let at = starts[row]!; at < starts[row + 1]!; at++) members.push(places[at]!);
    return members.length === 1 ? members : members.sort((a, b) => byClaim(this.claims[a]!, this.claims[b]!));
  }

  /** The numbers of an occurrence's claims, in order. */
  claimsOf(row: number): string[] {
    return this.membersOf(row).map((place) => this.claims[place]!.claim);
  }

  /** All the claims' places in one list, with each occurrence's together. A list for each would cost far more. */
  private gatherMembers(): NonNullable<Occurrences['members']> {
    const starts = new Int32Array(this.ids.length + 1);
    for (const row of this.rowOf) starts[row + 1]! += 1;
    for (let row = 1; row < starts.length; row++) starts[row]! += starts[row - 1]!;
    const next = starts.slice();
    const places = new Int32Array(this.rowOf.length);
    this.rowOf.forEach((row, place) => (places[next[row]!++] = place));
    return { starts, places };
  }
}
