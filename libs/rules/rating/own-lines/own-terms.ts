import { z } from 'zod';
import { line, quote, strict } from '#core';
import { count, listOf, Term, text } from '../terms/term.js';
import { list } from '../terms/values.js';
import { valueSchema } from './values.js';

export const OWN_LIMITS = { lines: 200, values: 200, columns: 20, facts: 20, name: 60 };

const NAME = new RegExp(`^[A-Za-z]\\w{0,${OWN_LIMITS.name - 1}}$`);

function notAName(text: unknown): string {
  const rule = `Use a letter, and then up to ${OWN_LIMITS.name - 1} letters, digits or underscores, as in sumInsured.`;
  return `${quote(String(text))} cannot be a name. ${rule}`;
}

const name = z
  .string()
  .trim()
  .regex(NAME, { error: ({ input }) => notAName(input) });

/** An object whose keys a formula can read. */
function byName<Value extends z.ZodType>(
  value: Value,
  most: number,
  example: string,
): z.ZodType<Record<string, z.output<Value>>> {
  const checkNames = (input: unknown, context: z.RefinementCtx): unknown => {
    const names = typeof input === 'object' && input !== null && !Array.isArray(input) ? Object.keys(input) : [];
    for (const each of names.filter((key) => !NAME.test(key)).slice(0, 20)) context.addIssue(notAName(each));
    if (names.length > most) context.addIssue(`It has more than ${most} names. Give fewer.`);
    return input;
  };
  return z.preprocess(checkNames, z.record(z.string(), value, `Give an object, such as ${example}.`));
}

/** Null stands for an absent part, as it does for a term. */
function withoutNulls(input: unknown): unknown {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) return input;
  return Object.fromEntries(Object.entries(input).filter(([, part]) => part !== null));
}

function lineSchema(): z.ZodType<OwnLine> {
  const shape = strict({
    name,
    formula: z.preprocess((input) => (typeof input === 'number' ? String(input) : input), z.string().trim()),
    per: z
      .enum(['claim', 'occurrence'], 'Give claim or occurrence, or leave it out for the whole contract.')
      .optional(),
    as: z.enum(['factor'], 'Give factor, or leave it out for money.').optional(),
    label: line(100).optional(),
  });
  return z.preprocess(withoutNulls, shape);
}

export interface OwnLine {
  name: string;
  formula: string;
  per?: 'claim' | 'occurrence';
  as?: 'factor';
  label?: string;
}

const COLUMN_TYPES = ['text', 'amount', 'number'] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** What a plan may hold, and hand to a contract. */
export const PLAN_TERMS = {
  lines: new Term(
    { label: 'Lines', help: "Formulas of the contract's own, worked out in order after those of its kind." },
    { is: 'json' },
    () => list(lineSchema(), OWN_LIMITS.lines).min(1, 'The list is empty. Give a line, or leave the term out.'),
  ).optional(),
  values: new Term(
    {
      label: 'Values',
      help: 'Constants by name: a number, a list of numbers, a list of [x, y] points, or a table from text to number.',
      example: '{"fee": 150, "rates": {"NY": 0.1}}',
    },
    { is: 'entries', of: { is: 'number' } },
    () => byName(valueSchema(), OWN_LIMITS.values, '{"fee": 150}'),
  ).optional(),
  columns: new Term(
    {
      label: 'Columns',
      columns: ['Name', 'Holds'],
      help: 'The loss-run columns to keep with each claim: a text, an amount, or a number that is not rounded to cents.',
      example: 'state: text; sumInsured: amount',
    },
    { is: 'entries', of: { is: 'choice', options: COLUMN_TYPES } },
    () => byName(z.enum(COLUMN_TYPES, 'Give text, amount or number.'), OWN_LIMITS.columns, '{"state": "text"}'),
  ).optional(),
  facts: listOf(
    text(name, { label: 'Facts', help: 'The names of figures that are reported for each period.', example: 'payroll' }),
    OWN_LIMITS.facts,
  ).optional(),
};

export const planName = line(100);

export const OWN_TERMS = {
  plan: text(planName, {
    label: 'Plan',
    help: 'The name of saved lines, values, columns and facts. The contract records its own copy.',
  }).optional(),
  planCopied: count(1, 1_000_000, {
    label: 'Plan copied',
    help: 'Set by the ledger: the version of the plan that these terms hold. With it the plan is not copied again.',
    automatic: true,
  }).optional(),
  ...PLAN_TERMS,
};
