import { type ContractState, versionsAt } from '#book/contracts';
import type { Sql } from '#platform/database';
import { attachmentsAt, eventsAt, NOW } from '#platform/event-store';
import { byClaim, readStoredClaims, type ValuedClaim } from '#book/intake';
import { type Exclusion, markExcluded, readExclusions, type Valued } from '#book/losses';
import type { RatingCase } from '#rules/rating';
import type { Inputs } from './adjustment-events.js';

export interface Case extends RatingCase<ValuedClaim> {
  contract: ContractState;
  previous?: Case;
}

function chainOf(inputs: Inputs): Inputs[] {
  return inputs.previous ? [inputs, ...chainOf(inputs.previous)] : [inputs];
}

function lossPositions({ losses, subjects = [] }: Inputs): number[] {
  return losses === undefined ? subjects.map((subject) => subject.losses) : [losses];
}

/** Every event that an adjustment was rated from. */
export function positionsOf(inputs: Inputs): number[] {
  return chainOf(inputs).flatMap((each) => [
    each.terms,
    ...lossPositions(each),
    ...(each.exclusions ? [each.exclusions] : []),
  ]);
}

/** Turns the positions of inputs back into terms and claims. A run, a recomputation and an explanation all use it. */
export class CaseReader {
  private constructor(
    private readonly versions: Map<number, ContractState>,
    private readonly stored: Map<number, string>,
    private readonly exclusions: Map<string, Exclusion[]>,
    private readonly valued: Map<number, { data: Valued }>,
  ) {}

  /** `known` are contracts that the caller has read already. */
  static async load(sql: Sql, wanted: readonly Inputs[], known: Iterable<ContractState> = []): Promise<CaseReader> {
    const all = wanted.flatMap(chainOf);
    const versions = new Map([...known].map((state) => [state.termsPosition, state]));
    const unknown = all.map(({ terms }) => terms).filter((position) => !versions.has(position));
    const excluding = all.filter(({ exclusions }) => exclusions).map(({ contract }) => contract);
    return new CaseReader(
      new Map([...versions, ...(await versionsAt(sql, unknown))]),
      await attachmentsAt(sql, all.flatMap(lossPositions)),
      excluding.length > 0 ? await readExclusions({ sql, position: NOW }, excluding) : new Map<string, Exclusion[]>(),
      await eventsAt<Valued>(
        sql,
        all.flatMap(({ subjects = [] }) => subjects.map(({ losses }) => losses)),
      ),
    );
  }

  caseOf(inputs: Inputs, adjustment: number): Case {
    const contract = this.versions.get(inputs.terms)!;
    const claims =
      inputs.losses === undefined ? this.subjectClaims(inputs) : readStoredClaims(this.stored.get(inputs.losses)!);
    const history = this.exclusions
      .get(inputs.contract)
      ?.filter(({ position }) => position <= (inputs.exclusions ?? 0));
    const previous = inputs.previous && this.caseOf(inputs.previous, adjustment);
    return { contract, claims: markExcluded(claims, history ?? []), adjustment, previous, settled: inputs.settled };
  }

  /** One row can feed two of the policies, and is still one loss to the treaty. */
  private subjectClaims({ subjects = [] }: Inputs): ValuedClaim[] {
    const claims = new Map<string, ValuedClaim>();
    for (const { contract, losses, effective } of subjects) {
      const { sources } = this.valued.get(losses)!.data;
      for (const claim of readStoredClaims(this.stored.get(losses)!)) {
        const row = claim.source === undefined ? contract : `${sources[claim.source]!.sha256} ${claim.row}`;
        const key = JSON.stringify([claim.claim, claim.policy ?? row]);
        if (!claims.has(key))
          claims.set(key, {
            ...claim,
            policy: claim.policy ?? contract,
            policyEffective: claim.policyEffective ?? effective,
          });
      }
    }
    return [...claims.values()].sort(byClaim);
  }
}
