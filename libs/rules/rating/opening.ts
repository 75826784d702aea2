import { nearest, Ratio } from '#core';
import type { Terms } from './kinds.js';
import { readsOf } from './own-lines/reads.js';
import type { Values } from './rating-case.js';
import type { Objections } from './terms/objections.js';

/** What PREVIOUS reads after a takeover, if the opening gives all of it. Otherwise the history is worked out. */
export function openingValues(terms: Terms): Values | undefined {
  if (!terms.opening) return undefined;
  const stated = Object.entries({ total: terms.opening.billed, ...terms.opening.figures });
  const values = new Map(stated.map(([name, text]) => [name, Ratio.of(text)]));
  return [...readsOf(terms).previous].every((name) => values.has(name)) ? values : undefined;
}

export function checkOpening(terms: Terms, object: Objections<Terms>): void {
  const { opening, adjustments } = terms;
  if (!opening) return;
  object.when(
    adjustments !== undefined && opening.adjustment > adjustments,
    'opening',
    `It is after adjustment ${opening.adjustment}, and the contract has only ${adjustments}. Correct one of them.`,
  );
  if (!opening.figures) return;
  const read = [...readsOf(terms).previous];
  for (const name of Object.keys(opening.figures)) {
    const cure = read.length > 0 ? `Did you mean "${nearest(name, read)}"?` : 'Leave the figures out.';
    object.when(!read.includes(name), 'opening', `No formula reads PREVIOUS(${name}). ${cure}`);
  }
  const lacking = read.filter((name) => name !== 'total' && !Object.hasOwn(opening.figures!, name));
  object.when(lacking.length > 0, 'opening', `Its figures lack ${lacking.join(', ')}, which PREVIOUS reads. Add them.`);
}
