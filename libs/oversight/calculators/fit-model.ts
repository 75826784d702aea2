import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { InputFinder, readCases } from '#book/adjustments';
import { daysBetween, daySchema, Refusal, strict } from '#core';
import { noSuchContract, readContracts } from '#book/contracts';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { amount, type Fit, fitSchema, FITTED, MAX_VALUES, real } from '#rules/pricing';
import { identifier, measuredOccurrences } from '#rules/rating';
import { Threads } from '#platform/jobs';
import { query } from '#platform/operations';

export const fitInput = strict({
  contracts: z
    .array(identifier)
    .min(1)
    .max(10_000)
    .describe('Each is one term of experience, such as the years of one insured'),
  valuation: daySchema.optional().describe('Use the last losses by this day. The default is the latest'),
  family: z
    .enum([...FITTED, 'empirical'])
    .optional()
    .describe('The default is the likeliest that has a mean'),
  threshold: amount.optional().describe('Leave out occurrences below this'),
  factor: real(0.01, 100).optional().describe('For development and trend. It multiplies every amount'),
  knownAt: knownAtSchema,
});
type FitInput = z.output<typeof fitInput>;

export class FitModel extends Ask<FitInput, Fit> {}

/** The incurred occurrences of each contract, before its limits, with ALAE as the contract counts it. */
async function periodsOf(
  view: View,
  { contracts: ids, valuation, threshold = 0, factor = 1 }: FitInput,
): Promise<{ periods: number[][]; warnings: string[] }> {
  const contracts = await readContracts(view, ids);
  const unknown = ids.find((id) => !contracts.has(id));
  if (unknown !== undefined) throw noSuchContract(unknown);
  const terms = [...contracts.values()].map((state) => state.terms);
  const currencies = [...new Set(terms.map(({ currency }) => currency))];
  if (currencies.length > 1)
    throw new Refusal('cannot-price', `The contracts are in ${currencies.join(' and ')}. Fit one currency at a time.`);
  const finder = await InputFinder.load(view, contracts);
  const found = terms.map(({ id }) => {
    const latest = finder.latest(id, valuation);
    if ('lacking' in latest)
      throw new Refusal('cannot-price', `${latest.lacking} Import a loss run, or leave ${id} out.`);
    return latest;
  });
  if (found.reduce((sum, { claims }) => sum + claims, 0) > MAX_VALUES)
    throw new Refusal('too-large', `A fit takes at most ${MAX_VALUES} claims. Name fewer contracts.`);

  const periods: number[][] = [];
  for await (const batch of readCases(view.sql, finder, found)) {
    for (const { subject } of batch) {
      const basis = subject.claims.every(({ incurred }) => incurred !== undefined) ? 'incurred' : 'paid';
      periods.push(
        measuredOccurrences(subject, basis)
          .map(({ gross }) => factor * gross)
          .filter((loss) => loss >= threshold),
      );
    }
  }
  const days = terms.map(({ effective, expiry }) => daysBetween(effective, expiry));
  const warnings = [
    ...(factor === 1 ? ['The claims are as last valued, with no development or trend. Give a factor for those.'] : []),
    ...(Math.max(...days) > 1.05 * Math.min(...days)
      ? ['The terms differ in length, and each counts as one period.']
      : []),
  ];
  return { periods, warnings };
}

export async function fitModel(view: View, threads: Threads, input: FitInput): Promise<Fit> {
  const { periods, warnings } = await periodsOf(view, input);
  const fitted = await threads.call<Fit>('#rules/pricing', 'fit', [periods, input.family], {
    seconds: 120,
    cure: 'Name fewer contracts.',
  });
  return { ...fitted, warnings: [...warnings, ...fitted.warnings] };
}

@QueryHandler(FitModel)
export class FitModelHandler implements IQueryHandler<FitModel> {
  constructor(
    private readonly store: EventStore,
    private readonly threads: Threads,
  ) {}

  execute({ input }: FitModel): Promise<Fit> {
    return this.store.read(input.knownAt, (view) => fitModel(view, this.threads, input));
  }
}

export const fitQueries = [
  query({
    name: 'fit',
    summary: "Fit a loss model to the ledger's claims",
    route: 'POST /v1/fit',
    input: fitInput,
    fields: {
      family: { value: 'name', help: 'lognormal, gamma, pareto, lomax or empirical (default: the likeliest)' },
      threshold: { value: 'amount' },
      factor: { value: 'number' },
    },
    result: fitSchema,
    request: (input) => new FitModel(input),
    cli: {
      usage: 'fit <contracts...>',
      section: 'Price and reserve',
      summary: 'Fit a loss model to the claims of contracts, one term each',
      examples: ['WC-2022 WC-2023 --factor 1.2'],
      notes: ({ warnings }) => warnings.map((warning) => `Warning: ${warning}`),
      print: 'fit',
    },
  }),
];
