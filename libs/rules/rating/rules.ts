import type { Expression } from '#rules/expressions';
import { showConversions } from './claims/exchange.js';
import { alaeOf, basisAt } from './contract.js';
import type { Agreement, Rule } from './kind.js';
import { KINDS, type Terms } from './kinds.js';
import { addOwnLines } from './own-lines/add-own-lines.js';
import { Sheet } from './sheet.js';

/** All the lines of one adjustment. Every reading starts from this. */
export interface Rules {
  sheet: Sheet;
  /** What the contract's kind gives. */
  kind: Rule;
  /** After the contract's own lines. */
  total: Expression;
}

export function kindRules(agreement: Agreement<Terms>, adjustment: number): Rules {
  const { terms } = agreement;
  const sheet = new Sheet(terms);
  const occasion = { adjustment, basis: basisAt(terms, adjustment), alae: alaeOf(terms) };
  if (terms.exchangeRates) showConversions(terms, occasion, sheet);
  const kind = KINDS[terms.kind].rule(agreement, occasion, sheet);
  return { sheet, kind, total: kind.total };
}

export function rulesOf(agreement: Agreement<Terms>, adjustment: number): Rules {
  const rules = kindRules(agreement, adjustment);
  if (!agreement.terms.lines) return rules;
  const { total, faults } = addOwnLines(agreement.terms, rules);
  if (faults.length > 0) throw new Error(faults[0]!.message);
  return { ...rules, total };
}
