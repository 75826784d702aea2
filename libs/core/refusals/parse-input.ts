import { z } from 'zod';
import { nearest } from './nearest.js';
import { plainWords } from './plain-words.js';
import { type Fault, quote, Refusal } from './refusal.js';

/** One line of a user's text. Control characters would not survive the database or a terminal. */
export function line(max: number): z.ZodString {
  return z
    .string({ error: (issue) => (issue.input === undefined ? undefined : 'Write it as text, in quotes.') })
    .trim()
    .normalize()
    .min(1, 'It is empty. Give it a value.')
    .max(max, `It is longer than ${max} characters. Shorten it.`)
    .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), 'It holds a line break or a control character. Remove that.');
}

/** A boolean, or the text for one, as a query string has only text. */
export const flagSchema = z.union([z.boolean(), z.stringbool()], 'Give true or false.');

export const reasonSchema = line(2000).describe('Why. It goes on the audit trail.');

/** An object that refuses an unknown name and suggests the nearest known one. */
export function strict<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const suggest = (key: string): string =>
    `${quote(key)} is not known. Did you mean "${nearest(key, Object.keys(shape))}"?`;
  return z.strictObject(shape, {
    error: (issue) => (issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 20).map(suggest).join(' ') : undefined),
  });
}

export function checkInput<T>(schema: z.ZodType<T>, input: unknown): { value: T } | { faults: Fault[] } {
  const result = schema.safeParse(input, { error: plainWords });
  if (result.success) return { value: result.data };
  return {
    faults: result.error.issues.map(({ path, message }) => ({ term: path.join('.') || undefined, message })),
  };
}

export function parseInput<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = checkInput(schema, input);
  if ('value' in result) return result.value;
  const faults = result.faults.map(({ term, message }) => ({ message: term ? `${term}: ${message}` : message }));
  throw new Refusal('invalid-input', 'The request is not valid.', faults);
}
