import type { Day } from '#core';
import { type ContractState, isSettled, readContracts } from '#book/contracts';
import type { View } from '#platform/event-store';
import { type Assumptions, type Figures, type Group, groupFinder } from '#rules/forecast';
import { hasRisks } from '#rules/rating';

export interface Member {
  state: ContractState;
  groupName: string;
  group: Group;
  rate: number;
}

export interface Scope {
  currency?: string;
  rateOf: (currency: string) => number | undefined;
  /** The contracts that had begun and that the assumptions speak of. Those that have ended still lend their history. */
  members: Member[];
  notCovered: Figures['notCovered'];
  ceded: Set<string>;
}

export async function scopeOf(view: View, valuation: Day, assumptions: Assumptions): Promise<Scope> {
  const states = [...(await readContracts(view)).values()]
    .filter(({ terms }) => terms.effective <= valuation)
    .map((state) =>
      state.commutation && state.commutation.date > valuation
        ? { ...state, commutation: undefined, closed: undefined }
        : state,
    );
  const currencies = new Set(states.map(({ terms }) => terms.currency));
  const currency = assumptions.currency ?? (currencies.size === 1 ? [...currencies][0] : undefined);
  const rateOf = (code: string): number | undefined => (code === currency ? 1 : assumptions.exchangeRates[code]);
  const groupsOf = groupFinder(assumptions);
  const scope: Scope = { currency, rateOf, members: [], notCovered: [], ceded: new Set() };
  for (const state of states) {
    const { terms } = state;
    if (terms.kind === 'treaty' && terms.side === 'ceded') scope.ceded.add(terms.id);
    const [groupName, rival] = groupsOf(terms);
    const rate = rateOf(terms.currency);
    if (hasRisks(terms) && !isSettled(state)) {
      scope.notCovered.push({
        contract: terms.id,
        reason: 'It has terms for each risk, and the forecast knows only occurrences.',
      });
    } else if (groupName !== undefined && rival === undefined && rate !== undefined) {
      scope.members.push({ state, groupName, group: assumptions.groups[groupName]!, rate });
    } else if (!isSettled(state)) {
      const unrated = `There is no exchange rate from ${terms.currency}. State currency and exchangeRates.`;
      const ambiguous = rival && `It is in both ${groupName} and ${rival}. Name it by its id in one of them.`;
      scope.notCovered.push({
        contract: terms.id,
        reason: groupName === undefined ? 'No group of the assumptions names it.' : (ambiguous ?? unrated),
      });
    }
  }
  return scope;
}
