import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, daySchema, Refusal, strict } from '#core';
import { lookUpContract } from '#book/contracts';
import {
  Ask,
  attachmentsAt,
  eventsAt,
  EventStore,
  knownAtSchema,
  numberAfter,
  type Page,
  pageOf,
  paging,
} from '#platform/event-store';
import { dayText, moneyText, readStoredClaims, showAmounts, showClaim } from '#book/intake';
import { columns, list } from '#platform/operations';
import { atRates, identifier } from '#rules/rating';
import { markExcluded, readExclusions } from './exclusions.js';
import { readValuations, type Valued } from './valuations.js';

export const claimFilter = strict({
  valuation: daySchema.optional().describe('The default is the latest'),
  knownAt: knownAtSchema,
  ...paging,
});

const text = z.string().optional();
const money = moneyText.optional();
const amounts = { paid: money, incurred: money, alaePaid: money, alaeIncurred: money, recovered: money };
export const claimSchema = z.object({
  claim: z.string(),
  valuation: dayText,
  policy: text,
  occurrence: text,
  lossDate: dayText.optional(),
  reportDate: dayText.optional().describe('Kept under claims-made cover'),
  status: text,
  ...amounts,
  original: z
    .object({ currency: z.string(), ...amounts })
    .optional()
    .describe('For a claim in another currency, as it was reported'),
  excluded: text.describe('Why it is left out'),
  carriedFrom: dayText.optional().describe('For a claim that vanished and was kept, the valuation that last had it'),
  columns: z.record(z.string(), z.string()).optional().describe('Those that the contract keeps'),
  file: text,
  sha256: text,
  row: z.number().optional(),
});
export type ClaimView = z.output<typeof claimSchema>;

export class ListClaims extends Ask<z.output<typeof claimFilter> & { contract: string }, Page<ClaimView>> {}

@QueryHandler(ListClaims)
export class ListClaimsHandler implements IQueryHandler<ListClaims> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListClaims): Promise<Page<ClaimView>> {
    const { contract, valuation, limit } = input;
    return this.store.read(input.knownAt, async (view) => {
      const { terms } = await lookUpContract(view, contract);
      const currency = Currency.of(terms.currency);
      const history = (await readValuations(view, [contract])).get(contract) ?? [];
      const entry = history.findLast((each) => valuation === undefined || each.valuation === valuation);
      if (!entry && valuation === undefined) return { items: [] };
      if (!entry) {
        const days = history.map((each) => each.valuation).join(', ') || 'no day yet';
        throw new Refusal('not-found', `${contract} is not valued on ${valuation}. It is valued on ${days}.`);
      }
      const { data } = (await eventsAt<Valued>(view.sql, [entry.position])).get(entry.position)!;
      const all = readStoredClaims((await attachmentsAt(view.sql, [entry.position])).get(entry.position)!);
      const from = numberAfter(input.after) ?? 0;
      const claims = markExcluded(
        atRates(all.slice(from, from + limit + 1), terms),
        (await readExclusions(view, [contract])).get(contract) ?? [],
      );
      return pageOf(
        claims,
        limit,
        () => from + limit,
        (claim) => showValued(claim, data, currency),
      );
    });
  }
}

export function showValued(
  claim: Parameters<typeof showClaim>[0],
  { valuation, sources }: Valued,
  currency: Currency,
): ClaimView {
  const { source, ...shown } = showClaim(claim, currency);
  const file = claim.source === undefined ? undefined : sources[claim.source];
  const { original: stated } = claim;
  const original = stated && { currency: stated.currency, ...showAmounts(stated, Currency.of(stated.currency)) };
  return {
    claim: claim.claim,
    valuation,
    ...shown,
    original,
    columns: claim.columns,
    file: file?.name,
    sha256: file?.sha256,
  };
}

export const claimQueries = [
  list({
    name: 'listClaims',
    summary: "A contract's claims at one valuation",
    route: 'GET /v1/contracts/:contract/claims',
    params: { contract: identifier },
    input: claimFilter,
    fields: { valuation: { help: 'The valuation (default: the latest)' } },
    row: claimSchema,
    request: (filter) => new ListClaims(filter),
    columns: columns<ClaimView>(
      'claim',
      'valuation:day',
      'policy?',
      'occurrence',
      'lossDate:day',
      'status',
      'paid:money',
      'incurred:money',
      'alaePaid:money?',
      'alaeIncurred:money',
      'recovered:money',
      'excluded',
      'carriedFrom:day',
      'file',
      'row:count',
      'sha256?',
    ),
    labels: { alaeIncurred: 'ALAE', file: 'Source', sha256: 'SHA-256' },
    totals: ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered'],
    cli: {
      usage: 'claims <contract>',
      section: 'Look up',
      summary: "List a contract's claims, with the rows that they came from",
    },
  }),
];
