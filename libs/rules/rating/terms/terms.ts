import { z } from 'zod';
import { checkInput, Currency, type Fault, nearest, quote } from '#core';
import { contradictions } from '../contract.js';
import { KINDS, type Terms } from '../kinds.js';

const schemas = new Map<string, z.ZodType<Terms>>();

function schemaFor(kind: Terms['kind'], digits: number): z.ZodType<Terms> {
  const key = `${kind} ${digits}`;
  let schema = schemas.get(key);
  if (!schema) schemas.set(key, (schema = KINDS[kind].schema(digits)));
  return schema;
}

/** The shape of every kind of contract, for documentation. */
export function termsSchema(): z.ZodType<Terms> {
  return z.union(Object.values(KINDS).map((kind) => kind.schema(2)));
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
