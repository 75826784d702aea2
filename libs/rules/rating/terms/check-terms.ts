import { z } from 'zod';
import { checkInput, Currency, type Fault, nearest, quote, strict } from '#core';
import { contradictions } from '../contract.js';
import { KINDS, type Terms } from '../kinds.js';
import { OWN_TERMS } from '../own-lines/own-terms.js';
import { PARTY_TERMS, SCHEDULE_TERMS } from './common-terms.js';
import { shapeOf } from './term.js';

const schemas = new Map<string, z.ZodType<Terms>>();

/** Stored terms keep the order of this shape. */
export function shapeFor(kind: Terms['kind'], digits: number): Record<string, z.ZodType> {
  return {
    ...shapeOf(PARTY_TERMS, digits),
    ...shapeOf(SCHEDULE_TERMS, digits),
    kind: z.literal(kind),
    ...shapeOf(KINDS[kind].terms, digits),
    ...shapeOf(OWN_TERMS, digits),
  };
}

function schemaFor(kind: Terms['kind'], digits: number): z.ZodType<Terms> {
  const key = `${kind} ${digits}`;
  if (!schemas.has(key)) schemas.set(key, strict(shapeFor(kind, digits)) as unknown as z.ZodType<Terms>);
  return schemas.get(key)!;
}

/** Checks a contract's terms and puts them into their canonical form. A term given as null is absent. */
export function checkTerms(input: unknown): { value: Terms } | { faults: Fault[] } {
  if (typeof input !== 'object' || input === null || Array.isArray(input)) {
    return { faults: [{ message: 'A contract is an object of terms, such as {"id": "C-1", "kind": "retro", ...}.' }] };
  }
  const stated: Record<string, unknown> = Object.fromEntries(Object.entries(input).filter(([, term]) => term !== null));
  const { kind, currency } = stated;
  if (typeof kind !== 'string' || !Object.hasOwn(KINDS, kind)) {
    const kinds = Object.keys(KINDS);
    const what = typeof kind === 'string' ? `${quote(kind)} is not known. Did you mean "${nearest(kind, kinds)}"?` : '';
    return { faults: [{ term: 'kind', message: `${what || 'It is missing.'} The kinds are ${kinds.join(', ')}.` }] };
  }
  const digits = typeof currency === 'string' && /^\s*[a-z]{3}\s*$/i.test(currency) ? digitsOf(currency) : 2;
  const checked = checkInput(schemaFor(kind as Terms['kind'], digits), stated);
  if ('faults' in checked) return checked;
  const faults = contradictions({ terms: checked.value });
  return faults.length > 0 ? { faults } : checked;
}

function digitsOf(code: string): number {
  return Currency.of(code.trim().toUpperCase()).digits;
}
