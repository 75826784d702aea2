import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { type ContractState, isSettled, readTreaties } from '#book/contracts';
import { dayText, moneyText } from '#book/intake';
import { type Day, daySchema, Refusal, strict } from '#core';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { factor, hasRetention, type Notice, noticesOf } from '#rules/rating';
import { CaseReader } from './case-reader.js';
import { type Found, InputFinder, type Lacking } from './input-finder.js';
import { orRefusal, refuseUnlessTreaties, treatyIds } from './treaty-choice.js';

const noticeFilter = strict({
  contracts: treatyIds,
  at: factor(0, 1).optional().describe("The part of a retention, such as 0.5. The default is each treaty's noticeAt"),
  valuation: daySchema.optional().describe("Each treaty's last losses by this day. The default is its latest"),
  knownAt: knownAtSchema,
});
type Filter = z.output<typeof noticeFilter>;

export const noticeSchema = z.object({
  contract: z.string(),
  counterparty: z.string(),
  valuation: dayText,
  currency: z.string(),
  occurrence: z.string(),
  risk: z.string().optional().describe('Set where it is the retention for each risk that is neared'),
  lossDate: dayText.optional(),
  claims: z.array(z.string()),
  loss: moneyText.describe('Incurred, as the retention sees it. Paid where the loss run has nothing else'),
  retention: moneyText,
  part: z.string().describe('The loss as a part of the retention'),
  isNew: z.boolean().describe('Whether the valuation before did not yet call for it'),
  note: z.string().optional(),
});
export type NoticeView = z.output<typeof noticeSchema>;

/** The losses that have reached a part of a retention, which reinsurers must be told of. */
export class ListNotices extends Ask<Filter, NoticeView[]> {}

@QueryHandler(ListNotices)
export class ListNoticesHandler implements IQueryHandler<ListNotices> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListNotices): Promise<NoticeView[]> {
    return this.store.read(input.knownAt, async (view) => {
      await refuseUnlessTreaties(view, input.contracts);
      const named = input.contracts ? new Set(input.contracts) : undefined;
      const treaties = [...(await readTreaties(view))].filter(
        ([id, state]) => hasRetention(state.terms) && (named?.has(id) ?? !isSettled(state)),
      );
      const finder = await InputFinder.load(view, new Map(treaties));
      const rows: NoticeView[][] = [];
      for (const [, state] of treaties) rows.push(await noticesFor(view, finder, state, input));
      return rows.flat();
    });
  }
}

async function noticesFor(
  view: View,
  finder: InputFinder,
  state: ContractState,
  filter: Filter,
): Promise<NoticeView[]> {
  const { id, counterparty, currency } = state.terms;
  const days = finder.valuationDays(id).filter((day) => day <= (filter.valuation ?? day));
  // The policies that it covers may have been valued on different days.
  const isValued = (day: Day): boolean => 'inputs' in finder.losses(state, day);
  const valuation = days.findLast(isValued);
  if (valuation === undefined) {
    const last = days.length > 0 && filter.contracts ? finder.losses(state, days.at(-1)!) : undefined;
    if (last && 'lacking' in last) throw new Refusal('not-found', `${id}: ${last.lacking}`);
    return [];
  }
  const { notices, note } = await noticesOn(view, finder, state, valuation, filter.at);
  const earlier = notices.length > 0 ? days.findLast((day) => day < valuation && isValued(day)) : undefined;
  const before = earlier === undefined ? undefined : await noticesOn(view, finder, state, earlier, filter.at);
  const keyOf = ({ occurrence, risk }: Notice): string => JSON.stringify([occurrence, risk]);
  const known = new Set(before?.notices.map(keyOf));
  return notices.map((notice) => ({
    contract: id,
    counterparty,
    valuation,
    currency,
    ...notice,
    isNew: !known.has(keyOf(notice)),
    note,
  }));
}

/** A late notice can cost the recovery, so a treaty that waits for those below it is listed on its gross losses. */
async function noticesOn(
  view: View,
  finder: InputFinder,
  state: ContractState,
  day: Day,
  at: string | undefined,
): Promise<{ notices: Notice[]; note?: string }> {
  const { id } = state.terms;
  const own = finder.losses(state, day) as Exclude<Found, Lacking>;
  const net = finder.withInuring(state, own, day);
  const { inputs } = 'lacking' in net ? own : net;
  const subject = (await CaseReader.load(view.sql, [inputs], finder.contracts.values())).caseOf(inputs, 1);
  const basis = subject.claims.every(({ incurred }) => incurred !== undefined) ? 'incurred' : 'paid';
  const notices = orRefusal(id, () => noticesOf(subject, basis, at));
  return { notices, note: 'lacking' in net ? `Before inuring. ${net.lacking}` : undefined };
}

export const noticeQueries = [
  list({
    name: 'listNotices',
    summary: 'The losses that have reached a part of a retention',
    route: 'GET /v1/notices',
    input: noticeFilter,
    fields: { at: { value: 'part' } },
    row: noticeSchema,
    request: (filter) => new ListNotices(filter),
    columns: columns<NoticeView>(
      'contract',
      'counterparty?',
      'valuation:day',
      'occurrence',
      'risk',
      'lossDate:day',
      'claims?',
      'currency',
      'loss:money',
      'retention:money',
      'part:count',
      { name: 'new', value: ({ isNew }) => (isNew ? 'new' : undefined) },
      'note',
    ),
    cli: {
      usage: 'notices [contracts...]',
      section: 'Look up',
      summary: 'List the losses that reinsurers must be told of',
      examples: ['XL-1 --at 0.75'],
    },
  }),
];
