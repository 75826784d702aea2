import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { readContract, streamOf, whyFrozen } from '#book/contracts';
import { ATTACHMENT, EventStore, NOW, Write } from '#platform/event-store';
import { readStoredClaims } from '#book/intake';
import { identifier, linksOf } from '#rules/rating';
import { Findings, quote, reasonSchema, Refusal, strict } from '#core';
import { type Operation, write } from '#platform/operations';
import { ClaimExcluded, ClaimIncluded, readExclusions, reasonAgainst } from './exclusions.js';
import { followExclusions } from './follow-exclusions.js';
import { valuesClaim } from './valuations.js';

export const exclusionInput = strict({
  claim: identifier,
  policy: identifier.optional().describe('Where two policies of the contract use the same claim number'),
  reason: reasonSchema,
});

export const exclusionSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  contract: z.string(),
  claim: z.string(),
  excluded: z.boolean(),
});
type Result = z.output<typeof exclusionSchema>;

/** Leaves a claim out of every valuation of one contract, or lets it count again. */
export class ExcludeClaim extends Write<
  z.output<typeof exclusionInput> & { contract: string; excluded: boolean },
  Result
> {}

@CommandHandler(ExcludeClaim)
export class ExcludeClaimHandler implements ICommandHandler<ExcludeClaim> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, claim, policy, reason, excluded }, author }: ExcludeClaim): Promise<Result> {
    return this.store.write(author, async (tx) => {
      const view = { sql: tx.sql, position: NOW };
      const state = await readContract(view, contract);
      const refuse = (message: string): Refusal =>
        new Refusal('invalid-change', 'Nothing was recorded.', [{ contract, message }]);
      const frozen = whyFrozen(state);
      if (frozen) throw refuse(frozen);

      const valued = await tx.sql.rows<{ contract: string; attachment: string }>(
        `SELECT DISTINCT ON (contract) contract, ${ATTACHMENT} AS attachment FROM valuations v JOIN events e USING (position)
         WHERE contract = ANY($1) AND ${valuesClaim('$2')} AND NOT EXISTS (
           SELECT FROM valuations w WHERE (w.contract, w.valuation) = (v.contract, v.valuation) AND w.withdrawn AND w.position > v.position)
         ORDER BY contract, valuation DESC, position DESC`,
        [[contract, ...linksOf(state.terms).subjects], claim],
      );
      const found = valued
        .flatMap((row) =>
          readStoredClaims(row.attachment).map((each) => ({
            ...each,
            policy: each.policy ?? (row.contract === contract ? undefined : row.contract),
          })),
        )
        .filter((each) => each.claim === claim && (policy === undefined || each.policy === policy));
      const policies = [...new Set(found.map((each) => each.policy))];
      if (found.length === 0)
        throw refuse(
          `No valuation has the claim ${quote(claim)}${policy ? ` under ${policy}` : ''}. List them with retro claims.`,
        );
      if (policies.length > 1)
        throw refuse(`Claim ${claim} stands under ${policies.join(' and ')}. Choose one with --policy.`);
      if (!excluded && found[0]!.excluded)
        throw refuse(`The loss run itself marks claim ${claim} as excluded. Restate the loss run.`);

      const history = (await readExclusions(view, [contract])).get(contract) ?? [];
      const changed = (reasonAgainst(found[0]!, history) !== undefined) !== excluded;
      if (changed)
        await tx.append([
          (excluded ? ClaimExcluded : ClaimIncluded).of(
            streamOf(contract),
            { claim, policy: found[0]!.policy },
            { reason },
          ),
        ]);
      if (changed) await followExclusions(tx, new Findings('invalid-change'), { only: contract });
      return { dryRun: author.dryRun === true, changed, contract, claim, excluded };
    });
  }
}

function printExclusion({ claim, changed, excluded }: Result): string[] {
  const state = excluded ? 'is left out' : 'counts';
  return [
    changed
      ? `Claim ${claim} ${state} from now on. The next run bills the difference.`
      : `Claim ${claim} ${state} already.`,
  ];
}

function exclusion(step: 'exclude' | 'include', summary: string, label: string): Operation {
  return write({
    name: `${step}Claim`,
    summary,
    route: `POST /v1/contracts/:contract/claims/${step}`,
    role: 'analyst',
    params: { contract: identifier },
    input: exclusionInput,
    fields: { policy: { value: 'number' } },
    result: exclusionSchema,
    request: (input, author) => new ExcludeClaim({ ...input, excluded: step === 'exclude' }, author),
    cli: {
      usage: `claim ${step} <contract> <claim>`,
      examples: ['WC-1 00123 --reason "Ruling of 4 May"'],
      print: printExclusion,
    },
    console: { on: 'claims', label },
  });
}

export const exclusionOperations = [
  exclusion('exclude', 'Leave a claim out of every valuation', 'Exclude a claim'),
  exclusion('include', 'Let an excluded claim count again', 'Include a claim'),
];
