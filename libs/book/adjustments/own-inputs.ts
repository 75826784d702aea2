import { type ContractState, isSettled } from '#book/contracts';
import { type Day, daysBetween, groupBy } from '#core';
import type { View } from '#platform/event-store';
import {
  INSTALMENT,
  linksOf,
  openingValues,
  type Period,
  periodsAfter,
  periodsTakenOver,
  readsOf,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import type { Inputs } from './adjustment-events.js';
import { liveBy } from './adjustment-records.js';
import type { Found, InputFinder, Lacking } from './input-finder.js';

/** The inputs of one adjustment, with those of the adjustments that its lines read. */
interface Reading {
  found: Extract<Found, { inputs: Inputs }>;
  before?: Reading;
  others: Reading[];
}

type Outcome = Reading | Lacking;

/** Finds what a contract's own lines read besides its losses: facts, the adjustment before, and other contracts. */
export class OwnInputs {
  private readonly outcomes = new Map<string, Outcome>();

  private constructor(
    /** The periods that have been rated. They keep their dates, even if an endorsement has moved the schedule. */
    private readonly rated: Map<string, Period[]>,
  ) {}

  static async load(view: View, contracts: readonly ContractState[]): Promise<OwnInputs> {
    const terms = contracts.map((state) => state.terms);
    const numbered = terms.flatMap((each) => (each.lines ? [each.id, ...linksOf(each).others] : []));
    const query = `SELECT DISTINCT contract, number, period AS date FROM adjustments a
                   WHERE contract = ANY($1) AND ${liveBy('$2')} AND NOT commutation AND number <> ${INSTALMENT} ORDER BY contract, number`;
    const periods =
      numbered.length > 0 ? await view.sql.rows<Period & { contract: string }>(query, [numbered, view.position]) : [];
    return new OwnInputs(groupBy(periods, ({ contract }) => contract));
  }

  find(id: string, date: Day, finder: InputFinder): Found {
    const outcome = this.outcomeOf(id, date, finder);
    return 'lacking' in outcome ? outcome : flattened(outcome);
  }

  private outcomeOf(id: string, date: Day, finder: InputFinder): Outcome {
    const key = `${date} ${id}`;
    if (!this.outcomes.has(key)) this.outcomes.set(key, this.firstOutcome(finder.contracts.get(id)!, date, finder));
    return this.outcomes.get(key)!;
  }

  private firstOutcome(state: ContractState, date: Day, finder: InputFinder): Outcome {
    const { terms } = state;
    const found = finder.withFacts(finder.find(terms.id, date, true), terms.facts ?? [], date);
    if ('lacking' in found) return found;
    const earlier = this.periodsBefore(state, date);
    found.inputs.period = {
      number: earlier.length + 1,
      days: daysBetween(earlier.at(-1)?.date ?? terms.effective, date),
    };

    const reading: Reading = { found, others: [] };
    // From the first, so that each finds the one before it done.
    for (const period of periodsRead(state, earlier)) {
      const before = this.outcomeOf(terms.id, period.date, finder);
      if ('lacking' in before) {
        const cure = period.number <= (terms.opening?.adjustment ?? 0) ? ' Or give the opening its figures.' : '';
        return { ...before, lacking: `It reads adjustment ${period.number}. ${before.lacking}${cure}` };
      }
      reading.before = before;
    }
    for (const id of linksOf(terms).others) {
      const other = this.otherAt(finder.contracts.get(id)!, date, finder);
      if (other && 'lacking' in other) return { ...other, lacking: `It reads ${id}. ${other.lacking}` };
      if (other) reading.others.push(other);
    }
    return reading;
  }

  /** A contract that has not begun has no figures. One that has ended hands on those of its last losses, if it had any. */
  private otherAt(state: ContractState, date: Day, finder: InputFinder): Outcome | undefined {
    const { id, effective } = state.terms;
    if (effective > date) return undefined;
    const outcome = this.outcomeOf(id, date, finder);
    if (!('lacking' in outcome) || !isSettled(state)) return outcome;
    const last = finder.valuationDays(id).findLast((day) => day < date);
    return last === undefined ? undefined : this.outcomeOf(id, last, finder);
  }

  /** The periods before the one that a day serves or leads up to. Past the end of the schedule, that is the last. */
  private periodsBefore(state: ContractState, date: Day): Period[] {
    const periods: Period[] = periodsTakenOver(state);
    // After the opening has moved, those that were rated here are about to be withdrawn.
    const rated = this.rated.get(state.terms.id) ?? [];
    if (rated[0]?.number === periods.length + 1) periods.push(...rated);
    const serves = (period: Period): boolean => daysBetween(period.date, date) <= VALUATION_WINDOW_DAYS;
    for (const period of periods.some(serves) ? [] : periodsAfter(state, periods.at(-1))) {
      periods.push(period);
      if (serves(period)) break;
    }
    // An index of -1 leaves out just the last.
    return periods.slice(0, periods.findIndex(serves));
  }
}

/** The earlier periods that PREVIOUS leads through. An opening that gives its figures stands for all up to it. */
function periodsRead({ terms }: ContractState, earlier: Period[]): Period[] {
  if (!readsOf(terms).before) return [];
  const opening = terms.opening?.adjustment ?? 0;
  return earlier.length >= opening && openingValues(terms) ? earlier.slice(opening) : earlier;
}

/** Lists each adjustment that is read once, and after those that it reads itself. */
function flattened(top: Reading): Found {
  const linked: Inputs[] = [];
  const places = new Map<Reading, number>();
  let { claims } = top.found;
  const inputsOf = ({ found, before, others }: Reading): Inputs => {
    const inputs = { ...found.inputs };
    if (before) inputs.before = placeOf(before);
    if (others.length > 0) inputs.others = others.map(placeOf);
    return inputs;
  };
  const placeOf = (last: Reading): number => {
    const pending: Reading[] = [];
    for (let each: Reading | undefined = last; each && !places.has(each); each = each.before) pending.push(each);
    for (const reading of pending.reverse()) {
      const inputs = inputsOf(reading);
      places.set(reading, linked.push(inputs) - 1);
      claims += reading.found.claims;
    }
    return places.get(last)!;
  };
  const inputs = inputsOf(top);
  if (linked.length > 0) inputs.linked = linked;
  return { ...top.found, inputs, claims };
}
