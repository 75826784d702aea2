import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, Refusal, strict } from '#core';
import { readContracts, readContract } from '#book/contracts';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { cessions, identifier, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { columns, list } from '#platform/operations';
import { lastAdjustments, statusBy, VOID } from './adjustment-records.js';
import { CaseReader } from './case-reader.js';

export const bordereauFilter = strict({
  contracts: z.preprocess((ids) => (typeof ids === 'string' ? [ids] : ids), z.array(identifier).max(10_000)).optional(),
  valuation: daySchema.optional().describe("Each treaty's last adjustment by this day. The default is its latest"),
  knownAt: knownAtSchema,
});

export const cessionSchema = z.object({
  contract: z.string(),
  adjustment: z.number(),
  valuation: dayText,
  currency: z.string(),
  occurrence: z.string(),
  lossDate: dayText.optional(),
  claims: z.array(z.string()),
  loss: moneyText,
  inLayer: moneyText.describe('Between the retention and the limit, for 100%'),
  ceded: moneyText.describe(
    "After the aggregate terms, the share, the corridor and the cap. These add up to the treaty's ceded loss",
  ),
  retained: moneyText.describe('What this treaty did not take'),
});
export type CessionView = z.output<typeof cessionSchema>;

/** The occurrences of each treaty's adjustment, and what the treaty took of them. */
export class ListCessions extends Ask<z.output<typeof bordereauFilter>, CessionView[]> {}

@QueryHandler(ListCessions)
export class ListCessionsHandler implements IQueryHandler<ListCessions> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListCessions): Promise<CessionView[]> {
    return this.store.read(input.knownAt, async (view) => {
      for (const id of input.contracts ?? []) {
        if ((await readContract(view, id)).terms.kind !== 'treaty')
          throw new Refusal('invalid-input', `${id} is not a treaty. List its losses with retro claims.`);
      }
      const treaties = [...(await readContracts(view, input.contracts)).values()].filter(
        ({ terms }) => terms.kind === 'treaty',
      );
      // The schema has checked that this is a day.
      const by = input.valuation ? `a.period <= date '${input.valuation}' + ${VALUATION_WINDOW_DAYS}` : 'true';
      const condition = `NOT a.commutation AND ${statusBy('$1')} NOT IN ${VOID} AND ${by}`;
      const adjustments = await lastAdjustments(
        view,
        treaties.map(({ terms }) => terms.id),
        condition,
      );
      const rows: CessionView[] = [];
      for (const { terms } of treaties.filter((each) => adjustments.has(each.terms.id))) {
        const { contract, number, valuation, currency, inputs } = adjustments.get(terms.id)!;
        const subject = (await CaseReader.load(view.sql, [inputs])).caseOf(inputs, number);
        for (const cession of cessions(subject))
          rows.push({ contract, adjustment: number, valuation, currency, ...cession });
      }
      return rows;
    });
  }
}

export const bordereauQueries = [
  list({
    name: 'listCessions',
    summary: 'The occurrences, and what each treaty took of them',
    route: 'GET /v1/bordereau',
    input: bordereauFilter,
    row: cessionSchema,
    request: (filter) => new ListCessions(filter),
    columns: columns<CessionView>(
      'contract',
      'adjustment:count',
      'valuation:day',
      'occurrence',
      'lossDate:day',
      'claims?',
      'currency',
      'loss:money',
      'inLayer:money',
      'ceded:money',
      'retained:money',
    ),
    cli: {
      usage: 'bordereau [contracts...]',
      section: 'Look up',
      summary: 'List the occurrences, and what each treaty took of them',
      examples: ['XL-1 XL-2 --valuation 2025-06-30'],
    },
  }),
];
