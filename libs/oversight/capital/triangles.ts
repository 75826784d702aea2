import { type InputFinder, readCases } from '#book/adjustments';
import { type Day, groupBy, total } from '#core';
import type { View } from '#platform/event-store';
import { chainLadder, type Figures, type Pattern, type Row, statedPattern } from '#rules/forecast';
import type { LossBasis } from '#rules/rating';
import type { Member } from './scope.js';
import { ageOn, BASES, knownIn } from './valued.js';

export interface Patterns {
  /** In the contract's own currency. */
  of(member: Member, basis: LossBasis): Pattern | undefined;
  triangles: Figures['triangles'];
}

function triangleOf({ state, groupName, group: { development } }: Member): string | undefined {
  if (development?.method !== 'chain-ladder') return undefined;
  return development.by === 'counterparty' ? `${groupName}: ${state.terms.counterparty}` : groupName;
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
      const known = knownIn(subject);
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

export async function patternsOf(
  view: View,
  finder: InputFinder,
  members: readonly Member[],
  by: Day,
): Promise<Patterns> {
  const rows = await rowsOf(view, finder, members.filter(triangleOf), by);
  const fitted = new Map<string, Pattern>();
  const triangles: Figures['triangles'] = [];
  for (const [name, alike] of groupBy(rows.keys(), triangleOf)) {
    const { everyMonths, tail } = alike[0]!.group.development as { everyMonths?: number; tail?: number };
    for (const basis of BASES) {
      const seen = alike.map((member) => rows.get(member)![basis]).filter(({ ages }) => ages.length > 0);
      if (seen.length === 0) continue;
      const ladder = chainLadder(seen, everyMonths, tail);
      if (!ladder) continue;
      const { pattern, ...shown } = ladder;
      fitted.set(`${basis} ${name}`, pattern);
      triangles.push({ name: name!, basis, ...shown });
    }
  }
  return {
    triangles,
    of(member, basis) {
      const { development } = member.group;
      if (development?.method === 'factors')
        return development[basis] && statedPattern(development[basis], development.cv);
      const pattern = fitted.get(`${basis} ${triangleOf(member)}`);
      if (!pattern) return undefined;
      return { ...pattern, process: pattern.process!.map((term) => term / member.rate) };
    },
  };
}
