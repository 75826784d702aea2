import { z } from 'zod';
import { checkInput, line, quote, Ratio } from '#core';
import { folded } from '#rules/expressions';
import { looseNumber } from '../terms/values.js';

export const MAX_ENTRIES = 1000;

/** A constant of a contract, with its numbers as decimal text. */
export type StatedValue = string | string[] | [x: string, y: string][] | Record<string, string>;

class BadValue extends Error {}

function checked<T>(schema: z.ZodType<T>, input: unknown, place = ''): T {
  const result = checkInput(schema, input);
  if ('faults' in result) throw new BadValue(place + result.faults[0]!.message);
  return result.value;
}

function pointsOf(entries: unknown[]): [string, string][] {
  const points = entries.map((entry, i): [string, string] => {
    const place = `Point ${i + 1}: `;
    if (!Array.isArray(entry) || entry.length !== 2) throw new BadValue(`${place}Give [x, y].`);
    return [checked(looseNumber, entry[0], place), checked(looseNumber, entry[1], place)];
  });
  const fallen = points.find(([x], i) => i > 0 && Ratio.of(x).compare(Ratio.of(points[i - 1]![0])) <= 0);
  if (fallen) throw new BadValue(`It is out of order at ${fallen[0]}. List the points from low to high, once each.`);
  return points;
}

function tableOf(entries: [string, unknown][]): Record<string, string> {
  if (entries.length === 0) throw new BadValue('The table is empty. Give it an entry.');
  const seen = new Set<string>();
  const rows = entries.map(([written, number]): [string, string] => {
    const place = `${quote(written)}: `;
    // The empty text stands for a blank cell.
    const key = written === '' ? '' : checked(line(200), written, place);
    if (seen.has(folded(key))) throw new BadValue(`${place}It stands twice, as case does not matter. Keep one.`);
    seen.add(folded(key));
    return [key, checked(looseNumber, number, place)];
  });
  return Object.fromEntries(rows);
}

function valueOf(input: unknown): StatedValue {
  if (typeof input !== 'object' || input === null) return checked(looseNumber, input);
  const entries = Object.entries(input);
  if (entries.length > MAX_ENTRIES) throw new BadValue(`It has more than ${MAX_ENTRIES} entries. Shorten it.`);
  if (!Array.isArray(input)) return tableOf(entries);
  if (input.some(Array.isArray)) return pointsOf(input);
  return input.map((entry, i) => checked(looseNumber, entry, `Entry ${i + 1}: `));
}

// Its shape is told apart by hand, as a union could only say that no shape fits.
export function valueSchema(): z.ZodType<StatedValue> {
  return z.unknown().transform((input, context) => {
    try {
      return valueOf(input);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      context.addIssue(error.message);
      return z.NEVER;
    }
  });
}
