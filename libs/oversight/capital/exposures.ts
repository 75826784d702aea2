import { type Adjustment, InputFinder, lastAdjustments, rateOpenings, readCases, statusBy } from '#book/adjustments';
import { Currency, type Day, daysBetween, inBatches } from '#core';
import { isSettled } from '#book/contracts';
import type { View } from '#platform/event-store';
import { type Due, type Exposure, orReason, type Struck } from '#rules/forecast';
import {
  billedBefore,
  kindFiguresOf,
  periodsToBill,
  rate,
  type Rating,
  rateKind,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import type { Member, Scope } from './scope.js';
import { type Patterns, patternsOf } from './triangles.js';
import { ageOn, BASES, knownIn } from './valued.js';

const CONTRACTS_IN_BATCH = 200;

function struck({ total, worksheet }: Rating): Struck {
  return { total: Number(total), figures: kindFiguresOf(worksheet) };
}

/** Reads what the ledger knew of each contract by a day: its losses, their development, and what it had billed. */
export class Exposures {
  private readonly openings = new Map<string, Struck>();

  private constructor(
    private readonly view: View,
    private readonly valuation: Day,
    private readonly scope: Scope,
    readonly finder: InputFinder,
    readonly patterns: Patterns,
  ) {}

  static async load(view: View, valuation: Day, scope: Scope): Promise<Exposures> {
    const finder = await InputFinder.load(view, new Map(scope.members.map(({ state }) => [state.terms.id, state])));
    return new Exposures(view, valuation, scope, finder, await patternsOf(view, finder, scope.members, valuation));
  }

  /** A contract whose losses cannot be read is added to the scope's `notCovered`. */
  async *batches(): AsyncGenerator<Exposure[]> {
    const { view, valuation, finder, scope } = this;
    for (const all of inBatches(
      scope.members.filter(({ state }) => !isSettled(state)),
      CONTRACTS_IN_BATCH,
    )) {
      // The day has passed its schema, so it is safe in the text.
      const billed = await lastAdjustments(
        view,
        all.map(({ state }) => state.terms.id),
        `a.period <= '${valuation}' AND ${statusBy('$1')} IN ('invoiced', 'nil')`,
      );
      const members = await this.withOpenings(all, billed);
      const ids = members.map(({ state }) => state.terms.id);
      const unvalued: Exposure[] = [];
      const valued = members.flatMap((member, i) => {
        const last = billed.get(ids[i]!);
        // A period may have been billed on losses from a few days after it.
        const found = finder.latest(ids[i]!, last && last.valuation > valuation ? last.valuation : valuation);
        if ('inputs' in found) return { ...found, member, last };
        if (finder.valuationDays(ids[i]!).some((day) => day <= valuation))
          scope.notCovered.push({ contract: ids[i]!, reason: found.lacking });
        else
          unvalued.push(
            this.exposureOf(member, last, {
              age: 0,
              known: { incurred: { occurrences: [] }, paid: { occurrences: [] } },
            }),
          );
        return [];
      });
      if (unvalued.length > 0) yield unvalued;
      for await (const cases of readCases(view.sql, finder, valued)) {
        const exposures = cases.map(({ member, last, subject, valuation: day }) => {
          const previous = subject.previous ? kindFiguresOf(rateKind(subject.previous).worksheet) : undefined;
          return this.exposureOf(member, last, {
            valuation: day,
            age: ageOn(member.state.terms, day),
            known: knownIn(subject),
            previous,
          });
        });
        await this.rateOverdue(exposures);
        yield exposures;
      }
    }
  }

  /** Those that can be forecast. Until a contract that was taken over is billed here, its opening is its last bill. */
  private async withOpenings(members: Member[], billed: Map<string, Adjustment>): Promise<Member[]> {
    const unbilled = members.map(({ state }) => state).filter(({ terms }) => !billed.has(terms.id));
    const lacking = new Map<string, string>();
    for await (const opening of rateOpenings(this.view.sql, this.finder, unbilled)) {
      const { terms } = opening.state;
      const needsFigures =
        (terms.kind === 'treaty' && terms.settleLosses) || terms.adjustments === opening.period.number;
      if (daysBetween(this.valuation, opening.period.date) > VALUATION_WINDOW_DAYS)
        lacking.set(
          terms.id,
          `It was taken over as of ${opening.period.date}, so what it had billed by this day is not known.`,
        );
      else if ('rating' in opening) this.openings.set(terms.id, struck(opening.rating));
      else if (needsFigures) lacking.set(terms.id, `What its opening is made of is not known. ${opening.why}`);
    }
    for (const [contract, reason] of lacking) this.scope.notCovered.push({ contract, reason });
    return members.filter(({ state }) => !lacking.has(state.terms.id));
  }

  /** A period that is held, or awaits approval or a run, is struck on its own losses and needs no forecast. */
  private async rateOverdue(exposures: readonly Exposure[]): Promise<void> {
    const wanted = exposures.flatMap(({ agreement, next, last }) =>
      [next, last].flatMap((due) => {
        const found = due && due.date <= this.valuation && this.finder.forRating(agreement.terms.id, due.date);
        return found && 'inputs' in found ? { ...found, due } : [];
      }),
    );
    for await (const cases of readCases(this.view.sql, this.finder, wanted)) {
      for (const { due, subject } of cases) {
        const rating = orReason(() => rate({ ...subject, adjustment: due.number }));
        if (typeof rating !== 'string') due.rated = struck(rating);
      }
    }
  }

  private exposureOf(
    member: Member,
    billed: Adjustment | undefined,
    losses: Pick<Exposure, 'valuation' | 'age' | 'known' | 'previous'>,
  ): Exposure {
    const { state, ...assumed } = member;
    const { terms, audit, cancellation } = state;
    for (const basis of BASES) if (losses.known[basis]) losses.known[basis].pattern = this.patterns.of(member, basis);
    const periods = periodsToBill(state, billed && { number: billed.number, date: billed.period });
    const coming = terms.adjustments ? [...periods] : [periods.next().value!];
    const [next, last] = [coming[0], terms.adjustments ? coming.at(-1) : undefined].map(
      (period): Due | undefined => period && { ...period, age: ageOn(terms, period.date) },
    );
    return {
      ...assumed,
      ...losses,
      agreement: { terms, audit, cancellation },
      billed: Number(Currency.of(terms.currency).format(billedBefore(state, billed))),
      lastBilled: billed ? struck(billed) : this.openings.get(terms.id),
      next,
      last,
    };
  }
}
