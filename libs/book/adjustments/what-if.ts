import { isDeepStrictEqual } from 'node:util';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  changedTerms,
  type ContractState,
  endorse,
  endorsedTerms,
  readContract,
  readDepositPayers,
  TERM_FLAGS,
  termChanges,
  termChangesFrom,
  withLinked,
} from '#book/contracts';
import { moneyText, pairClaims, ratedSchema, termsFromPairs } from '#book/intake';
import { Currency, Findings, Refusal, strict, warningSchema } from '#core';
import { Ask, EventStore, knownAtSchema, type View } from '#platform/event-store';
import { query } from '#platform/operations';
import { showWarnings } from '#platform/terminal';
import {
  bill,
  brokenLinks,
  CannotRate,
  explainChange,
  figuresOf,
  identifier,
  INSTALMENT,
  rate,
  typedAmount,
} from '#rules/rating';
import { nameOf } from './adjustment-events.js';
import { type Adjustment, lastAdjustments } from './adjustment-records.js';
import { type Case, CaseReader } from './case-reader.js';
import { InputFinder } from './input-finder.js';
import { isBilled } from './plan-contracts.js';
import { withClaimsSettled } from './settle-claims.js';
import { causesSchema, showCauses } from './causes.js';

const MAX_CLAIMS = 1000;

const whatIfInput = strict({
  claims: z
    .record(identifier, typedAmount)
    .refine((claims) => Object.keys(claims).length <= MAX_CLAIMS, `Name at most ${MAX_CLAIMS} claims.`)
    .optional()
    .describe('A claim, and the loss at which it is paid and closed'),
  changes: termChanges.optional(),
  set: z
    .record(z.string(), z.string().max(100_000))
    .optional()
    .describe('Terms that change, written as in a contract table'),
  knownAt: knownAtSchema,
});

const supposedSchema = ratedSchema.extend({
  amount: moneyText.describe("total less billed, where billed is the latest adjustment's total"),
  changedTerms: z.array(z.string()),
  causes: causesSchema,
  remarks: z.array(warningSchema).describe('What to know of the comparison'),
});
export type Supposed = z.output<typeof supposedSchema>;

/** The latest period rated again, with other claims or terms. It records nothing. */
export class WhatIf extends Ask<z.output<typeof whatIfInput> & { contract: string }, Supposed> {}

async function latestOf(view: View, { terms, commutation }: ContractState): Promise<Adjustment> {
  if (commutation) throw new Refusal('invalid-input', `${terms.id} is commuted, so no claim or term changes its bill.`);
  const latest = (await lastAdjustments(view, [terms.id], `a.number <> ${INSTALMENT} AND NOT a.commutation`)).get(
    terms.id,
  );
  if (latest) return latest;
  throw new Refusal('not-found', `${terms.id} has no adjustment yet. Start one with retro run.`);
}

/** The contract as an endorsement would leave it. */
async function endorsed(
  view: View,
  state: ContractState,
  changes: Record<string, unknown>,
  findings: Findings,
): Promise<ContractState> {
  if (Object.keys(changes).length === 0) return state;
  const contract = state.terms.id;
  const checked = await endorsedTerms(state.terms, changes, view);
  if ('faults' in checked) {
    for (const fault of checked.faults) findings.fault({ contract, ...fault });
    return state;
  }
  const { changed, ...stated } = endorse({ ...state, closed: undefined }, checked.value, { contract }, findings);
  const after = { ...state, ...stated };
  const linked = await withLinked(view, new Map([[contract, after]]));
  for (const fault of brokenLinks(new Map(Array.from(linked, ([id, { terms }]) => [id, terms])))) findings.fault(fault);
  return after;
}

/** The period as a run would read it today. */
async function readPeriod(
  view: View,
  state: ContractState,
  latest: Adjustment,
): Promise<{ subject: Case; valuation: string; isStale: boolean }> {
  const finder = await InputFinder.load(view, new Map([[state.terms.id, state]]));
  const found = finder.forRating(state.terms.id, latest.period);
  if ('lacking' in found) throw new Refusal('cannot-rate', found.lacking);
  const reader = await CaseReader.load(view.sql, [found.inputs], [state]);
  const isStale = !isDeepStrictEqual(found.inputs, latest.inputs);
  return { subject: reader.caseOf(found.inputs, latest.number), valuation: found.valuation, isStale };
}

async function suppose(view: View, { contract, claims = {}, changes, set = {} }: WhatIf['input']): Promise<Supposed> {
  const findings = new Findings('invalid-input');
  const recorded = await readContract(view, contract);
  const latest = await latestOf(view, recorded);
  const state = await endorsed(view, recorded, { ...changes, ...termsFromPairs(set) }, findings);
  findings.refuseIfFaulty();
  const { subject, valuation, isStale } = await readPeriod(view, state, latest);
  const now = withClaimsSettled(subject, claims, findings);
  findings.refuseIfFaulty();
  if (isStale)
    findings.warn(
      'outdated',
      `The inputs of adjustment ${nameOf(latest)} have changed. The amount includes what the next run will correct.`,
    );
  if (!isBilled(latest))
    findings.warn(
      'not-billed',
      `Adjustment ${nameOf(latest)} is not billed. The amount is the difference from it all the same.`,
    );

  const rating = rate(now);
  const depositPayers = (await readDepositPayers(view, [contract])).get(contract);
  const billing = bill({ ...state, depositPayers }, rating, latest);
  const currency = Currency.of(state.terms.currency);
  const before = (await CaseReader.load(view.sql, [latest.inputs])).caseOf(latest.inputs, latest.number);
  const change = { before, now, pairs: [...pairClaims(before.claims, now.claims)] };
  const moreDeposit = currency.parse(billing.deposit) - currency.parse(latest.deposit);
  return {
    contract,
    number: latest.number,
    valuation,
    currency: currency.code,
    kind: latest.kind,
    ...billing,
    figures: figuresOf(rating.worksheet),
    ...rating,
    changedTerms: changedTerms(before.contract.terms, state.terms),
    causes: showCauses(change, explainChange(change, currency.parse(billing.amount), moreDeposit), currency),
    remarks: findings.warnings,
  };
}

@QueryHandler(WhatIf)
export class WhatIfHandler implements IQueryHandler<WhatIf> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: WhatIf): Promise<Supposed> {
    return this.store
      .read(input.knownAt, (view) => suppose(view, input))
      .catch((error: unknown) => {
        throw error instanceof CannotRate ? new Refusal('cannot-rate', error.message) : error;
      });
  }
}

export const whatIfQueries = [
  query({
    name: 'whatIf',
    summary: 'Show what a claim settled at another figure, or another term, would do to the bill',
    route: 'POST /v1/contracts/:contract/what-if',
    params: { contract: identifier },
    input: whatIfInput,
    fields: { claims: { flag: 'claim', value: 'id=amount' } },
    result: supposedSchema,
    request: (input) => new WhatIf(input),
    cli: {
      usage: 'what-if <contract>',
      section: 'Look up',
      examples: ['WC-1 --claim A-106=40,000', 'WC-1 --set accidentLimit=100000'],
      omit: ['changes', 'set'],
      flags: TERM_FLAGS,
      read: termChangesFrom,
      notes: ({ remarks }) => showWarnings(remarks),
      print: 'whatIf',
    },
  }),
];
