import type { Terms } from '../kinds.js';
import type { ColumnType } from '../own-lines/own-terms.js';

// What a treaty's terms make it read, besides its own claims' amounts.

/** The facts that have a meaning on a treaty that lists them. */
const TREATY_FACTS = ['subjectPremium', 'earnedPremium', 'ibnr'] as const;
export type TreatyFact = (typeof TREATY_FACTS)[number];

export function treatyFactsOf({ kind, facts = [] }: Terms): TreatyFact[] {
  return kind === 'treaty' ? TREATY_FACTS.filter((name) => facts.includes(name)) : [];
}

export function inuringOf(terms: Terms): readonly string[] {
  return (terms.kind === 'treaty' && terms.inuring) || [];
}

export function riskColumnOf(terms: Terms): string | undefined {
  return terms.kind === 'treaty' ? terms.risk : undefined;
}

export function cessionColumnOf(terms: Terms): string | undefined {
  return terms.kind === 'treaty' && typeof terms.cession === 'object' ? terms.cession.column : undefined;
}

/** The loss-run columns that its kind reads. */
export function kindColumnsOf(terms: Terms): Record<string, ColumnType> | undefined {
  const risk = riskColumnOf(terms);
  const cession = cessionColumnOf(terms);
  if (risk === undefined && cession === undefined) return undefined;
  return { ...(risk !== undefined && { [risk]: 'text' }), ...(cession !== undefined && { [cession]: 'number' }) };
}

/** Those, and the ones that it lists. */
export function keptColumnsOf(terms: Terms): Record<string, ColumnType> | undefined {
  const ofKind = kindColumnsOf(terms);
  return ofKind ? { ...ofKind, ...terms.columns } : terms.columns;
}

export function hasRisks(terms: Terms): boolean {
  return terms.kind === 'treaty' && (terms.risk ?? terms.riskRetention ?? terms.riskLimit) !== undefined;
}

/** Whether a treaty's layer sees anything but the gross loss. */
export function hasStepsBeforeLayer(terms: Terms): boolean {
  return hasRisks(terms) || (terms.kind === 'treaty' && (terms.inuring ?? terms.cession) !== undefined);
}
