import { z } from 'zod';
import { quote } from '../refusals/refusal.js';
import { FIRST_YEAR, isDay, LAST_YEAR } from './day.js';

export const daySchema = z
  .string()
  .trim()
  .refine(isDay, {
    error: ({ input }) => `${quote(String(input))} is not a day. Write YYYY-MM-DD, from ${FIRST_YEAR} to ${LAST_YEAR}.`,
  })
  .meta({ format: 'date' });
