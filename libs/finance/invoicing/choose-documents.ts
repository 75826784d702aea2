import { z } from 'zod';
import { counting } from '#book/adjustments';
import { flagSchema, Refusal } from '#core';
import { Conditions } from '#platform/database';
import type { View } from '#platform/event-store';
import { type Invoice, noSuchDocument, selectInvoices } from './read-invoices.js';

const MAX_NUMBERS = 100_000;

/** How an operation is told which documents it is for. */
export const documentChoice = {
  numbers: z
    .preprocess((given) => (given === undefined ? given : [given].flat()), z.array(counting).min(1).max(MAX_NUMBERS))
    .optional()
    .describe('These documents'),
  run: z.uuid().optional().describe('Every document of one run'),
  all: flagSchema.optional().describe('Every document'),
};

export interface DocumentChoice {
  numbers?: number[];
  run?: string;
  all?: boolean;
}

export const ONE_CHOICE = 'Give document numbers, or --run, or --all.';

export function isOneChoice({ numbers, run, all }: DocumentChoice): boolean {
  return [numbers, run, all].filter(Boolean).length === 1;
}

export async function chosenDocuments(view: View, { numbers, run }: DocumentChoice): Promise<Invoice[]> {
  const found = await selectInvoices(view, new Conditions().when(numbers, 'i.number = ANY(?)').when(run, 'i.run = ?'));
  const known = new Set(found.map(({ number }) => number));
  const unknown = numbers?.find((number) => !known.has(number));
  if (unknown !== undefined) throw noSuchDocument(unknown);
  if (run !== undefined && found.length === 0 && !(await view.sql.first('SELECT FROM runs WHERE id = $1', [run])))
    throw new Refusal('not-found', `There is no run ${run}. List them with retro runs.`);
  return found;
}
