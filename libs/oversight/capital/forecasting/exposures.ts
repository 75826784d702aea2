import { type Adjustment, type Case, InputFinder, rateOpenings, readCases } from '#book/adjustments';
import { isSettled } from '#book/contracts';
import { Currency, type Day, daysBetween, groupBy, inBatches, total } from '#core';
import type { View } from '#platform/event-store';
import { type Assumptions, type Due, type Exposure, orReason, type Struck } from '#rules/forecast';
import {
  billedBefore,
  billedElsewhere,
  COMMISSION_LINES,
  INSTALMENT,
  instalmentDays,
  kindFiguresOf,
  levelOf,
  periodsToBill,
  rate,
  rateKind,
  type Rating,
  treatyFactsOf,
  VALUATION_WINDOW_DAYS,
} from '#rules/rating';
import { documentsBy, lastBilled, lastStruck } from './billed.js';
import { Carriers } from './carriers.js';
import { addCurves, addPassages, fromTheLayerOn, needsCurves, withUnboundedBelow } from './curves.js';
import { isBare, Priors } from './priors.js';
import type { Member, Scope } from './scope.js';
import { hasAggregateTerms, spillsInto } from './spills.js';
import { type Patterns, patternsOf } from './triangles.js';
import { ageOn, BASES, type Valued, valuedIn } from './valued.js';

const CONTRACTS_IN_BATCH = 200;
/** More than any programme has. */
const MANY_LEVELS = 1_000_000;

function struck({ total: amount, worksheet }: Rating): Struck {
  return { total: Number(amount), figures: kindFiguresOf(worksheet) };
}

/** A contract with the claims that it was read from. */
interface Read extends Pick<Valued, 'members'> {
  exposure: Exposure;
  subject?: Case;
}

/** Policies carry their claims before any treaty does, and the treaties that we assume before those that we cede. Levels are added to this. */
function turnOf({ state: { terms } }: Member): number {
  if (terms.kind !== 'treaty') return 0;
  return terms.side === 'ceded' ? 2 * MANY_LEVELS : MANY_LEVELS;
}

/** The last reported subject premium stands for the final one. The forecast has its own IBNR, and earns the whole term. */
function withoutFacts(agreement: Exposure['agreement'], facts: Case['facts']): Exposure['agreement'] {
  const { terms, audit } = agreement;
  if (terms.lines || treatyFactsOf(terms).length === 0 || !facts) return agreement;
  return {
    ...agreement,
    terms: { ...terms, facts: undefined },
    audit: facts.subjectPremium ? { premium: facts.subjectPremium } : audit,
  };
}

/** Reads what the ledger knew of each contract by a day: its losses, their development, and what it had billed. */
export class Exposures {
  readonly priors = new Priors();
  /** Treaties over several policies that meet the aggregate terms below them only roughly. */
  readonly roughProgrammes: string[] = [];
  /** The treaties with aggregate terms, for those above them. */
  private readonly bounded = new Map<string, Exposure>();
  private readonly openings = new Map<string, Struck>();
  private readonly carriers: Carriers;

  private constructor(
    private readonly view: View,
    private readonly valuation: Day,
    private readonly scope: Scope,
    readonly finder: InputFinder,
    readonly patterns: Patterns,
  ) {
    this.carriers = new Carriers(scope.members.map(({ state }) => state.terms));
  }

  static async load(view: View, valuation: Day, scope: Scope, assumptions: Assumptions): Promise<Exposures> {
    const finder = await InputFinder.load(view, new Map(scope.members.map(({ state }) => [state.terms.id, state])));
    return new Exposures(view, valuation, scope, finder, await patternsOf(view, finder, scope, valuation, assumptions));
  }

  /** A contract whose losses cannot be read is added to the scope's `notCovered`. */
  async *batches(): AsyncGenerator<Exposure[]> {
    const { scope, priors, carriers } = this;
    const terms = new Map(Array.from(this.finder.contracts, ([id, state]) => [id, state.terms]));
    const levels = new Map<string, number>();
    const running = groupBy(
      scope.members.filter(({ state }) => !isSettled(state)),
      (member) => turnOf(member) + levelOf(member.state.terms, terms, levels),
    );
    for (const turn of [...running.keys()].sort((a, b) => a - b)) {
      // One with no losses waits until the rest of its group has been seen.
      const bare: Exposure[] = [];
      for (const members of inBatches(running.get(turn)!, CONTRACTS_IN_BATCH)) {
        for await (const read of this.read(members)) {
          const exposures = read.flatMap((each) => (scope.methodOne ? each.exposure : this.linked(each)));
          const waits = (exposure: Exposure): boolean => !scope.methodOne && isBare(exposure);
          bare.push(...exposures.filter(waits));
          yield exposures.filter((exposure) => !waits(exposure));
        }
      }
      for (const exposure of bare) {
        exposure.prior = priors.for(exposure);
        carriers.add(exposure, []);
      }
      yield* inBatches(bare, CONTRACTS_IN_BATCH);
    }
  }

