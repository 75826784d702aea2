import { plural } from '#refusal';
import { basisAt, coverEnd } from './contract.js';
import type { Agreement } from './kind.js';
import { KINDS, type Terms } from './kinds.js';
import { type Claim, type Occurrence, sumByOccurrence } from './occurrences.js';
import type { LossBasis } from './terms/common-terms.js';
import { type LimitedOccurrence, type Line, Worksheet } from './worksheet.js';

/** Stored with each adjustment. Raise it when the same inputs would give another amount. */
export const RULES_VERSION = 1;

export interface ExcludedClaim {
  claim: string;
  policy?: string;
  reason: string;
}

export interface Rating {
  /** All that is owed under the contract. Positive means that the counterparty pays us. */
  total: string;
  basis: LossBasis;
  worksheet: Line[];
  limited: LimitedOccurrence[];
  excluded: ExcludedClaim[];
  warnings: string[];
}

export function rate(agreement: Agreement<Terms>, claims: readonly Claim[], adjustment: number): Rating {
  const { terms } = agreement;
  const kind = KINDS[terms.kind];
  const { counted, excluded } = setAside(agreement, claims);
  const summed: Partial<Record<LossBasis, Occurrence[]>> = {};
  const occurrences = (basis: LossBasis): Occurrence[] => (summed[basis] ??= sumByOccurrence(counted, basis));
  const basis = basisAt(terms, adjustment);

  const sheet = new Worksheet(terms);
  const total = kind.rate(agreement, { adjustment, basis, alae: terms.alae ?? kind.alae, occurrences }, sheet);
  return {
    total: sheet.currency.format(total),
    basis,
    worksheet: sheet.lines,
    limited: sheet.limited.sort((a, b) => byText(a.occurrence, b.occurrence)),
    excluded: excluded.sort((a, b) => byText(a.claim, b.claim) || byText(a.policy ?? '', b.policy ?? '')),
    warnings: belowZero(occurrences(basis)),
  };
}

function setAside(
  agreement: Agreement<Terms>,
  claims: readonly Claim[],
): { counted: Claim[]; excluded: ExcludedClaim[] } {
  const [from, to] = [agreement.terms.effective, coverEnd(agreement)];
  const counted: Claim[] = [];
  const excluded: ExcludedClaim[] = [];
  for (const claim of claims) {
    const day = claim.lossDate;
    const outside = day !== undefined && (day < from || day >= to);
    const reason = claim.excluded ?? (outside ? `${day} is outside the time in force` : undefined);
    if (reason === undefined) counted.push(claim);
    else excluded.push({ claim: claim.claim, policy: claim.policy, reason });
  }
  return { counted, excluded };
}

function belowZero(occurrences: readonly Occurrence[]): string[] {
  const ids = occurrences.filter(({ loss, alae }) => loss < 0n || alae < 0n).map(({ id }) => id);
  if (ids.length === 0) return [];
  const named = ids.sort().slice(0, 10).join(', ') + (ids.length > 10 ? ', ...' : '');
  return [`${plural(ids.length, 'occurrence')} below zero counted as zero: ${named}`];
}

function byText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The worksheet's amounts by the names of its lines. */
export function figuresOf(worksheet: readonly Line[]): Record<string, string> {
  return Object.fromEntries(worksheet.map(({ name, amount }) => [name, amount]));
}
