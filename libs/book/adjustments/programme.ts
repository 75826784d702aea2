import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { readTreaties } from '#book/contracts';
import { dayText, moneyText } from '#book/intake';
import { type Day, daySchema, Refusal, strict } from '#core';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { query } from '#platform/operations';
import {
  basisAt,
  coverUsed,
  identifier,
  levelOf,
  programmeAccount,
  programmesOf,
  type RatingCase,
  type TreatyTerms,
} from '#rules/rating';
import { CaseReader } from './case-reader.js';
import { InputFinder } from './input-finder.js';
import { orRefusal, refuseUnlessTreaties } from './treaty-choice.js';

const programmeOptions = strict({
  valuation: daySchema.optional().describe("The treaty's last losses by this day. The default is its latest"),
  basis: z.enum(['incurred', 'paid']).optional().describe("The default is the treaty's own"),
  by: z.enum(['occurrence', 'claim']).default('occurrence').describe('What has a row'),
  rows: z.coerce.number().int().min(0).max(100_000).default(50).describe('How many to list, the largest first'),
  knownAt: knownAtSchema,
});

const shares = {
  gross: moneyText,
  ceded: z.record(z.string(), moneyText).describe('By treaty. One that takes nothing is left out'),
  net: moneyText,
};

const layerSchema = z.object({
  per: z.enum(['risk', 'occurrence', 'aggregate']).describe('What from and to apply to'),
  from: moneyText,
  to: moneyText.optional(),
  used: z
    .object({ of: z.enum(['term', 'risk', 'occurrence']), amount: moneyText, cover: moneyText, ratio: z.string() })
    .optional()
    .describe(
      'Of all that it can pay in the term, or where that has no bound, of its limit by the largest loss. For 100%',
    ),
});

export const programmeSchema = z.object({
  valuation: dayText,
  currency: z.string(),
  side: z.enum(['assumed', 'ceded']),
  basis: z.enum(['incurred', 'paid']),
  by: z.enum(['occurrence', 'claim']),
  treaties: z.array(
    z.object({
      contract: z.string(),
      counterparty: z.string(),
      level: z.number().describe('1 for one that sees the gross loss'),
      inuring: z.array(z.string()),
      share: z.string(),
      cession: z.string().optional().describe('A ratio, or "by" and a column'),
      layer: layerSchema.optional(),
      waiting: z.string().optional().describe('Why its part is not known. The net is then too high'),
    }),
  ),
  total: z.object(shares),
  count: z.number().describe('How many rows there are in all'),
  rows: z.array(
    z.object({
      occurrence: z.string(),
      lossDate: dayText.optional(),
      claims: z.array(z.string()),
      policy: z.string().optional(),
      ...shares,
    }),
  ),
  warnings: z.array(z.string()),
});
export type Programme = z.output<typeof programmeSchema>;

/** A treaty's whole programme on today's terms and losses, whether or not those are billed yet. */
export class ShowProgramme extends Ask<z.output<typeof programmeOptions> & { contract: string }, Programme> {}

@QueryHandler(ShowProgramme)
export class ShowProgrammeHandler implements IQueryHandler<ShowProgramme> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ShowProgramme): Promise<Programme> {
    const { contract, by } = input;
    return this.store.read(input.knownAt, async (view) => {
      await refuseUnlessTreaties(view, [contract]);
      const all = await readTreaties(view);
      const members = programmesOf([...all.values()].map(({ terms }) => terms)).get(contract)!;
      const finder = await InputFinder.load(view, new Map(members.map(({ id }) => [id, all.get(id)!])));
      const lastDay = (id: string): Day | undefined =>
        finder.valuationDays(id).findLast((day) => day <= (input.valuation ?? day));
      const valuation =
        lastDay(contract) ??
        members
          .flatMap(({ id }) => lastDay(id) ?? [])
          .sort()
          .at(-1);
      if (valuation === undefined) {
        const until = input.valuation ? ` by ${input.valuation}` : '';
        throw new Refusal('not-found', `No loss run values the programme of ${contract}${until}. Import one.`);
      }
      const { cases, waiting } = await readMembers(view, finder, members, valuation);
      if (cases.size === 0)
        throw new Refusal('not-found', waiting.get(contract) ?? `${contract} had not begun by ${valuation}.`);

      const byId = new Map(members.map((terms) => [terms.id, terms]));
      const levels = new Map<string, number>();
      const { currency, side = 'assumed' } = byId.get(contract)!;
      const basis = input.basis ?? basisAt(byId.get(contract)!, 1);
      return orRefusal(contract, () => ({
        valuation,
        currency,
        side,
        basis,
        by,
        treaties: members.map((terms) => {
          const { id, counterparty, inuring = [], share = '1', cession } = terms;
          const subject = cases.get(id);
          return {
            contract: id,
            counterparty,
            level: levelOf(terms, byId, levels),
            inuring,
            share,
            cession: typeof cession === 'object' ? `by ${cession.column}` : cession,
            layer: subject ? coverUsed(subject, basis) : undefined,
            waiting: waiting.get(id),
          };
        }),
        ...programmeAccount([...cases.values()], { basis, by, limit: input.rows }),
      }));
    });
  }
}

async function readMembers(
  view: View,
  finder: InputFinder,
  members: readonly TreatyTerms[],
  day: Day,
): Promise<{ cases: Map<string, RatingCase>; waiting: Map<string, string> }> {
  const waiting = new Map<string, string>();
  const valued = members.flatMap(({ id }) => {
    const found = finder.forRecoveries(id, day);
    if (found && 'lacking' in found) waiting.set(id, found.lacking);
    return found && 'inputs' in found ? found.inputs : [];
  });
  const reader = await CaseReader.load(view.sql, valued, finder.contracts.values());
  return { cases: new Map(valued.map((inputs) => [inputs.contract, reader.recoveriesOf(inputs)])), waiting };
}

export const programmeQueries = [
  query({
    name: 'showProgramme',
    summary: "Show a treaty's programme: gross, each treaty's part, and net",
    route: 'GET /v1/contracts/:contract/programme',
    params: { contract: identifier },
    input: programmeOptions,
    result: programmeSchema,
    request: (input) => new ShowProgramme(input),
    cli: {
      usage: 'programme <contract>',
      section: 'Look up',
      examples: ['CAT-1', 'CAT-1 --by claim --basis paid'],
      print: 'programme',
    },
  }),
];
