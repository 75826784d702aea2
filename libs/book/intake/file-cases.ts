import { type Day, daysBetween, groupBy } from '#core';
import {
  CannotRate,
  type Contract,
  linksOf,
  nearestFact,
  nearestValuation,
  openingValues,
  periodsTakenOver,
  type RatingCase,
  readsOf,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import type { ReadFact } from './read-facts.js';
import type { Valuation } from './vanished-claims.js';

export type Histories = Map<string, { contract: Contract; valuations: Valuation[] }>;

/** What each valuation in some files is rated from. A contract's valuations are its periods, numbered from 1 or from its opening. */
export class FileCases {
  private readonly facts: Map<string, ReadFact[]>;
  private readonly cases = new Map<Valuation, RatingCase>();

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
    const begun = linksOf(terms).others.filter((other) => this.histories.get(other)!.contract.terms.effective <= day);
    return {
      ...this.withCarried(id, losses, day, number),
      days: daysBetween(opening?.date ?? earlier?.valuation ?? terms.effective, day),
      facts: Object.fromEntries((terms.facts ?? []).map((name) => [name, this.fact(id, name, day)])),
      before: earlier && readsEarlier ? this.at(id, earlier) : undefined,
      others: new Map(begun.map((other) => [other, this.at(other, this.near(other, day, 'reads'))])),
    };
  }

  private withCarried(id: string, { claims }: Valuation, day: Day, adjustment: number): RatingCase {
    const { contract } = this.histories.get(id)!;
    const from = linksOf(contract.terms).previous;
    if (from === undefined) return { contract, claims, adjustment };
    const previous = this.withCarried(from, this.near(from, day, 'carries forward from'), day, adjustment);
    return { contract, claims, adjustment, previous };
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
