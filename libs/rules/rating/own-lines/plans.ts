import type { z } from 'zod';
import { checkInput, type Fault, line, nearest, quote, strict } from '#core';
import { shapeOf, type Stated } from '../terms/term.js';
import { planFaults } from './add-own-lines.js';
import { PLAN_TERMS, planName } from './own-terms.js';

/** Lines that many contracts share. Its values are defaults. */
export interface Plan extends Stated<typeof PLAN_TERMS> {
  name: string;
  description?: string;
}

export interface SavedPlan extends Plan {
  /** 1, and one more each time that it is saved with other content. */
  version: number;
}

type Loose = Record<string, unknown>;

function isObject(value: unknown): value is Loose {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function checkPlan(input: unknown): { value: Plan } | { faults: Fault[] } {
  if (!isObject(input))
    return { faults: [{ message: 'A plan is an object, such as {"name": "fees", "lines": [...]}.' }] };
  const schema: z.ZodType<Plan> = strict({
    name: planName,
    description: line(2000).optional(),
    ...shapeOf(PLAN_TERMS, 2),
  });
  // A contract calls the same name "plan".
  const { plan, ...rest } = input;
  const checked = checkInput(schema, 'name' in input ? input : { name: plan, ...rest });
  if ('faults' in checked) return checked;
  const { lines, columns, facts } = checked.value;
  const faults =
    (lines ?? columns ?? facts) ? planFaults(checked.value) : [{ term: 'lines', message: 'It is missing. Give them.' }];
  return faults.length > 0 ? { faults } : checked;
}

/** A term of the wrong shape is left as it is, to be refused with the others. */
function joinedLists(plans: unknown[] | undefined, own: unknown): unknown {
  return Array.isArray(own) ? [...(plans ?? []), ...(own as unknown[])] : (own ?? plans);
}

function joinedObjects(plans: object | undefined, own: unknown): unknown {
  return isObject(own) ? { ...plans, ...own } : (own ?? plans);
}

/**
 * Stated terms with a copy of the plan that they name. The plan's lines come first, and the contract's values and
 * columns take the place of the plan's.
 */
export function withPlanCopied(
  stated: unknown,
  plans: ReadonlyMap<string, SavedPlan>,
  cure = 'Save it with retro import plans.',
): { value: unknown } | { faults: Fault[] } {
  if (!isObject(stated) || stated.plan === undefined) return { value: stated };
  if ((stated.planCopied ?? undefined) !== undefined) return { value: stated };
  const named = checkInput(planName, stated.plan);
  if ('faults' in named) return { value: stated };
  const plan = plans.get(named.value);
  if (!plan) {
    const hint = plans.size > 0 ? ` Did you mean "${nearest(named.value, [...plans.keys()])}"?` : '';
    return {
      faults: [{ term: 'plan', message: `No plan is saved as ${quote(named.value)}.${hint} ${cure}` }],
    };
  }
  const facts = joinedLists(plan.facts, stated.facts);
  const copy = {
    planCopied: plan.version,
    lines: joinedLists(plan.lines, stated.lines),
    values: joinedObjects(plan.values, stated.values),
    columns: joinedObjects(plan.columns, stated.columns),
    facts: Array.isArray(facts) ? [...new Set(facts)] : facts,
  };
  const present = Object.entries(copy).filter(([, term]) => term !== undefined);
  return { value: { ...stated, ...Object.fromEntries(present) } };
}

/** Recorded terms without what they took from a plan, so that they can take another. What they have changed stays. */
export function withoutCopyOf(plan: SavedPlan, terms: Stated<typeof PLAN_TERMS>): Loose {
  const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);
  const ownEntries = (held: object = {}, plans: Loose = {}): object | null => {
    const own = Object.entries(held).filter(([name, value]) => !same(value, plans[name]));
    return own.length > 0 ? Object.fromEntries(own) : null;
  };
  const ownItems = (held: unknown[] = [], plans: unknown[] = []): unknown[] | null => {
    const own = held.filter((item) => !plans.some((each) => same(each, item)));
    return own.length > 0 ? own : null;
  };
  return {
    ...terms,
    planCopied: null,
    lines: ownItems(terms.lines, plan.lines),
    values: ownEntries(terms.values, plan.values),
    columns: ownEntries(terms.columns, plan.columns),
    facts: ownItems(terms.facts, plan.facts),
  };
}
