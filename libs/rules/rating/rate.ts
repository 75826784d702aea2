import { Currency, type Day, type Money, plural } from '#core';
import { alaeOf, attachesBy, basisAt, coverEnd } from './contract.js';
import type { Agreement, Experience, Figures } from './kind.js';
import { KINDS, type Terms } from './kinds.js';
import { type Claim, type Occurrence, sumByOccurrence } from './occurrences.js';
import type { LossBasis } from './terms/common-terms.js';
import { commute } from './treaty/commutation.js';
import { type LimitedOccurrence, type Line, Worksheet } from './worksheet.js';

/** Stored with each adjustment. Raise it when the same inputs would give another amount. */
export const RULES_VERSION = 1;

/** Everything that one adjustment is rated from. */
export interface RatingCase<C extends Claim = Claim> {
  contract: Agreement<Terms>;
  claims: readonly C[];
  adjustment: number;
  /** The treaty that this one carries forward from, at the same valuation. */
  previous?: RatingCase<C>;
  /** For a commutation: the total that was billed before it. */
  settled?: string;
}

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

export function rate(subject: RatingCase): Rating {
  const { contract, settled } = subject;
  const { terms, commutation } = contract;
  const experience = experienceOf(subject);
  const sheet = new Worksheet(terms);
  const total =
    terms.kind === 'treaty' && commutation && settled !== undefined
      ? commute(terms, commutation, settled, sheet)
      : KINDS[terms.kind].rate(contract, experience, sheet);
  return {
    total: sheet.currency.format(total),
    basis: experience.basis,
    worksheet: sheet.lines,
    limited: sheet.limited.sort((a, b) => byText(a.occurrence, b.occurrence)),
    excluded: experience.excluded.sort((a, b) => byText(a.claim, b.claim) || byText(a.policy ?? '', b.policy ?? '')),
    warnings: belowZero(experience.occurrences(experience.basis)),
  };
}

export function experienceOf(subject: RatingCase): Experience & { excluded: ExcludedClaim[] } {
  const { contract, claims, adjustment, previous } = subject;
  const counted: Claim[] = [];
  const excluded: ExcludedClaim[] = [];
  const whyNot = exclusionOf(contract);
  for (const claim of claims) {
    const reason = whyNot(claim);
    if (reason === undefined) counted.push(claim);
    else excluded.push({ claim: claim.claim, policy: claim.policy, reason });
  }
  const summed: Partial<Record<LossBasis, Occurrence[]>> = {};
  return {
    adjustment,
    basis: basisAt(contract.terms, adjustment),
    alae: alaeOf(contract.terms),
    occurrences: (basis) => (summed[basis] ??= sumByOccurrence(counted, basis)),
    previous: previous && figuresOf(rate(previous).worksheet),
    excluded,
  };
}

/** Tells why a claim does not count under a contract, if it does not. */
export function exclusionOf(contract: Agreement<Terms>): (claim: Claim) => string | undefined {
  const [from, to, by] = [contract.terms.effective, coverEnd(contract), attachesBy(contract.terms)];
  const outside = (day: Day): string =>
    `${by === 'lossDate' ? '' : 'its policy began on '}${day}, outside the time in force`;
  return (claim) => {
    const day = claim[by];
    return claim.excluded ?? (day !== undefined && (day < from || day >= to) ? outside(day) : undefined);
  };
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
export function figuresOf(worksheet: readonly Line[]): Figures {
  return Object.fromEntries(worksheet.map(({ name, amount }) => [name, amount]));
}

export function amountsOf(subject: RatingCase): Partial<Record<string, Money>> {
  const currency = Currency.of(subject.contract.terms.currency);
  return Object.fromEntries(rate(subject).worksheet.map(({ name, amount }) => [name, currency.parse(amount)]));
}
