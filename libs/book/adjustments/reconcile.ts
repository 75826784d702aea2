import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { readContract, readContracts } from '#book/contracts';
import { dayText, moneyText, ratedSchema } from '#book/intake';
import { Currency, flagSchema, plural, Refusal, strict } from '#core';
import { Ask, EventStore, knownAtSchema, type Page } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { figuresOf, identifier } from '#rules/rating';
import { InputFinder } from './input-finder.js';
import { type RatedOpening, rateOpenings } from './rate-openings.js';

const reconciliationFilter = strict({
  contract: identifier.optional(),
  all: flagSchema.optional().describe('Also the openings that cannot be rated yet, with the reason'),
  knownAt: knownAtSchema,
});

const reconciledSchema = z.object({
  contract: z.string(),
  billed: moneyText.describe('What the old system billed'),
  total: moneyText.optional().describe('What we would have billed'),
  difference: moneyText
    .optional()
    .describe('total less billed. The first adjustment here bills it, with its own amount'),
  currency: z.string(),
  counterparty: z.string(),
  adjustment: z.number(),
  period: dayText,
  valuation: dayText.optional(),
  figures: z.record(z.string(), moneyText).optional(),
  worksheet: ratedSchema.shape.worksheet.optional(),
  why: z.string().optional().describe('Why it cannot be rated'),
});
export type Reconciled = z.output<typeof reconciledSchema>;

function rowOf(opening: RatedOpening): Reconciled {
  const { id: contract, currency: code, counterparty, opening: stated } = opening.state.terms;
  const { billed, adjustment } = stated!;
  const about = { currency: code, counterparty, adjustment, period: opening.period.date };
  if ('why' in opening) return { contract, billed, ...about, why: opening.why };
  const { total, worksheet } = opening.rating;
  const currency = Currency.of(code);
  const difference = currency.format(currency.parse(total) - currency.parse(billed));
  const workings = { valuation: opening.valuation, figures: figuresOf(worksheet), worksheet };
  return { contract, billed, total, difference, ...about, ...workings };
}

/** The parallel run: each opening adjustment as the old system billed it, and as we would have. */
export class Reconcile extends Ask<z.output<typeof reconciliationFilter>, Page<Reconciled>> {}

@QueryHandler(Reconcile)
export class ReconcileHandler implements IQueryHandler<Reconcile> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, all, knownAt } }: Reconcile): Promise<Page<Reconciled>> {
    return this.store.read(knownAt, async (view) => {
      if (contract !== undefined && !(await readContract(view, contract)).terms.opening)
        throw new Refusal('invalid-input', `${contract} has no opening. Endorse it with one, if it was taken over.`);
      const contracts = await readContracts(view, contract === undefined ? undefined : [contract]);
      for (const [id, { terms }] of contracts) if (!terms.opening) contracts.delete(id);

      const rows: Reconciled[] = [];
      const finder = await InputFinder.load(view, contracts);
      for await (const opening of rateOpenings(view.sql, finder, contracts.values())) rows.push(rowOf(opening));
      rows.sort((a, b) => (a.contract < b.contract ? -1 : 1));
      const unrated = rows.filter(({ why }) => why !== undefined);
      if (all || unrated.length === 0) return { items: rows };
      return {
        items: rows.filter(({ why }) => why === undefined),
        note: `${plural(unrated.length, 'opening')} cannot be rated yet, and --all lists why. ${unrated[0]!.why}`,
      };
    });
  }
}

export const reconciliationQueries = [
  list({
    name: 'reconcile',
    summary: 'What the old system billed at each opening, and what we would have',
    route: 'GET /v1/reconciliation',
    input: reconciliationFilter,
    fields: { contract: { value: 'id', help: 'Of one contract, with its worksheet' } },
    row: reconciledSchema,
    request: (filter) => new Reconcile(filter),
    columns: columns<Reconciled>(
      'contract',
      'counterparty?',
      'adjustment:count',
      'valuation:day',
      'currency',
      'billed:money',
      'total:money',
      'difference:money',
      'why',
      {
        name: 'worksheet',
        detail: true,
        value: ({ worksheet }) => worksheet?.map(({ name, amount }) => `${name} ${amount}`).join('; '),
      },
    ),
    labels: { billed: 'Billed', total: 'Ours', why: 'Why not rated' },
    totals: ['billed', 'total', 'difference'],
    cli: {
      usage: 'reconcile [contract]',
      section: 'Adjust',
      summary: 'Compare what the old system billed with what we would have. It bills nothing',
      examples: ['WC-1', '-o reconciliation.xlsx'],
      print: 'reconciliation',
    },
  }),
];
