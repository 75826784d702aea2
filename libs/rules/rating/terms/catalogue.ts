import { z } from 'zod';
import { strict } from '#core';
import { KIND_NAMES, KINDS, type Terms } from '../kinds.js';
import { functionUsages } from '../own-lines/functions.js';
import { Names } from '../own-lines/names.js';
import { OWN_TERMS } from '../own-lines/own-terms.js';
import { shapeFor } from './check-terms.js';
import { PARTY_TERMS, SCHEDULE_TERMS } from './common-terms.js';
import type { About, CellForm, Declarations } from './term.js';

/** A term as plain data. A part of a clause has a name such as `swing.basic`. */
export interface DescribedTerm extends About {
  name: string;
  required: boolean;
  cell: CellForm;
}

export interface TermCatalogue {
  parties: DescribedTerm[];
  schedule: DescribedTerm[];
  own: DescribedTerm[];
  kinds: Record<Terms['kind'], DescribedTerm[]>;
  /** What any formula can read and call. */
  formulas: { names: Record<string, string>; functions: Record<string, string> };
}

/** A clause is followed by its parts. */
function described(declared: Declarations, prefix = ''): DescribedTerm[] {
  return Object.entries(declared).flatMap(([key, { about, cell, required, parts }]) => {
    const name = prefix + key;
    return [{ name, ...about, required: required && prefix === '', cell }, ...described(parts, `${name}.`)];
  });
}

/** Every term, for the table reader, the console's form and the docs. */
export function termCatalogue(): TermCatalogue {
  const kinds = Object.fromEntries(KIND_NAMES.map((kind) => [kind, described(KINDS[kind].terms)]));
  return {
    parties: described(PARTY_TERMS),
    schedule: described(SCHEDULE_TERMS),
    own: described(OWN_TERMS),
    kinds: kinds as TermCatalogue['kinds'],
    formulas: { names: new Names({}, new Map()).described, functions: functionUsages() },
  };
}

/** The shape of every kind of contract, for OpenAPI. */
export function termsSchema(): z.ZodType {
  const { parties, schedule, own, kinds } = termCatalogue();
  const documented = (kind: Terms['kind']): z.ZodType => {
    const shape = shapeFor(kind, 2);
    for (const { name, label, help, default: fallback } of [...parties, ...schedule, ...own, ...kinds[kind]]) {
      const description = fallback === undefined ? help : `${help} Default: ${fallback}.`;
      if (name in shape) shape[name] = shape[name]!.meta({ title: label, description });
    }
    return strict(shape);
  };
  return z.union(KIND_NAMES.map(documented));
}
