import type { Fault } from '#core';
import { atom, type Expression, FormulaFault, named, say } from '#rules/expressions';
import type { Rules } from '../rules.js';
import { type Entry, NO_MONEY, Sheet } from '../sheet.js';
import { ANYTHING, Binder } from './binder.js';
import { Names, type OwnTerms, UNKNOWN } from './names.js';
import type { OwnLine } from './own-terms.js';
import { syntaxOf } from './reads.js';

/** What the worksheet calls a kind's line `total` once a contract's own has taken its name. */
export const KINDS_TOTAL = 'totalBeforeOwnLines';
const SHOWN_AT_FAULT = 24;

/** A line as others read it: what the worksheet shows, and not the fractions of a cent behind a memo. */
export function figureOf({ line, own }: Entry, sheet: Sheet): Expression {
  return own ? line : line.roundedTo(sheet.minorUnit);
}

function faultIn({ name, formula }: OwnLine, { at, message }: FormulaFault): Fault {
  const rest = formula.slice(at, at + SHOWN_AT_FAULT).replace(/[\s\p{Cc}\p{Cs}]+/gu, ' ');
  const more = formula.length > at + SHOWN_AT_FAULT ? '...' : '';
  const place = rest === '' ? 'at its end' : `character ${at + 1}, at ${rest}${more}`;
  return { term: 'lines', message: `Line ${name}, ${place}: ${message}` };
}

/** Its formula as it was written, and again with the figures filled in. */
function withWords(expression: Expression, formula: string): Expression {
  return expression.worded((words) => {
    const filled = words.of(expression).text;
    return atom(/^SUM\(\w+\)$/i.test(formula) || filled === formula ? formula : `${formula} = ${filled}`);
  });
}

function entryOf(stated: OwnLine, names: Names, sheet: Sheet): Entry | undefined {
  const { name, label, per = 'contract' } = stated;
  const formula = stated.formula.replace(/^=\s*/, '').replace(/\s*[^\S ]\s*/g, ' ');
  const syntax = syntaxOf(stated.formula);
  const binder = new Binder(names, per);
  const expression = per === 'claim' ? binder.value(syntax) : binder.number(syntax);
  if (expression === ANYTHING && per === 'claim') return undefined;
  const unit = expression.unit === 'text' ? 'text' : (stated.as ?? 'money');
  const value = per === 'contract' && unit === 'money' ? sheet.round(expression) : expression;
  const line = named({ name, label, own: true }, withWords(value, formula), per, unit);
  return { name, line, label, own: { formula } };
}

function bindLines(terms: OwnTerms, names: Names, sheet: Sheet): Fault[] {
  const faults: Fault[] = [];
  for (const stated of terms.lines ?? []) {
    let entry: Entry | undefined;
    try {
      entry = entryOf(stated, names, sheet);
    } catch (error) {
      if (!(error instanceof FormulaFault)) throw error;
      faults.push(faultIn(stated, error));
    }
    if (entry) sheet.entries.push(entry);
    names.define(entry ? { what: 'a line', expression: entry.line, isLine: true } : UNKNOWN);
    if (stated.name === KINDS_TOTAL)
      faults.push({ term: 'lines', message: `${KINDS_TOTAL} is taken. Choose another name.` });
    if (stated.name === 'total' && (stated.per ?? stated.as)) {
      faults.push({
        term: 'lines',
        message: 'Line total: It is an amount for the whole contract. Remove "per" and "as".',
      });
    }
  }
  return [...names.clashes, ...faults];
}

/** Adds a contract's own lines to the sheet, after those of its kind, and gives the total that results. */
export function addOwnLines(terms: OwnTerms, { sheet, kind }: Rules): { total: Expression; faults: Fault[] } {
  const figures = new Map(sheet.entries.map((entry) => [entry.name, figureOf(entry, sheet)]));
  if (kind.total !== NO_MONEY) figures.set('total', kind.total);
  const kindsTotal = sheet.entries.find(({ name }) => name === 'total');
  const faults = bindLines(terms, new Names(terms, figures), sheet);

  const ownTotal = sheet.entries.find(({ name, own }) => own && name === 'total');
  if (ownTotal && kindsTotal) kindsTotal.name = KINDS_TOTAL;
  // A retro's total is its last line, the premium. With lines after that one, it has to be named.
  if (!ownTotal && !kindsTotal) sheet.memo('total', kind.total.worded(say`the premium`));
  return { total: ownTotal?.line ?? kind.total, faults };
}

/** The faults that a plan has whatever contract it is used in. */
export function planFaults(plan: OwnTerms): Fault[] {
  return bindLines(plan, new Names(plan, new Map(), true), new Sheet({ currency: 'USD' }));
}
