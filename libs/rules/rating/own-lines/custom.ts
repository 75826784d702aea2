import type { Fault } from '#core';
import type { Agreement, Kind } from '../kind.js';
import { NO_MONEY } from '../sheet.js';
import type { CommonTerms } from '../terms/common-terms.js';
import { Objections } from '../terms/objections.js';
import { members } from '../terms/policy-terms.js';
import type { Stated } from '../terms/term.js';
import { readsOf } from './reads.js';

const TERMS = { members };

export type CustomTerms = CommonTerms & Stated<typeof TERMS> & { kind: 'custom' };

/** It has no lines but its own. Its basis only says which amount is listed, explained and developed. */
export const custom: Kind<CustomTerms> = {
  terms: TERMS,
  lossBasis(terms) {
    const { names } = readsOf(terms);
    return names.has('paid') && !names.has('incurred') ? 'paid' : 'incurred';
  },
  alae: 'inside',
  contradictions,
  cautions,
  rule: () => ({ total: NO_MONEY, parts: {} }),
};

function contradictions({ terms, audit, cancellation }: Agreement<CustomTerms>): Fault[] {
  const object = new Objections(terms);
  const noPremium = 'A custom contract has no premium but what its lines give.';
  object.when(audit !== undefined, 'kind', `${noPremium} Endorse its values, or report a fact.`);
  object.when(
    cancellation?.method === 'short-rate',
    'kind',
    `${noPremium} Cancel it pro rata, and endorse its values.`,
  );
  return object.faults;
}

function cautions({ terms, cancellation }: Agreement<CustomTerms>): Fault[] {
  const object = new Objections(terms);
  for (const term of object.stated('lossBasis', 'alae')) {
    object.when(true, term, 'It changes no bill of a custom contract. Its lines say which amounts count.');
  }
  const unearned = 'Later losses no longer count, but no value shrinks. Endorse those that should.';
  object.when(cancellation !== undefined, 'cancellation', unearned);
  return object.faults;
}
