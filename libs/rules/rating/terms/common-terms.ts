import { z } from 'zod';
import { checkInput, Currency, line, quote } from '#core';
import type { Expression } from '#rules/expressions';
import type { OWN_TERMS } from '../own-lines/own-terms.js';
import { MAX_ADJUSTMENTS, OPENING } from './opening-term.js';
import { amount, choice, count, day, factor, givenAmount, type Stated, Term, text } from './term.js';
import { factor as factorSchema, identifier, list } from './values.js';

export { MAX_ADJUSTMENTS };
export const USUAL_MONTHS_APART = 12;

export const currencySchema = z
  .string()
  .trim()
  .toUpperCase()
  .refine((code) => Currency.isKnown(code), {
    error: ({ input }) => `${quote(String(input))} is not a currency. Give its ISO 4217 code, such as USD.`,
  });

// Sorted, so that the same match in another order is the same term.
const matchValues = z.preprocess(
  (input): unknown => (Array.isArray(input) ? input : [input]),
  list(identifier, 100_000)
    .min(1, 'The list is empty. Give at least one value.')
    .transform((values) => [...new Set(values)].sort()),
);

const match = z
  .record(line(200), matchValues, 'Give loss-run columns with their values, such as {"policy": ["A", "B"]}.')
  .refine((columns) => Object.keys(columns).length > 0, 'It names no column. Name one, or leave the term out.')
  .refine((columns) => Object.keys(columns).length <= 20, 'It names more than 20 columns. Name fewer.')
  .transform((columns) => Object.fromEntries(Object.entries(columns).sort(([a], [b]) => (a < b ? -1 : 1))));

const MAX_CURRENCIES = 200;
const exchangeRate = factorSchema(0, 1_000_000_000).refine(
  (rate) => rate !== '0',
  'It is 0. Give what one unit counts for.',
);

const exchangeRates = z
  .record(z.string(), exchangeRate, 'Give currencies with their rates, such as {"EUR": 1.08}.')
  .refine((rates) => Object.keys(rates).length > 0, 'It names no currency. Name one, or leave the term out.')
  .refine(
    (rates) => Object.keys(rates).length <= MAX_CURRENCIES,
    `It names more than ${MAX_CURRENCIES} currencies. Name fewer.`,
  )
  .transform((rates, context) => {
    const byCode = new Map<string, string>();
    for (const [written, rate] of Object.entries(rates)) {
      const code = checkInput(currencySchema, written);
      if ('faults' in code) context.addIssue(code.faults[0]!.message);
      else if (byCode.has(code.value)) context.addIssue(`${code.value} stands twice. Give it once.`);
      else byCode.set(code.value, rate);
    }
    return Object.fromEntries([...byCode].sort(([a], [b]) => (a < b ? -1 : 1)));
  });

const MAX_TAGS = 20;
// The journal writes the first three itself, and hledger takes the others for a posting's date.
const TAKEN_TAGS = ['contract', 'year', 'document', 'date', 'date2'];

const tags = z
  .record(z.string(), identifier, 'Give names with their values, such as {"lineOfBusiness": "Marine"}.')
  .transform((given, context) => {
    const names = Object.keys(given).sort();
    if (names.length === 0) context.addIssue('It names no tag. Name one, or leave the term out.');
    if (names.length > MAX_TAGS) context.addIssue(`It names more than ${MAX_TAGS} tags. Name fewer.`);
    for (const name of names.slice(0, MAX_TAGS)) {
      if (!/^\p{L}[\p{L}\p{N}_ -]{0,39}$/u.test(name))
        context.addIssue(
          `${quote(name)} cannot name a tag. Start with a letter, and use up to 40 letters, digits, spaces, - and _.`,
        );
      else if (TAKEN_TAGS.includes(name.toLowerCase()))
        context.addIssue(`The journal uses ${quote(name)} itself. Choose another name.`);
    }
    return Object.fromEntries(names.map((name) => [name, given[name]!]));
  });

