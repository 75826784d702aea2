import { liveBy } from '#book/adjustments';
import type { Day } from '#core';
import {
  ContractClosed,
  contractOf,
  ContractReopened,
  type ContractState,
  isSettled,
  readContracts,
} from '#book/contracts';
import type { View } from '#platform/event-store';
import { type Assumptions, type Dated, type Figures, type Group, groupFinder } from '#rules/forecast';
import { hasRisks } from '#rules/rating';

export interface Member {
  state: ContractState;
  groupName: string;
  group: Group;
  rate: number;
}

export interface Scope extends Dated {
  currency?: string;
  rateOf: (currency: string) => number | undefined;
  /** The contracts that had begun and that the assumptions speak of. Those that have ended still lend their history. */
  members: Member[];
  notCovered: Figures['notCovered'];
  ceded: Set<string>;
  /** Every contract that had begun. */
  contracts: { id: string; kind: string; group?: string }[];
  /** Those whose rate was asked for. */
  currencies: Set<string>;
}

/** A contract is closed from the day on which that was recorded, and commuted from the day of its bill. */
async function statesOn(view: View, day: Day, { methodOne }: Dated): Promise<ContractState[]> {
  const steps = await view.sql.rows<{ stream: string; type: string; effective: Day }>(
    'SELECT stream, type, effective FROM events WHERE type = ANY($2) AND position <= $1 ORDER BY position',
    [view.position, methodOne ? [] : [ContractClosed.type, ContractReopened.type]],
  );
  const closedOnTheDay = new Map<string, boolean>();
  for (const step of steps) {
    if (step.effective <= day) closedOnTheDay.set(contractOf(step), step.type === ContractClosed.type);
    else if (!closedOnTheDay.has(contractOf(step))) closedOnTheDay.set(contractOf(step), false);
  }
  const later = await view.sql.rows<{ contract: string }>(
    `SELECT a.contract FROM adjustments a JOIN invoices i ON i.adjustment = a.position
     WHERE a.commutation AND i.position <= $1 AND ${liveBy('$1')} GROUP BY a.contract HAVING min(i.issued) > $2`,
    [view.position, day],
  );
  const billedLater = new Set(methodOne ? [] : later.map(({ contract }) => contract));
  return [...(await readContracts(view)).values()]
    .filter(({ terms }) => terms.effective <= day)
    .map((state) => {
      const { terms, commutation, closed } = state;
      if (commutation && (commutation.date > day || billedLater.has(terms.id)))
        return { ...state, commutation: undefined, closed: undefined };
      return { ...state, closed: closedOnTheDay.get(terms.id) ?? closed };
    });
}

export async function scopeOf(view: View, valuation: Day, assumptions: Assumptions, dated: Dated = {}): Promise<Scope> {
  const states = await statesOn(view, valuation, dated);
  const written = new Set(states.map(({ terms }) => terms.currency));
  const currency = assumptions.currency ?? (written.size === 1 ? [...written][0] : undefined);
  const currencies = new Set<string>();
  const rateOf = (code: string): number | undefined => {
    currencies.add(code);
    return code === currency ? 1 : assumptions.exchangeRates[code];
  };
  const groupsOf = groupFinder(assumptions);
  const scope: Scope = {
    currency,
    rateOf,
    members: [],
    notCovered: [],
    ceded: new Set(),
    contracts: [],
    currencies,
    ...dated,
  };
  for (const state of states) {
    const { terms } = state;
    if (terms.kind === 'treaty' && terms.side === 'ceded') scope.ceded.add(terms.id);
    const [groupName, rival] = groupsOf(terms);
    const rate = rateOf(terms.currency);
    scope.contracts.push({ id: terms.id, kind: terms.kind, group: groupName });
    if (hasRisks(terms) && (dated.methodOne || terms.lines) && !isSettled(state)) {
      scope.notCovered.push({
        contract: terms.id,
        reason: dated.methodOne
          ? 'It has terms for each risk, and the forecast knows only occurrences.'
          : 'It has both terms for each risk and lines of its own, which the forecast cannot follow together.',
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
