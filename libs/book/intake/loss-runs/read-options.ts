import { z } from 'zod';
import { daySchema, flagSchema, line } from '#core';

const MAX_SHEETS = 200;

function oneOrMore(list: z.ZodArray<z.ZodType<string>>): z.ZodType<string[]> {
  return z.preprocess((input): unknown => (typeof input === 'string' ? [input] : input), list);
}

/** What settles a file that does not say how it is written. */
export const fileOptions = {
  decimal: z.enum(['point', 'comma']).optional().describe('The decimal mark'),
  dates: z.enum(['mdy', 'dmy']).optional().describe('Whether the month or the day stands first'),
  encoding: line(40).optional().describe('The text encoding, when it is not UTF-8, UTF-16 or Windows-1252'),
  separator: z
    .string()
    .transform((text) => (['tab', '\\t'].includes(text) ? '\t' : text))
    .refine((text) => /^[^"\r\n]$/.test(text), 'Give one character, or "tab".')
    .optional()
    .describe('The character between cells'),
  sheet: oneOrMore(z.array(line(200)).min(1).max(MAX_SHEETS))
    .optional()
    .describe('A sheet of the workbook, by name or number'),
  shortRows: z.enum(['pad']).optional().describe('Take a row with too few cells to lack only its last ones'),
};

const pair = line(400).regex(/^.+=[^=]+$/, 'Write HEADING=COLUMN, such as "Net Paid=paid".');

/** HEADING=COLUMN pairs, read into a mapping. */
export const mapSchema = oneOrMore(z.array(pair).max(1000)).describe(
  'HEADING=COLUMN, once for each heading. #3 stands for the third heading',
);

export function mappingOf(pairs: readonly string[] = []): Record<string, string> {
  const split = (text: string, at = text.lastIndexOf('=')): [string, string] => [
    text.slice(0, at).trim(),
    text.slice(at + 1).trim(),
  ];
  return Object.fromEntries(pairs.map((text) => split(text)));
}

export const lossRunOptions = {
  ...fileOptions,
  valuation: daySchema.optional().describe('The valuation date, when the file does not say'),
  policy: line(200).optional().describe('The policy of every row, when the file does not say'),
  map: mapSchema.optional(),
  rows: z
    .enum(['claims', 'parts', 'transactions', 'unnumbered'])
    .optional()
    .describe(
      'What each row is: a claim that may be repeated, a part of one, a dated movement, or a claim with no number',
    ),
  amountsIn: z.enum(['units', 'thousands', 'millions']).optional().describe('What one unit in the file stands for'),
  complete: flagSchema.optional().describe('Also value, at no claims, every other contract that had begun'),
  missing: z.enum(['keep', 'drop']).optional().describe('What to do with a claim that has vanished'),
};

export const unmatchedOption = flagSchema.optional().describe('Also give the rows that match no contract, as CSV');

export type FileOptions = z.output<z.ZodObject<typeof fileOptions>>;
export type LossRunOptions = z.output<z.ZodObject<typeof lossRunOptions>>;