export const PARTY_TERMS = {
  id: text(identifier, {
    label: 'Id',
    help: 'What the contract is known by.',
    headings: ['Contract id', 'Policy number', 'Policy no'],
  }),
  counterparty: text(line(300), { label: 'Counterparty', help: 'Who is billed.', headings: ['Insured'] }),
  currency: text(currencySchema, { label: 'Currency', help: 'Its ISO 4217 code.', example: 'USD' }),
  effective: day({
    label: 'Effective',
    help: 'The first day covered.',
    headings: ['Effective date', 'Inception date'],
  }),
  expiry: day({
    label: 'Expiry, not itself covered',
    help: 'The first day not covered.',
    headings: ['Expiry date', 'Expiration', 'Expiration date'],
  }),
};

export const SCHEDULE_TERMS = {
  match: new Term(
    {
      label: 'Match',
      columns: ['Column of the loss run', 'Values'],
      help: "The loss-run columns and values that make a row this contract's. Several policies make one plan.",
      default: 'The policy with its id',
      example: 'policy: WC-1 | GL-1',
    },
    { is: 'entries', of: { is: 'list', of: { is: 'text' } } },
    () => match,
  ).optional(),
  firstValuation: day({
    label: 'First valuation',
    help: "The first period's date.",
    default: 'Six months after the cover ends',
  }).optional(),
  valuationEveryMonths: count(1, 120, {
    label: 'Valuation every months',
    help: "The months between periods. A month's last day stays a last day.",
    default: String(USUAL_MONTHS_APART),
  }).optional(),
  adjustments: count(1, MAX_ADJUSTMENTS, {
    label: 'Adjustments',
    help: 'How many periods there are.',
    default: 'Until it is closed',
  }).optional(),
  depositPremium: amount({
    label: 'Deposit premium',
    help: 'What was billed at the start: elsewhere, unless a treaty has instalments.',
    default: "A retro's standard premium, a treaty's premium or a swing's minimum. Otherwise 0",
  }).optional(),
  opening: OPENING,
  lossBasis: choice(['incurred', 'paid'], {
    label: 'Loss basis',
    help: 'Which amount of a claim is rated.',
    default: 'paid for a large deductible. Otherwise incurred',
  }).optional(),
  alae: choice(['excluded', 'inside', 'outside', 'pro-rata'], {
    label: 'ALAE',
    help: 'How allocated expense counts towards a limit.',
    default: 'excluded for a retro. Otherwise inside',
  }).optional(),
  rounding: factor(0, 1_000_000, {
    label: 'Rounding',
    help: 'The unit that each line is rounded to, such as 1.',
    default: "The currency's minor unit",
  }).optional(),
  exchangeRates: new Term(
    {
      label: 'Exchange rates',
      columns: ['Currency', 'Rate'],
      help: "What one unit of another currency counts for, in the contract's. A claim in a currency without one is refused.",
      example: 'EUR: 1.08; GBP: 1.27',
    },
    { is: 'entries', of: { is: 'number' } },
    () => exchangeRates,
  ).optional(),
  tags: new Term(
    {
      label: 'Tags',
      columns: ['Tag', 'Value'],
      help: 'Names and values for its lines in the journal. They change no amount.',
      example: 'lineOfBusiness: Marine; region: East',
      unpriced: true,
    },
    { is: 'entries', of: { is: 'text' } },
    () => tags,
  ).optional(),
};

export type CommonTerms = Stated<typeof PARTY_TERMS & typeof SCHEDULE_TERMS & typeof OWN_TERMS>;
export type LossBasis = NonNullable<CommonTerms['lossBasis']>;
export type AlaeTreatment = NonNullable<CommonTerms['alae']>;

export function statedDeposit({ depositPremium }: CommonTerms): Expression | undefined {
  return depositPremium === undefined ? undefined : givenAmount(depositPremium, 'Deposit premium');
}
