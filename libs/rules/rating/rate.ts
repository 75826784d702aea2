import { type Currency, type Money, percentOf, plural, type Ratio } from '#core';
import { type Expression, Words } from '#rules/expressions';
import { basisAt } from './contract.js';
import { evaluate, type Evaluated, evaluateKind } from './evaluate.js';
import type { Figures } from './kind.js';
import type { ExcludedClaim } from './claims/experience.js';
import { KINDS_TOTAL } from './own-lines/add-own-lines.js';
import type { RatingCase } from './rating-case.js';
import type { Entry } from './sheet.js';
import type { LossBasis } from './terms/common-terms.js';

/** Stored with each adjustment. Raise it when the same inputs would give another amount. */
export const RULES_VERSION = 1;
const FACTOR_DECIMALS = 12;

export interface Line {
  name: string;
  amount: string;
  /** The calculation with its figures filled in. */
  formula: string;
  label?: string;
  /** Set for one of the contract's own lines, which alone have what follows. */
  own?: boolean;
  as?: 'factor';
  /** Its amount is then the sum over them all. */
  per?: 'claim' | 'occurrence';
}

/** An occurrence that a limit, deductible or layer cut. */
export interface LimitedOccurrence {
  occurrence: string;
  claims: string[];
  loss: string;
  counted: string;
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
  return ratingOf(subject, evaluate(subject));
}

/** As the contract would be rated without its own lines. */
export function rateKind(subject: RatingCase): Rating {
  return ratingOf(subject, evaluateKind(subject));
}

function ratingOf(subject: RatingCase, evaluated: Evaluated): Rating {
  const { sheet, total, evaluation, experience } = evaluated;
  const basis = basisAt(subject.contract.terms, subject.adjustment);
  const words = new Words(evaluation, sheet.currency);
  return {
    total: moneyText(evaluation.number(total), sheet.currency),
    basis,
    worksheet: sheet.entries.flatMap((entry) => lineOf(entry, words, sheet.currency) ?? []),
    limited: limitedIn(evaluated).sort((a, b) => byText(a.occurrence, b.occurrence)),
    excluded: experience.excluded.sort((a, b) => byText(a.claim, b.claim) || byText(a.policy ?? '', b.policy ?? '')),
    warnings: [...belowZero(evaluated), ...(experience.inuring(basis)?.warnings ?? [])],
  };
}

/** The worksheet as a payer reads it: a part of a whole is a percentage, and a multiplier stays as it is. */
export function worksheetInPercent({ sheet, evaluation, kind }: Evaluated): Line[] {
  const show = (factor: Ratio, isRate: boolean): string =>
    isRate || (factor.sign > 0 && factor.compare(1n) < 0) ? percentOf(factor) : factor.toString();
  // A treaty's own factors are all rates, such as a reinstatement at 100%.
  const ofKind = new Words(evaluation, sheet.currency, (factor) => show(factor, kind.treaty !== undefined));
  const ofUser = new Words(evaluation, sheet.currency, (factor) => show(factor, false));
  return sheet.entries.flatMap((entry) => lineOf(entry, entry.own ? ofUser : ofKind, sheet.currency) ?? []);
}

export function moneyText(amount: Ratio, currency: Currency): string {
  return currency.format(amount.scaled(currency.digits));
}

function factorText(factor: Ratio): string {
  return factor.toDecimals(FACTOR_DECIMALS).toString();
}

/** What a worksheet shows for a line. A factor or a text for each claim has no sum to show. */
function amountOf({ line }: Entry, evaluation: Evaluated['evaluation'], currency: Currency): string | undefined {
  if (line.unit !== 'money') return line.per === 'contract' ? factorText(evaluation.number(line)) : undefined;
  return moneyText(evaluation.number(line.per === 'contract' ? line : line.sumBy('contract')), currency);
}

function lineOf(entry: Entry, words: Words, currency: Currency): Line | undefined {
  const { name, line, label, own } = entry;
  const { evaluation } = words;
  const { per } = line;
  const amount = amountOf(entry, evaluation, currency);
  if (amount === undefined) return undefined;
  if (per === 'contract') {
    const shown: Line = { name, amount, formula: words.of(line.operands[0]!).text };
    if (own) shown.own = true;
    if (label) shown.label = label;
    if (line.unit === 'factor') shown.as = 'factor';
    return shown;
  }
  const formula = `${own!.formula} for each ${per}, summed over ${plural(evaluation.data.count(per), per)}`;
  return { name, amount, formula, own: true, ...(label && { label }), per: per as Line['per'] };
}

function limitedIn({ kind: { losses, listed }, evaluation, experience, sheet }: Evaluated): LimitedOccurrence[] {
  if (!losses || !listed) return [];
  const { occurrences } = experience;
  const rows = evaluation.rowsWhere(listed);
  const amountAt = (amount: Expression, row: number): string =>
    moneyText(evaluation.numberAt(amount, row), sheet.currency);
  return rows.map((row) => ({
    occurrence: occurrences.ids[row]!,
    claims: occurrences.claimsOf(row),
    loss: amountAt(losses.gross, row),
    counted: amountAt(losses.counted, row),
  }));
}

function belowZero({ kind, evaluation, experience }: Evaluated): string[] {
  const rows = new Set(kind.losses?.amounts.belowZero.flatMap((test) => evaluation.rowsWhere(test)));
  if (rows.size === 0) return [];
  const ids = Array.from(rows, (row) => experience.occurrences.ids[row]!);
  const named = ids.sort().slice(0, 10).join(', ') + (ids.length > 10 ? ', ...' : '');
  return [`${plural(ids.length, 'occurrence')} below zero counted as zero: ${named}`];
}

function byText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** A retro's total is its last line, the premium. A contract's own lines may go on after theirs. */
export function totalLineOf(worksheet: readonly Line[]): Line | undefined {
  return worksheet.find(({ name }) => name === 'total') ?? worksheet.at(-1);
}

/** The worksheet's amounts by the names of its lines. */
export function figuresOf(worksheet: readonly Line[]): Figures {
  return Object.fromEntries(worksheet.map(({ name, amount }) => [name, amount]));
}

/** The same as rating would give, without the words around them. */
export function rateFigures(subject: RatingCase): Map<string, string | undefined> {
  const { evaluation, sheet } = evaluate(subject);
  return new Map(sheet.entries.map((entry) => [entry.name, amountOf(entry, evaluation, sheet.currency)]));
}

/** The figures of its kind's lines alone, with the kind's own total. A user's line may be called commission, and be none. */
export function kindFiguresOf(worksheet: readonly Line[]): Figures {
  const lines = worksheet.filter(({ own }) => !own);
  return Object.fromEntries(lines.map(({ name, amount }) => [name === KINDS_TOTAL ? 'total' : name, amount]));
}

export function totalOf(subject: RatingCase): Money {
  const { evaluation, total, sheet } = evaluate(subject);
  return evaluation.number(total).scaled(sheet.currency.digits);
}

export function amountsOf(subject: RatingCase): Partial<Record<string, Money>> {
  const { evaluation, sheet } = evaluate(subject);
  const { digits } = sheet.currency;
  return Object.fromEntries(sheet.entries.map(({ name, line }) => [name, evaluation.number(line).scaled(digits)]));
}
