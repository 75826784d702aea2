import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, daysBetween, groupBy, strict } from '#core';
import { readTreaties } from '#book/contracts';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { dayText, moneyText } from '#book/intake';
import { cessions, INSTALMENT, programmesOf, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { columns, list } from '#platform/operations';
import { type Adjustment, lastAdjustments, statusBy, VOID } from './adjustment-records.js';
import { CaseReader } from './case-reader.js';
import { refuseUnlessTreaties, treatyIds } from './treaty-choice.js';

export const bordereauFilter = strict({
  contracts: treatyIds,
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
  loss: moneyText.describe('gross less inuring'),
  inLayer: moneyText.describe('Between the retention and the limit, for 100%'),
  ceded: moneyText.describe(
    "After the aggregate terms, the share, the corridor and the cap. These add up to the treaty's ceded loss",
  ),
  retained: moneyText.describe('What this treaty did not take'),
  gross: moneyText,
  inuring: moneyText.describe('What the treaties that inure to it took'),
  net: moneyText
    .optional()
    .describe('What is left after all the treaties of its programme that are adjusted at this valuation'),
});
export type CessionView = z.output<typeof cessionSchema>;

/** The occurrences of each treaty's adjustment, and what the treaty took of them. */
export class ListCessions extends Ask<z.output<typeof bordereauFilter>, CessionView[]> {}

@QueryHandler(ListCessions)
export class ListCessionsHandler implements IQueryHandler<ListCessions> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListCessions): Promise<CessionView[]> {
    return this.store.read(input.knownAt, async (view) => {
      await refuseUnlessTreaties(view, input.contracts);
      const treaties = await readTreaties(view);
      const programmes = programmesOf([...treaties.values()].map(({ terms }) => terms));
      const wanted = [...new Set(input.contracts ?? treaties.keys())];
      const asked = groupBy(wanted, (id) => programmes.get(id)!);
      // The schema has checked that this is a day.
      const by = input.valuation ? `a.period <= date '${input.valuation}' + ${VALUATION_WINDOW_DAYS}` : 'true';
      const condition = `NOT a.commutation AND a.number <> ${INSTALMENT} AND ${statusBy('$1')} NOT IN ${VOID} AND ${by}`;
      const members = [...asked.keys()].flat().map(({ id }) => id);
      const adjustments = await lastAdjustments(view, members, condition);

      const rows = new Map<string, CessionView[]>();
      for (const [programme, ids] of asked) {
        const adjusted = programme.flatMap(({ id }) => adjustments.get(id) ?? []);
        if (!ids.some((id) => adjustments.has(id))) continue;
        const reader = await CaseReader.load(
          view.sql,
          adjusted.map(({ inputs }) => inputs),
        );
        for (const each of adjusted.filter(({ contract }) => ids.includes(contract)))
          rows.set(each.contract, rowsOf(each, adjusted, reader));
      }
      return wanted.flatMap((id) => rows.get(id) ?? []);
    });
  }
}

function rowsOf(adjustment: Adjustment, programme: readonly Adjustment[], reader: CaseReader): CessionView[] {
  const { contract, number, valuation, currency, inputs } = adjustment;
  const others = programme
    .filter(
      (other) => other !== adjustment && Math.abs(daysBetween(other.valuation, valuation)) <= VALUATION_WINDOW_DAYS,
    )
    .map((other) => reader.recoveriesOf(other.inputs));
  return cessions(reader.caseOf(inputs, number), others).map((cession) => ({
    contract,
    adjustment: number,
    valuation,
    currency,
    ...cession,
  }));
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
      'gross:money',
      'inuring:money?',
      'net:money',
    ),
    cli: {
      usage: 'bordereau [contracts...]',
      section: 'Look up',
      summary: 'List the occurrences, and what each treaty took of them',
      examples: ['XL-1 XL-2 --valuation 2025-06-30'],
    },
  }),
];
