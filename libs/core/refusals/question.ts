import { z } from 'zod';

const money = z.string().optional();

const outcomeSchema = z.object({
  valuation: z.string(),
  currency: z.string(),
  claims: z.number(),
  losses: z
    .string()
    .describe('What the contracts count before any limit: net of recoveries, with ALAE if they take it'),
  paid: money,
  incurred: money,
  alaeIncurred: money,
  recovered: money,
});
export type AnswerTotal = z.output<typeof outcomeSchema>;

const answerSchema = z.object({
  label: z.string(),
  options: z
    .record(z.string(), z.union([z.string(), z.array(z.string())]))
    .describe('What to add to the request. Entries of `map` join those already given, and the rest replace theirs'),
  flags: z.string().describe('The same, for the command line'),
  totals: z
    .array(outcomeSchema)
    .optional()
    .describe("What the file then gives, with its other questions' first answers"),
  firstRows: z.number().optional().describe('Set when only so many rows of a long file were tried'),
});
export type Answer = z.output<typeof answerSchema>;

/** A doubt that the user can settle by choosing. */
export const questionSchema = z.object({
  text: z.string(),
  samples: z.array(z.object({ column: z.string(), values: z.array(z.string()) })),
  answers: z.array(answerSchema),
});
export type Question = z.output<typeof questionSchema>;
