import { Evaluation, NoValue } from '#rules/expressions';
import { CannotRate, NeedsEndorsement, within } from './cannot-rate.js';
import { needsOf } from './contract.js';
import { Experience, type Linked } from './claims/experience.js';
import type { Claim } from './claims/occurrences.js';
import { openingValues } from './opening.js';
import { figureOf } from './own-lines/add-own-lines.js';
import type { RatingCase, Values } from './rating-case.js';
import { kindRules, type Rules, rulesOf } from './rules.js';
import { commutationRules } from './treaty/commutation.js';
import { instalmentRules } from './treaty/instalments.js';
import { inuringInto } from './treaty/inuring.js';

/** An adjustment's lines, worked out. */
export interface Evaluated<C extends Claim = Claim> extends Rules {
  experience: Experience<C>;
  evaluation: Evaluation;
}

/** A line without a value, in words that name the line and the claim. */
export function explained(error: unknown): unknown {
  if (!(error instanceof NoValue)) return error;
  const place = error.row === undefined ? `Line ${error.line}` : `Line ${error.line}, ${error.row}`;
  return new CannotRate(`${place}: ${error.message}`);
}

function workOut<C extends Claim>(subject: RatingCase<C>, rules: Rules, linked: Linked): Evaluated<C> {
  const experience = new Experience(subject, linked);
  for (const need of needsOf(subject.contract.terms, subject.adjustment)) {
    if (need !== 'alaePaid') experience.require(need);
  }
  experience.requireRates();
  if (rules.sheet.obstacle) throw new NeedsEndorsement(rules.sheet.obstacle);
  const evaluation = new Evaluation(experience);
  try {
    // In order, so that a fault is laid at the first line that has it.
    for (const { line } of rules.sheet.entries) {
      if (line.per === 'contract') evaluation.value(line);
      else evaluation.column(line);
    }
  } catch (error) {
    throw explained(error);
  }
  return { ...rules, experience, evaluation };
}

/** Without the contract's own lines, which neither a carry-forward nor a bordereau reads. */
export function evaluateKind<C extends Claim>(subject: RatingCase<C>): Evaluated<C> {
  const linked = { carried: carriedInto(subject), inuring: inuringInto(subject) };
  return workOut(subject, kindRules(subject.contract, subject.adjustment), linked);
}

export function evaluate<C extends Claim>(subject: RatingCase<C>): Evaluated<C> {
  const { contract, adjustment, settled, instalments, before, others = [] } = subject;
  const { terms, commutation } = contract;
  if (terms.kind === 'treaty' && commutation && settled !== undefined) {
    return workOut(subject, commutationRules(terms, commutation, settled), {});
  }
  if (terms.kind === 'treaty' && instalments) {
    return workOut(subject, instalmentRules(terms, instalments.by, instalments.elsewhere), {});
  }
  const linked: Linked = {
    carried: carriedInto(subject),
    inuring: inuringInto(subject),
    others: new Map(Array.from(others, ([id, other]) => [id, within(id, () => valuesThrough(other))])),
  };
  if (before) linked.before = valuesThrough(before);
  else if (adjustment - 1 === terms.opening?.adjustment) linked.before = openingValues(terms);
  return workOut(subject, rulesOf(contract, adjustment), linked);
}

function carriedInto({ previous }: RatingCase): Values | undefined {
  return previous ? valuesIn(evaluateKind(previous)) : undefined;
}

function valuesIn({ sheet, total, evaluation }: Evaluated): Values {
  const whole = sheet.entries.filter(({ line }) => line.per === 'contract');
  const values = new Map(whole.map((entry) => [entry.name, evaluation.number(figureOf(entry, sheet))]));
  return values.set('total', evaluation.number(total));
}

const known = new WeakMap<RatingCase, Values>();

/** Each adjustment reads the one before, so they are worked out from the first, and only once. */
function valuesThrough(last: RatingCase): Values {
  const pending: RatingCase[] = [];
  for (let each: RatingCase | undefined = last; each && !known.has(each); each = each.before) pending.push(each);
  for (const each of pending.reverse()) {
    const values = within(`adjustment ${each.adjustment}`, () => valuesIn(evaluate(each)));
    known.set(each, values);
  }
  return known.get(last)!;
}
