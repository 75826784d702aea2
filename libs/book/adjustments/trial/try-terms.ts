import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { type ContractState, endorsedTerms, readContract, readPlans } from '#book/contracts';
import { lineSchema, moneyText, readTypedTerms } from '#book/intake';
import { Currency, type Fault, grouped, Refusal, strict } from '#core';
import { Ask, EventStore, type View } from '#platform/event-store';
import { query } from '#platform/operations';
import { valuesOf } from '#rules/expressions';
import {
  amountIn,
  CannotRate,
  cautions,
  checkTerms,
  type Contract,
  evaluate,
  identifier,
  openContract,
  periodsToBill,
  rate,
  type RatingCase,
  rulesOf,
  type Terms,
  typedAmount,
  withPlanCopied,
} from '#rules/rating';
import { lastAdjustments } from '../adjustment-records.js';
import { CaseReader } from '../case-reader.js';
import { InputFinder } from '../input-finder.js';
import { exampleCase, exampleLosses, withStandIns } from './example-case.js';

const MAX_LOSSES = 20;
const CLAIMS_SHOWN = 10;

const trialInput = strict({
  terms: z
    .record(z.string(), z.unknown())
    .describe('As a person types them, such as "40%". With contract, only those that change'),
  contract: identifier.optional().describe('The recorded contract that they would endorse. Its claims are used'),
  losses: z.array(typedAmount).max(MAX_LOSSES).optional().describe('The losses of the example, in place of any others'),
  facts: z.record(z.string(), z.string().max(50)).optional().describe('The facts of the example. The default is 0'),
});
type Input = z.output<typeof trialInput>;

const faultSchema = z.object({ term: z.string().optional(), message: z.string() });

const trialSchema = z.object({
  terms: z.record(z.string(), z.unknown()).describe('As they were read, to be recorded'),
  faults: z.array(faultSchema),
  unread: z.array(faultSchema).describe('Of those, the texts that are no number at all'),
  cautions: z.array(faultSchema),
  lines: z.array(z.string()).describe("The lines of the contract's kind, which its own can read"),
  example: z
    .object({
      currency: z.string(),
      losses: z.array(moneyText).optional().describe("Absent where the contract's own claims were used"),
      valuation: z.string().optional(),
      note: z.string().optional(),
      deposit: moneyText,
      total: moneyText.optional().describe('Absent if it cannot be rated. The note says why'),
      worksheet: z.array(lineSchema),
      claims: z
        .array(z.object({ claim: z.string(), lines: z.record(z.string(), z.string()) }))
        .describe(`The contract's own lines for each of the first ${CLAIMS_SHOWN} claims`),
    })
    .optional(),
});
type Trial = z.output<typeof trialSchema>;

async function check(
  view: View,
  terms: Input['terms'],
  recorded?: ContractState,
): Promise<{ value: Terms } | { faults: Fault[] }> {
  if (recorded) return endorsedTerms(recorded.terms, terms, view);
  const copied = withPlanCopied(withStandIns(terms), (await readPlans(view)).offered);
  return 'faults' in copied ? copied : checkTerms(copied.value);
}

/** Its latest period, or else its first, as a run would read it under the new terms. */
async function recordedCase(
  view: View,
  state: ContractState,
): Promise<{ subject: RatingCase; valuation: string } | { lacking: string }> {
  const { id } = state.terms;
  const latest = (await lastAdjustments(view, [id], 'a.number > 0 AND NOT a.commutation')).get(id);
  const period = latest ? { number: latest.number, date: latest.period } : periodsToBill(state).next().value;
  if (!period) return { lacking: 'It has no period.' };
  const found = (await InputFinder.load(view, new Map([[id, state]]))).forRating(id, period.date);
  if ('lacking' in found) return found;
  const reader = await CaseReader.load(view.sql, [found.inputs], [state]);
  return { subject: reader.caseOf(found.inputs, period.number), valuation: found.valuation };
}

function linesByClaim(subject: RatingCase): NonNullable<Trial['example']>['claims'] {
  const { sheet, evaluation, experience } = evaluate(subject);
  const columns = sheet.entries
    .filter(({ line, own }) => own && line.per === 'claim')
    .map(({ name, line }) => ({ name, line, valueAt: valuesOf(evaluation.column(line)) }));
  const { currency } = sheet;
  return (columns.length > 0 ? experience.claims.slice(0, CLAIMS_SHOWN) : []).map(({ claim }, row) => {
    const shown = columns.map(({ name, line, valueAt }) => {
      const value = valueAt(row);
      if (typeof value === 'string' || line.unit !== 'money') return [name, value.toString()] as const;
      return [name, grouped(currency.format(value.scaled(currency.digits)))] as const;
    });
    return { claim, lines: Object.fromEntries(shown) };
  });
}

function workedOut(
  subject: RatingCase,
): Pick<NonNullable<Trial['example']>, 'total' | 'worksheet' | 'claims' | 'note'> {
  try {
    const { total, worksheet } = rate(subject);
    return { total, worksheet, claims: linesByClaim(subject) };
  } catch (error) {
    if (error instanceof CannotRate) return { note: error.message, worksheet: [], claims: [] };
    throw error;
  }
}

async function exampleOf(view: View, terms: Terms, input: Input, recorded?: ContractState): Promise<Trial['example']> {
  const currency = Currency.of(terms.currency);
  const contract: Contract = recorded ? { ...recorded, terms } : openContract(terms);
  const about = { currency: currency.code, deposit: contract.deposit };
  const own = recorded && !input.losses ? await recordedCase(view, { ...recorded, terms }) : undefined;
  if (own && 'subject' in own) return { ...about, valuation: own.valuation, ...workedOut(own.subject) };
  const losses = input.losses?.map((typed) => amountIn(currency, typed, 'losses')) ?? exampleLosses(terms);
  // A fact is written as a constant is.
  const facts = readTypedTerms({ values: input.facts ?? {} });
  if (facts.faults[0]) throw new Refusal('invalid-input', facts.faults[0].message);
  return {
    ...about,
    losses: losses.map((loss) => currency.format(loss)),
    note: own?.lacking,
    ...workedOut(exampleCase(contract, losses, facts.terms.values as Record<string, string>)),
  };
}

/** Reads terms as they are typed, checks them, and rates an example. It records nothing. */
export class TryTerms extends Ask<Input, Trial> {}

@QueryHandler(TryTerms)
export class TryTermsHandler implements IQueryHandler<TryTerms> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: TryTerms): Promise<Trial> {
    return this.store.read(undefined, async (view) => {
      const recorded = input.contract === undefined ? undefined : await readContract(view, input.contract);
      const { terms, faults: unread } = readTypedTerms(input.terms);
      // Without its own lines, so that a fault in one of those leaves the names to complete.
      const bare = await check(view, { ...terms, lines: null, plan: undefined }, recorded);
      const lines = 'value' in bare ? rulesOf({ terms: bare.value }, 1).sheet.entries.map(({ name }) => name) : [];
      const checked = unread.length > 0 ? { faults: unread } : await check(view, terms, recorded);
      if ('faults' in checked) return { terms, faults: checked.faults, unread, cautions: [], lines };
      const example = await exampleOf(view, checked.value, input, recorded);
      return { terms, faults: [], unread, cautions: cautions({ terms: checked.value }), lines, example };
    });
  }
}

export const trialQueries = [
  query({
    name: 'tryTerms',
    summary: 'Read terms as a person types them, check them, and rate an example, recording nothing',
    route: 'POST /v1/trial',
    input: trialInput,
    result: trialSchema,
    request: (input) => new TryTerms(input),
  }),
];
