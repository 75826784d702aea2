import { addDays, type Day } from '#core';
import {
  type Contracts,
  type ContractState,
  type FactEntry,
  isSettled,
  linkedTo,
  standingFacts,
  withLinked,
} from '#book/contracts';
import type { View } from '#platform/event-store';
import { keepsColumns, scopeOf, serves } from '#book/intake';
import { type Exclusion, readExclusions, readValuations, type ValuationEntry } from '#book/losses';
import {
  coverEnd,
  keptColumnsOf,
  kindColumnsOf,
  linksOf,
  nearestFact,
  nearestValuation,
  readsOf,
  treatyFactsOf,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import type { Inputs } from './adjustment-events.js';
import { InuringInputs } from './inuring-inputs.js';
import { OwnInputs } from './own-inputs.js';

export interface Lacking {
  lacking: string;
  needs?: 'facts';
}

export type Found = { inputs: Inputs; valuation: Day; claims: number } | Lacking;

/** Finds what a period would be rated from today. It reads no claims. */
export class InputFinder {
  private readonly inuring = new InuringInputs(this);

  private constructor(
    /** The contracts asked for, and all that they read. */
    readonly contracts: Contracts,
    private readonly valuations: Map<string, ValuationEntry[]>,
    private readonly exclusions: Map<string, Exclusion[]>,
    private readonly facts: Map<string, FactEntry[]>,
    private readonly own: OwnInputs,
  ) {}

  /** `since` is the earliest period that will be asked about. It spares a run the years before. */
  static async load(
    view: View,
    wanted: Contracts,
    since?: (contract: string) => Day | undefined,
  ): Promise<InputFinder> {
    const contracts = await withLinked(view, wanted);
    const ids = [...contracts.keys()];
    const read = new Set([...contracts.values()].flatMap(linkedTo));
    const floor = (id: string): Day | undefined => {
      const period = read.has(id) || readsOf(contracts.get(id)!.terms).before ? undefined : since?.(id);
      return period === undefined ? undefined : addDays(period, -VALUATION_WINDOW_DAYS);
    };
    const valuations = await readValuations(view, ids, floor);
    const exclusions = await readExclusions(view, ids);
    const facts = await standingFacts(
      view,
      ids.filter((id) => contracts.get(id)!.terms.facts),
    );
    return new InputFinder(
      contracts,
      valuations,
      exclusions,
      facts,
      await OwnInputs.load(view, [...contracts.values()]),
    );
  }

  /** All that a period is rated from. */
  forRating(id: string, date: Day): Found {
    const { lines, facts } = this.contracts.get(id)!.terms;
    return (lines ?? facts) ? this.own.find(id, date, this) : this.find(id, date);
  }

  /** A contract's terms and its own losses on a day. */
  losses(state: ContractState, date: Day, withColumns = false): Found {
    const { subjects } = linksOf(state.terms);
    const needsColumns = withColumns || kindColumnsOf(state.terms) !== undefined;
    const found =
      subjects.length > 0
        ? this.subjectLosses(state, subjects, date, needsColumns)
        : this.ownLosses(state, date, needsColumns);
    const exclusions = this.exclusions.get(state.terms.id)?.at(-1)?.position;
    if ('inputs' in found && exclusions !== undefined) found.inputs.exclusions = exclusions;
    return found;
  }

  /** Adds the facts that are reported for a day. */
  withFacts(found: Found, names: readonly string[], date: Day): Found {
    if ('lacking' in found) return found;
    const { contract } = found.inputs;
    for (const name of names) {
      const fact = nearestFact(this.facts.get(contract) ?? [], name, date);
      if (!fact) {
        const lacking = `No ${name} is reported for ${contract} within ${VALUATION_WINDOW_DAYS} days of ${date}. Import it with retro import facts.`;
        return { lacking, needs: 'facts' };
      }
      found.inputs.facts = { ...found.inputs.facts, [name]: fact.position };
    }
    return found;
  }

  /** Adds the treaties that inure to it. */
  withInuring(state: ContractState, found: Found, date: Day): Found {
    return 'lacking' in found ? found : this.inuring.add(state, found, date);
  }

  /** All that a treaty's recoveries rest on. Nothing for one that has not begun, or that ended with no losses. */
  forRecoveries(id: string, day: Day): Found | undefined {
    return this.inuring.at(this.contracts.get(id)!, day);
  }

  /** All that a contract's kind reads on a day. */
  find(id: string, date: Day, withColumns = false): Found {
    const state = this.contracts.get(id)!;
    const own = this.withFacts(this.losses(state, date, withColumns), treatyFactsOf(state.terms), date);
    const found = this.withInuring(state, own, date);
    if ('lacking' in found) return found;
    const { previous } = linksOf(state.terms);
    if (previous === undefined) return found;

    const carried = this.carriedFrom(this.contracts.get(previous)!, date);
    if (!carried) return found;
    if ('lacking' in carried) return { ...carried, lacking: `It carries forward from ${previous}. ${carried.lacking}` };
    return { ...found, inputs: { ...found.inputs, previous: carried.inputs }, claims: found.claims + carried.claims };
  }

  /** The days on which the contract, or a policy that it covers, was valued, in order. */
  valuationDays(id: string): Day[] {
    const valued = [id, ...linksOf(this.contracts.get(id)!.terms).subjects].flatMap(
      (each) => this.valuations.get(each) ?? [],
    );
    return [...new Set(valued.map(({ valuation }) => valuation))].sort();
  }

  /** The last losses by a day, whether or not a period falls there. */
  latest(id: string, by?: Day): Found {
    const last = this.valuationDays(id).findLast((day) => by === undefined || day <= by);
    return last === undefined ? { lacking: `No loss run values ${id}${by ? ` by ${by}` : ''}.` } : this.find(id, last);
  }

  /** A treaty that has ended is no longer valued, and hands on its last losses, if it ever had any. */
  private carriedFrom(state: ContractState, date: Day): Found | undefined {
    const { id } = state.terms;
    const found = this.find(id, date);
    if ('inputs' in found || !isSettled(state)) return found;
    const last = this.valuationDays(id).findLast((day) => day < date);
    return last === undefined ? undefined : this.find(id, last);
  }

  private ownLosses({ terms, termsPosition }: ContractState, date: Day, withColumns: boolean): Found {
    const losses = nearestValuation(this.valuations.get(terms.id) ?? [], date);
    if (!losses) return { lacking: `No loss run values ${terms.id} within ${VALUATION_WINDOW_DAYS} days of ${date}.` };
    if (!serves(losses.scope, scopeOf(terms))) {
      return {
        lacking: `An endorsement changed which rows belong to ${terms.id}. Import the loss run of ${losses.valuation} again.`,
      };
    }
    if (withColumns && losses.claims > 0 && !keepsColumns(losses.scope, scopeOf(terms))) {
      return {
        lacking: `An endorsement changed which columns ${terms.id} keeps. Import the loss run of ${losses.valuation} again.`,
      };
    }
    return {
      inputs: { contract: terms.id, terms: termsPosition, losses: losses.position },
      valuation: losses.valuation,
      claims: losses.claims,
    };
  }

  private subjectLosses(
    { terms, termsPosition }: ContractState,
    ids: string[],
    date: Day,
    withColumns: boolean,
  ): Found {
    const subjects: NonNullable<Inputs['subjects']> = [];
    let valuation = '';
    let claims = 0;
    for (const subject of ids.map((id) => this.contracts.get(id)!).filter((each) => each.terms.effective <= date)) {
      const found = this.ownLosses(subject, date, withColumns && keptColumnsOf(terms) !== undefined);
      if ('lacking' in found) return found;
      // Only the policy's losses and its time in force matter here. Its other terms are no reason to rate the treaty again.
      const { id, effective } = subject.terms;
      const losses = found.inputs.losses!;
      const { scope } = this.valuations.get(id)!.find(({ position }) => position === losses)!;
      const until = coverEnd(subject);
      const isShorter = scope.from < effective || scope.to > until;
      subjects.push(isShorter ? { contract: id, losses, effective, until } : { contract: id, losses, effective });
      claims += found.claims;
      if (found.valuation > valuation) valuation = found.valuation;
    }
    return { inputs: { contract: terms.id, terms: termsPosition, subjects }, valuation: valuation || date, claims };
  }
}
