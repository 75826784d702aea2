import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { readContracts } from '#book/contracts';
import { dayText, moneyText } from '#book/intake';
import { Accounts } from '#book/settings';
import { Currency, groupBy, line, type Money, Ratio, Refusal } from '#core';
import { Ask, asKnown, EventStore, todayAt, type View } from '#platform/event-store';
import { columns, list } from '#platform/operations';
import { sharersOf } from '#rules/rating';
import { readSnapshot, selectSnapshots, type Snapshot } from '../snapshot-event.js';
import { type Collateral, isHeld, readRegister } from './register.js';

const callSchema = z.object({
  payer: z.string(),
  currency: z.string().describe("The snapshot's"),
  required: moneyText,
  held: moneyText.describe('Today, in the register'),
  lapsing: moneyText.describe('The part of that which lapses soon'),
  call: moneyText,
  release: moneyText,
  note: z.string().optional().describe('Why nothing is released, or what is not counted'),
  snapshot: z.number(),
  valuation: dayText,
});
type Call = z.output<typeof callSchema>;

/** Enough decimals for a rate between any two currencies. */
const RATE_DECIMALS = 12;

async function latestSnapshot(view: View): Promise<(Snapshot & { currency: string }) | undefined> {
  const heads = await selectSnapshots(view, 'ORDER BY position');
  const standing = heads.filter(({ withdrawn }) => withdrawn === undefined);
  const latest = standing.sort((a, b) => a.valuation.localeCompare(b.valuation)).at(-1);
  if (!latest) return undefined;
  if (latest.currency === undefined)
    throw new Refusal(
      'invalid-input',
      `Snapshot ${latest.number} has no currency. State one in the assumptions, and take another.`,
    );
  return { ...(await readSnapshot(view, latest.number)), currency: latest.currency };
}

/** The payers whose need the snapshot understates, as it leaves out one of their contracts. */
async function partlyCovered(view: View, snapshot: Snapshot, accounts: Accounts): Promise<Map<string, string>> {
  const then = await readContracts({ ...view, position: snapshot.position });
  const leftOut = new Set(snapshot.notCovered.map(({ contract }) => contract));
  const payers = new Map<string, string>();
  for (const [id, { terms }] of await readContracts(view)) {
    if (!leftOut.has(id) && then.has(id) && terms.effective <= snapshot.valuation) continue;
    for (const { name } of sharersOf(terms) ?? [{ name: terms.counterparty }]) payers.set(accounts.of(name), id);
  }
  return payers;
}

async function readCalls(view: View, day: string): Promise<Call[]> {
  const snapshot = await latestSnapshot(view);
  if (!snapshot) return [];
  const accounts = await Accounts.read(view);
  const currency = Currency.of(snapshot.currency);
  const rates = { ...snapshot.assumptions.exchangeRates, [currency.code]: 1 };
  const worth = (pieces: readonly Collateral[]): Money => {
    const values = pieces.map((each) =>
      Ratio.of(each.amount).times(Ratio.of((rates[each.currency] ?? 0).toFixed(RATE_DECIMALS))),
    );
    return Ratio.sum(values).scaled(currency.digits);
  };
  const needs = groupBy(snapshot.counterparties, ({ counterparty }) => accounts.of(counterparty));
  const holdings = groupBy((await readRegister(view, day)).filter(isHeld), ({ payer }) => payer);
  const leftOut = await partlyCovered(view, snapshot, accounts);

  return [...new Set([...needs.keys(), ...holdings.keys()])].sort().flatMap((payer): Call[] => {
    const pieces = holdings.get(payer) ?? [];
    const forecasts = (needs.get(payer) ?? []).map(({ collateralRequired }) =>
      Ratio.of(collateralRequired.toFixed(currency.digits)),
    );
    const required = Ratio.sum(forecasts).scaled(currency.digits);
    const held = worth(pieces);
    if (required === 0n && pieces.length === 0) return [];
    const unrated = pieces.find((each) => rates[each.currency] === undefined);
    const notes = [
      leftOut.has(payer) && `The snapshot leaves out ${leftOut.get(payer)}, so nothing is released.`,
      unrated && `It has no rate for ${unrated.currency}, so collateral ${unrated.number} is not counted.`,
    ];
    return [
      {
        payer,
        currency: currency.code,
        required: currency.format(required),
        held: currency.format(held),
        lapsing: currency.format(worth(pieces.filter(({ status }) => status === 'lapsing'))),
        call: currency.format(required > held ? required - held : 0n),
        release: currency.format(held > required && !leftOut.has(payer) ? held - required : 0n),
        note: notes.filter(Boolean).join(' ') || undefined,
        snapshot: snapshot.number,
        valuation: snapshot.valuation,
      },
    ];
  });
}

export class ListCalls extends Ask<{ payer?: string; knownAt?: string }, Call[]> {}

@QueryHandler(ListCalls)
export class ListCallsHandler implements IQueryHandler<ListCalls> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { payer, knownAt } }: ListCalls): Promise<Call[]> {
    return this.store.read(knownAt, async (view) => {
      const calls = await readCalls(view, todayAt(knownAt));
      const account = payer === undefined ? undefined : (await Accounts.read(view)).of(payer);
      return calls.filter((call) => call.payer === (account ?? call.payer));
    });
  }
}

export const callQueries = [
  list({
    name: 'listCollateralCalls',
    summary: 'What collateral to call for or release, by the latest snapshot',
    route: 'GET /v1/collateral-calls',
    input: asKnown.extend({ payer: line(300).optional().describe('Of one payer') }),
    fields: { payer: { value: 'name' } },
    row: callSchema,
    request: (input) => new ListCalls(input),
    columns: columns<Call>(
      'payer',
      'required:money',
      'held:money',
      'lapsing:money',
      'call:money',
      'release:money',
      'currency',
      'snapshot:count',
      'valuation:day?',
      'note',
    ),
    labels: { lapsing: 'Of that lapsing', call: 'Call for' },
    totals: ['required', 'held', 'lapsing', 'call', 'release'],
    cli: {
      usage: 'collateral-calls',
      section: 'Bill and collect',
      summary: 'List what collateral to call for or release, by the latest snapshot',
    },
  }),
];