  /** Ties a treaty to the contracts whose losses it reads. */
  private linked({ exposure, members, subject }: Read): Exposure[] {
    const { terms } = exposure.agreement;
    if (terms.kind === 'treaty') {
      const sources = this.carriers.trace(exposure, members);
      const isCurved = needsCurves(terms);
      const spills = isCurved ? spillsInto(terms, sources, this.finder.contracts, this.bounded) : [];
      const rated = subject && spills?.length ? withUnboundedBelow(subject) : subject;
      if (!spills && sources.length > 1) this.roughProgrammes.push(terms.id);
      if (hasAggregateTerms(terms)) this.bounded.set(terms.id, exposure);
      exposure.spills = spills;
      const reason = isCurved ? orReason(() => addCurves(rated, sources, members)) : undefined;
      if (isCurved) addPassages(terms, sources, this.finder.contracts);
      if (reason) {
        this.scope.notCovered.push({ contract: terms.id, reason });
        this.bounded.delete(terms.id);
        return [];
      }
      const isAlone = sources.length === 1 && sources[0]!.agreement.terms.id === terms.id;
      if (isAlone) exposure.known = sources[0]!.known;
      else exposure.sources = sources.map(({ rows, ...source }) => source);
      exposure.agreement = withoutFacts(
        { ...exposure.agreement, terms: isCurved ? fromTheLayerOn(terms) : terms },
        subject?.facts,
      );
    }
    this.priors.learn(exposure);
    this.carriers.add(exposure, members);
    return [exposure];
  }

  private async *read(all: Member[]): AsyncGenerator<Read[]> {
    const { view, valuation, finder, scope } = this;
    const ids = all.map(({ state }) => state.terms.id);
    const adjusted = await lastStruck(view, ids, valuation);
    const billed = scope.methodOne ? adjusted : await lastBilled(view, ids, valuation);
    const documents = scope.methodOne ? undefined : await documentsBy(view, ids, valuation);
    const exposureOf = (member: Member, losses: Pick<Exposure, 'valuation' | 'age' | 'known' | 'previous'>): Exposure =>
      this.exposureOf(member, billed.get(member.state.terms.id), documents, losses);

    const unvalued: Read[] = [];
    const valued = (await this.withOpenings(all, billed)).flatMap((member) => {
      const { id } = member.state.terms;
      // A period may have been struck on losses from a few days after it.
      const { valuation: last = valuation } = adjusted.get(id) ?? {};
      const found = finder.latest(id, last > valuation ? last : valuation);
      if ('inputs' in found) return { ...found, member };
      const known = { incurred: { occurrences: [] }, paid: { occurrences: [] } };
      if (finder.valuationDays(id).some((day) => day <= valuation))
        scope.notCovered.push({ contract: id, reason: found.lacking });
      else unvalued.push({ exposure: exposureOf(member, { age: 0, known }), members: [] });
      return [];
    });
    if (unvalued.length > 0) yield unvalued;
    for await (const cases of readCases(view.sql, finder, valued)) {
      const read = cases.map(({ member, subject, valuation: day }): Read => {
        const previous = subject.previous ? kindFiguresOf(rateKind(subject.previous).worksheet) : undefined;
        const { known, members } = valuedIn(subject, scope);
        return {
          exposure: exposureOf(member, { valuation: day, age: ageOn(member.state.terms, day), known, previous }),
          members,
          subject,
        };
      });
      await this.rateOverdue(read.map(({ exposure }) => exposure));
      yield read;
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
    documents: Map<string, number> | undefined,
    losses: Pick<Exposure, 'valuation' | 'age' | 'known' | 'previous'>,
  ): Exposure {
    const { state, ...assumed } = member;
    const { terms, audit, cancellation } = state;
    for (const basis of BASES)
      if (losses.known[basis]) losses.known[basis].pattern = this.patterns.of(member, basis, losses.age);
    const periods = periodsToBill(state, billed && { number: billed.number, date: billed.period });
    const coming = terms.adjustments ? [...periods] : [periods.next().value!];
    const [next, final] = [coming[0], terms.adjustments ? coming.at(-1) : undefined].map(
      (period): Due | undefined => period && { ...period, age: ageOn(terms, period.date) },
    );
    const last = billed ? struck(billed) : this.openings.get(terms.id);
    const isInInstalments =
      instalmentDays(terms).length > 0 && !terms.opening && (billed?.number ?? INSTALMENT) === INSTALMENT;
    const { figures = state.depositFigures ?? {} } = isInInstalments ? {} : (last ?? {});
    return {
      ...assumed,
      ...losses,
      agreement: { terms, audit, cancellation },
      billed: documents
        ? Number(billedElsewhere(state)) + (documents.get(terms.id) ?? 0)
        : Number(Currency.of(terms.currency).format(billedBefore(state, billed))),
      lastBilled: last,
      billedCommission: total(COMMISSION_LINES, (name) => Number(figures[name] ?? 0)),
      deposit: isInInstalments ? Number(state.deposit) : undefined,
      next,
      last: final,
    };
  }
}
