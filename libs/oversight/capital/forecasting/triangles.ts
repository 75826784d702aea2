import { type InputFinder, readCases } from '#book/adjustments';
import { isSettled } from '#book/contracts';
import { type Day, groupBy, total } from '#core';
import type { View } from '#platform/event-store';
import {
  type Assumptions,
  type Developed,
  fitTriangles,
  type Fitting,
  type NamedRow,
  type Pattern,
  statedPattern,
  type Triangle,
} from '#rules/forecast';
import { linksOf, type LossBasis } from '#rules/rating';
import { isExcess } from './carriers.js';
import type { Member, Scope } from './scope.js';
import { ageOn, BASES, valuedIn } from './valued.js';

type Row = Pick<NamedRow, 'ages' | 'amounts'>;

export interface Patterns {
  /** In the contract's own currency. */
  of(member: Member, basis: LossBasis, age: number): Pattern | undefined;
  triangles: Triangle[];
  /** Those whose tail has only the errors of their last step. */
  roughTails: string[];
}

function triangleOf({ state, groupName, group: { development } }: Member): string | undefined {
  if (!development || development.method === 'factors') return undefined;
  const { by = development.method === 'credibility' ? 'counterparty' : 'group' } = development;
  return by === 'counterparty' ? `${groupName}: ${state.terms.counterparty}` : groupName;
}

/** Each contract's losses at every valuation by a day, in the reporting currency. */
async function rowsOf(
  view: View,
  finder: InputFinder,
  members: readonly Member[],
  by: Day,
): Promise<Map<Member, Record<LossBasis, Row>>> {
  const rows = new Map<Member, Record<LossBasis, Row>>(
    members.map((member) => [member, { incurred: { ages: [], amounts: [] }, paid: { ages: [], amounts: [] } }]),
  );
  const wanted = members.flatMap((member) =>
    finder.valuationDays(member.state.terms.id).flatMap((day) => {
      const found = day <= by && finder.find(member.state.terms.id, day);
      return found && 'inputs' in found && found.valuation <= by
        ? { ...found, inputs: { ...found.inputs, previous: undefined, inuring: undefined, below: undefined }, member }
        : [];
    }),
  );
  for await (const cases of readCases(view.sql, finder, wanted)) {
    for (const { member, valuation, subject } of cases) {
      const { known } = valuedIn(subject);
      const age = ageOn(member.state.terms, valuation);
      for (const basis of BASES.filter((each) => known[each])) {
        const { ages, amounts } = rows.get(member)![basis];
        const at = ages.at(-1) === age ? ages.length - 1 : ages.length;
        ages[at] = age;
        amounts[at] = member.rate * total(known[basis]!.occurrences, ({ loss, alae }) => loss + alae);
      }
    }
  }
  return rows;
}

/** A treaty on our own policies would bring their losses into a triangle a second time. */
function withLossesOfTheirOwn({ members, methodOne }: Scope): Member[] {
  const running = new Set(members.filter(({ state }) => !isSettled(state)).map(({ state }) => state.terms.id));
  const ended = new Set(members.filter(({ state }) => isSettled(state)).map(({ state }) => state.terms.id));
  return members.filter(({ state }) => {
    const { subjects } = linksOf(state.terms);
    return methodOne || !subjects.some((id) => running.has(id)) || subjects.some((id) => ended.has(id));
  });
}

/** The layers of one tower all read the same losses. */
function withoutRepeats(rows: readonly (NamedRow & { member: Member })[]): (NamedRow & { member: Member })[] {
  const keyOf = ({ member: { state }, triangle, ages, amounts }: (typeof rows)[number]): string => {
    return JSON.stringify(isExcess(state.terms) ? [triangle, state.terms.effective, ages, amounts] : state.terms.id);
  };
  return [...groupBy(rows, keyOf).values()].map(([first]) => first!);
}

export async function patternsOf(
  view: View,
  finder: InputFinder,
  scope: Scope,
  by: Day,
  { correlation = 1, selections = {} }: Assumptions,
): Promise<Patterns> {
  const { methodOne } = scope;
  const rows = await rowsOf(view, finder, withLossesOfTheirOwn(scope).filter(triangleOf), by);
  const fitted = new Map<string, Developed>();
  const triangles: Triangle[] = [];
  for (const alike of groupBy(rows.keys(), ({ groupName }) => groupName).values()) {
    const development = alike[0]!.group.development as Pick<Fitting, 'method' | 'everyMonths' | 'tail'>;
    for (const basis of BASES) {
      const all = alike
        .map((member) => ({ member, triangle: triangleOf(member)!, ...rows.get(member)![basis] }))
        .filter(({ ages }) => ages.length > 0);
      const seen = methodOne ? all : withoutRepeats(all);
      const byName = groupBy(seen, ({ triangle }) => triangle);
      const selected = (name: string): NonNullable<Assumptions['selections']>[string] =>
        Object.hasOwn(selections, name) ? selections[name]!.filter((each) => each.basis === basis) : [];
      for (const developed of fitTriangles(seen, { ...development, correlation, selected, methodOne })) {
        fitted.set(`${basis} ${developed.name}`, developed);
        const { patternAt, isTailRough, ...shown } = developed;
        const cells = byName
          .get(shown.name)!
          .map(({ member, ages, amounts }) => ({ contract: member.state.terms.id, ages, amounts }));
        triangles.push({ ...shown, basis, rows: cells });
      }
    }
  }
  // In the order of their first contracts, and incurred before paid.
  const places = new Map([...new Set([...rows.keys()].map(triangleOf))].map((name, i) => [name, i]));
  return {
    triangles: triangles.sort((a, b) => places.get(a.name)! - places.get(b.name)!),
    roughTails: [...new Set([...fitted.values()].filter(({ isTailRough }) => isTailRough).map(({ name }) => name))],
    of(member, basis, age) {
      const { development } = member.group;
      if (development?.method === 'factors')
        return development[basis] && statedPattern(development[basis], development.cv);
      const pattern = fitted.get(`${basis} ${triangleOf(member)}`)?.patternAt(age);
      return pattern && { ...pattern, rate: member.rate };
    },
  };
}
