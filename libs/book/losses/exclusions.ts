import { groupBy } from '#core';
import { contractOf } from '#book/contracts';
import { EventType, type Projection, type View } from '#platform/event-store';
import type { Claim } from '#rules/rating';

export interface NamedClaim {
  claim: string;
  /** Needed where two policies of one contract use the same claim number. */
  policy?: string;
}

export const ClaimExcluded = new EventType<NamedClaim>('ClaimExcluded', {
  describe: ({ claim }) => `Claim ${claim} left out`,
  reasonDue: true,
});
export const ClaimIncluded = new EventType<NamedClaim>('ClaimIncluded', {
  describe: ({ claim }) => `Claim ${claim} counts again`,
  reasonDue: true,
});

export const exclusions: Projection = {
  tables: ['exclusions'],
  apply: (events, sql) =>
    sql.insert(
      'exclusions',
      events.flatMap((event) => {
        if (!ClaimExcluded.is(event) && !ClaimIncluded.is(event)) return [];
        const { position, data, type } = event;
        const reason = type === ClaimExcluded.type ? event.reason : null;
        return [{ position, contract: contractOf(event), claim: data.claim, policy: data.policy, reason }];
      }),
    ),
};

export interface Exclusion {
  position: number;
  contract: string;
  claim: string;
  policy: string | null;
  /** Null where the claim counts again. */
  reason: string | null;
}

export async function readExclusions(
  { sql, position }: View,
  contracts: readonly string[],
): Promise<Map<string, Exclusion[]>> {
  const query = 'SELECT * FROM exclusions WHERE contract = ANY($1) AND position <= $2 ORDER BY position';
  return groupBy(await sql.rows<Exclusion>(query, [contracts, position]), ({ contract }) => contract);
}

/** Why the last word on a claim leaves it out, if it does. */
export function reasonAgainst({ claim, policy }: NamedClaim, history: readonly Exclusion[]): string | undefined {
  return (
    history.findLast(
      (each) => each.claim === claim && (each.policy === null || policy === undefined || each.policy === policy),
    )?.reason ?? undefined
  );
}

export function markExcluded<C extends Claim>(claims: C[], history: readonly Exclusion[]): C[] {
  if (history.length === 0) return claims;
  const byClaim = groupBy(history, ({ claim }) => claim);
  return claims.map((claim) => {
    const excluded = reasonAgainst(claim, byClaim.get(claim.claim) ?? []);
    return excluded === undefined ? claim : { ...claim, excluded };
  });
}
