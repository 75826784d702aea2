import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, flagSchema, Refusal, strict } from '#core';
import { lookUpContract } from '#book/contracts';
import { Conditions } from '#platform/database';
import {
  Ask,
  EventStore,
  inOrderOf,
  knownAtSchema,
  type Page,
  paging,
  selectPage,
  type View,
} from '#platform/event-store';
import { dayText, ratedSchema } from '#book/intake';
import { figuresOf, identifier, INSTALMENT } from '#rules/rating';
import { type Arranging, type Column, columns, list, type Shape } from '#platform/operations';
import { type Adjustment, selectAdjustments, statusBy, STATUSES } from './adjustment-records.js';

export const adjustmentSchema = ratedSchema.extend({
  revision: z.number().describe('1, and one more each time that the period is rated again'),
  instalment: z
    .number()
    .optional()
    .describe('Set for a bill of the deposit, whose number is 0: how many instalments it takes in'),
  period: dayText.describe('The scheduled date'),
  status: z.enum(STATUSES),
  position: z.number().describe('Of its event in the log'),
  corrects: z.number().optional().describe('The position of the revision before it'),
  inputs: z.looseObject({ terms: z.number(), losses: z.number().optional() }).describe('The positions of its inputs'),
  rules: z.number().describe('The version of the rating rules'),
  run: z.string().optional(),
  actor: z.string(),
  recordedAt: z.string(),
});
export type AdjustmentView = z.output<typeof adjustmentSchema>;

export function showAdjustment(adjustment: Adjustment): AdjustmentView {
  const {
    contract,
    number,
    valuation,
    currency,
    total,
    billed,
    amount,
    inputs,
    needsApproval,
    nextPeriod,
    replaces,
    ...rest
  } = adjustment;
  return {
    contract,
    number,
    valuation,
    currency,
    total,
    billed,
    amount,
    figures: figuresOf(rest.worksheet),
    ...rest,
    inputs: { ...inputs },
  };
}

export const counting = z.coerce.number().int().min(1).max(2_000_000_000);

export const adjustmentNumber = z.coerce.number().int().min(INSTALMENT).max(2_000_000_000);

export const adjustmentFilter = strict({
  contract: identifier.optional(),
  period: daySchema.optional(),
  status: z.enum(STATUSES).optional(),
  run: z.uuid().optional(),
  withdrawn: flagSchema.optional().describe('Also those that were withdrawn'),
  instalments: flagSchema.optional().describe('Also the bills of a deposit, which have the number 0'),
  knownAt: knownAtSchema,
  ...paging,
});

/** The worksheet lines that an export has a column for. */
const FIGURES = [
  'limitedLosses',
  'ratableLosses',
  'basicPremium',
  'convertedLosses',
  'excessLossPremium',
  'developmentPremium',
  'taxedPremium',
  'premium',
  'cededLoss',
  'reinstatementPremium',
  'commission',
  'profitCommission',
];
const figure = (name: string): Column<AdjustmentView> => ({
  name,
  type: 'money',
  detail: true,
  value: ({ figures }) => figures[name],
});

const ADJUSTMENTS: Shape<AdjustmentView> = {
  columns: columns<AdjustmentView>(
    'contract',
    'number:count',
    'revision:count',
    'valuation:day',
    'currency',
    'total:money',
    'billed:money',
    'amount:money',
    'status',
    'period:day?',
    'kind?',
    ...FIGURES.map(figure),
    'actor?',
    'recordedAt:instant?',
    { name: 'payer', onRequest: true, value: ({ parts }) => parts.map(({ payer }) => payer).join('; ') },
  ),
  labels: { number: 'Adjustment', billed: 'Billed before', actor: 'Run by', recordedAt: 'Recorded (UTC)' },
  totals: ['amount'],
  sql: {
    contract: 'a.contract',
    number: 'a.number',
    revision: 'a.revision',
    period: 'a.period',
    currency: 'a.currency',
    amount: 'a.amount',
    status: statusBy('$1'),
    payer: `(SELECT coalesce(sharers::text, counterparty) FROM contract_versions c
             WHERE c.contract = a.contract AND c.position < a.position ORDER BY c.position DESC LIMIT 1)`,
  },
};

export class ListAdjustments extends Ask<z.output<typeof adjustmentFilter> & Arranging, Page<AdjustmentView>> {}

@QueryHandler(ListAdjustments)
export class ListAdjustmentsHandler implements IQueryHandler<ListAdjustments> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListAdjustments): Promise<Page<AdjustmentView>> {
    return this.store.read(input.knownAt, async (view) => {
      if (input.contract !== undefined && input.knownAt === undefined) await lookUpContract(view, input.contract);
      const where = new Conditions()
        .when(view.position, 'a.position <= ?')
        .when(input.contract, 'a.contract = ?')
        .when(input.period, 'a.period = ?')
        .when(input.status, `${statusBy('$1')} = ?`)
        .when(input.run, 'a.run = ?')
        .when(input.withdrawn || input.status ? undefined : 'withdrawn', `${statusBy('$1')} <> ?`)
        .when((input.instalments ?? input.status) ? undefined : INSTALMENT, 'a.number <> ?');
      // Only one that began so can wait, and those have an index.
      if (input.status === 'awaiting-approval') where.add("a.status = 'awaiting-approval'");
      return selectPage(view.sql, ADJUSTMENTS, input, {
        from: 'adjustments a',
        where,
        key: ['a.contract', 'a.position'],
        select: 'a.position',
        show: async (found: { position: number }[]) => {
          const positions = found.map(({ position }) => position);
          const adjustments = await selectAdjustments(view, 'a.position = ANY($2)', positions);
          return inOrderOf(positions, adjustments, ({ position }) => position).map(showAdjustment);
        },
      });
    });
  }
}

export const adjustmentChoice = {
  number: adjustmentNumber.optional().describe('The default is the latest adjustment'),
  revision: counting.optional().describe('The default is its latest revision'),
};

export async function readAdjustment(
  view: View,
  { contract, number, revision }: { contract: string; number?: number; revision?: number },
): Promise<Adjustment> {
  // One that was withdrawn is found only where no other fits.
  const order = `ORDER BY ${statusBy('$1')} = 'withdrawn', a.position DESC LIMIT 1`;
  const latest = `SELECT number FROM adjustments a WHERE contract = $2 AND position <= $1 ${order}`;
  const rest = `a.contract = $2 AND a.number = coalesce($3, (${latest})) AND a.revision = coalesce($4, a.revision) ${order}`;
  const [found] = await selectAdjustments(view, rest, contract, number, revision);
  if (found) return found;
  await lookUpContract(view, contract);
  const which =
    (number ?? revision) !== undefined
      ? 'no such adjustment. List them with retro adjustments'
      : 'no adjustment yet. Start one with retro run';
  throw new Refusal('not-found', `${contract} has ${which}.`);
}

export const adjustmentQueries = [
  list({
    name: 'listAdjustments',
    summary: 'Adjustments, with their worksheets',
    route: 'GET /v1/adjustments',
    input: adjustmentFilter,
    fields: {
      contract: { value: 'id', help: 'Of one contract' },
      period: { help: 'Of one scheduled date' },
      status: { help: 'Such as awaiting-approval' },
      run: { value: 'id', help: 'Of one run' },
    },
    row: adjustmentSchema,
    request: (filter) => new ListAdjustments(filter),
    ...ADJUSTMENTS,
    cli: {
      usage: 'adjustments [contract]',
      section: 'Look up',
      summary: 'List adjustments',
      examples: ['WC-1', '--known-at 2025-03-31T17:00:00Z'],
    },
  }),
];
