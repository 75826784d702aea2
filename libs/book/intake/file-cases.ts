import { type Day, daysBetween, groupBy } from '#core';
import {
  CannotRate,
  type Contract,
  factsBehindRecoveries,
  linksOf,
  nearestFact,
  nearestValuation,
  openingValues,
  periodsTakenOver,
  type RatingCase,
  readsOf,
  treatyFactsOf,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import type { ReadFact } from './read-facts.js';
import type { Valuation } from './vanished-claims.js';

export type Histories = Map<string, { contract: Contract; valuations: Valuation[] }>;

/** What each valuation in some files is rated from. A contract's valuations are its periods, numbered from 1 or from its opening. */
export class FileCases {
  private readonly facts: Map<string, ReadFact[]>;
  private readonly cases = new Map<Valuation, RatingCase>();
  /** The same as the treaties above read them. */
  private readonly inuring = new Map<Valuation, RatingCase>();

  constructor(
    private readonly histories: Histories,
    facts: readonly ReadFact[],
  ) {
    this.facts = groupBy(facts, ({ contract }) => contract);
  }

  at(id: string, losses: Valuation): RatingCase {
    if (!this.cases.has(losses)) this.cases.set(losses, this.firstCase(id, losses));
    return this.cases.get(losses)!;
  }

  /** How many of a contract's valuations are of periods up to its opening, which are never billed. */
  historyOf(id: string): number {
    const { contract, valuations } = this.histories.get(id)!;
    const opening = periodsTakenOver(contract).at(-1);
    if (!opening) return 0;
    return valuations.filter(({ valuation }) => daysBetween(opening.date, valuation) <= VALUATION_WINDOW_DAYS).length;
  }

  private firstCase(id: string, losses: Valuation): RatingCase {
    const { contract, valuations } = this.histories.get(id)!;
    const { terms } = contract;
    const day = losses.valuation;
    const index = valuations.indexOf(losses);
    const number = index + 1 + (terms.opening?.adjustment ?? 0) - this.historyOf(id);
    const opening = number - 1 === terms.opening?.adjustment ? periodsTakenOver(contract).at(-1) : undefined;
    const earlier = valuations[index - 1];
    const readsEarlier = readsOf(terms).before && !(opening && openingValues(terms));
    if (readsEarlier && terms.opening && !earlier && number > 1)
      throw new CannotRate(`It reads adjustment ${number - 1}. Add those losses, or give the opening its figures.`);
    const begun = linksOf(terms).others.filter((other) => this.hasBegun(other, day));
    return {
      ...this.withCarried(id, losses, day, number),
      days: daysBetween(opening?.date ?? earlier?.valuation ?? terms.effective, day),
      facts: this.factsOn(id, terms.facts ?? [], day),
      before: earlier && readsEarlier ? this.at(id, earlier) : undefined,
      others: new Map(begun.map((other) => [other, this.at(other, this.near(other, day, 'reads'))])),
    };
  }

  private withCarried(id: string, losses: Valuation, day: Day, adjustment: number): RatingCase {
    const { terms } = this.histories.get(id)!.contract;
    const subject = { ...this.withInuring(id, losses, treatyFactsOf(terms)), adjustment };
    const from = linksOf(terms).previous;
    if (from === undefined) return subject;
    return {
      ...subject,
      previous: this.withCarried(from, this.near(from, day, 'carries forward from'), day, adjustment),
    };
  }

  private withInuring(id: string, { claims, valuation }: Valuation, facts: readonly string[]): RatingCase {
    const { contract } = this.histories.get(id)!;
    const begun = linksOf(contract.terms).inuring.filter((below) => this.hasBegun(below, valuation));
    const inuring = new Map(begun.map((below) => [below, this.below(below, this.near(below, valuation, 'is net of'))]));
    return { contract, claims, adjustment: 1, facts: this.factsOn(id, facts, valuation), inuring };
  }

  private below(id: string, losses: Valuation): RatingCase {
    const { contract } = this.histories.get(id)!;
    if (!this.inuring.has(losses))
      this.inuring.set(losses, this.withInuring(id, losses, factsBehindRecoveries(contract)));
    return this.inuring.get(losses)!;
  }

  private hasBegun(id: string, day: Day): boolean {
    return this.histories.get(id)!.contract.terms.effective <= day;
  }

  private factsOn(id: string, names: readonly string[], day: Day): Record<string, string> {
    return Object.fromEntries(names.map((name) => [name, this.fact(id, name, day)]));
  }

  private near(id: string, day: Day, link: string): Valuation {
    const losses = nearestValuation(this.histories.get(id)!.valuations, day);
    if (!losses) throw new CannotRate(`It ${link} ${id}, which the files do not value on ${day}. Add those losses.`);
    return losses;
  }

  private fact(id: string, name: string, day: Day): string {
    const fact = nearestFact(this.facts.get(id) ?? [], name, day);
    if (fact) return fact.value;
    throw new CannotRate(
      `No ${name} is reported for ${id} within ${VALUATION_WINDOW_DAYS} days of ${day}. Give it with --facts FILE.`,
    );
  }
}
