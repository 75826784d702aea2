import { Currency, type Money, powerOfTen, Ratio } from '#core';
import {
  type Column,
  type Data,
  fixedColumn,
  type Input,
  type RowScope,
  type Units,
  type Value,
} from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import { exclusionOf } from '../contract.js';
import type { RatingCase, Values } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { riskColumnOf } from '../treaty/programme-terms.js';
import { AMOUNTS, columnOfClaims } from './claim-columns.js';
import { exactly, rateOf } from './exchange.js';
import { type Source, timeBetween } from './inputs.js';
import { type Claim, Occurrences } from './occurrences.js';
import { Risks } from './risks.js';

export interface ExcludedClaim {
  claim: string;
  policy?: string;
  reason: string;
}

/** What other treaties take of some claims, by their places. */
export interface Taken {
  loss: Units;
  /** Absent if they take no expense. */
  alae?: Units;
  /** The sums of the two, for each treaty. */
  byTreaty: ReadonlyMap<string, { loss: Money; alae: Money }>;
  warnings: string[];
}

/** What this adjustment reads of others. */
export interface Linked {
  carried?: Values;
  before?: Values;
  others?: ReadonlyMap<string, Values>;
  inuring?: (claims: readonly Claim[], basis: LossBasis) => Taken;
}

/** Gives a rule's inputs their values for one adjustment. */
export class Experience<C extends Claim = Claim> implements Data {
  /** Those that count. */
  readonly claims: readonly C[];
  readonly excluded: ExcludedClaim[] = [];
  private grouped?: Occurrences;
  private readonly taken: Partial<Record<LossBasis, Taken>> = {};

  constructor(
    private readonly subject: RatingCase<C>,
    private readonly linked: Linked = {},
  ) {
    const whyNot = exclusionOf(subject.contract);
    const all = subject.claims;
    for (const claim of all) {
      const reason = whyNot(claim);
      if (reason !== undefined) this.excluded.push({ claim: claim.claim, policy: claim.policy, reason });
    }
    this.claims = this.excluded.length === 0 ? all : all.filter((claim) => whyNot(claim) === undefined);
  }

  get occurrences(): Occurrences {
    return (this.grouped ??= Occurrences.of(this.claims));
  }

  get risks(): Risks {
    return Risks.of(this.claims, riskColumnOf(this.subject.contract.terms));
  }

  /** What the treaties that inure to this one take of its claims. */
  inuring(basis: LossBasis): Taken | undefined {
    return (this.taken[basis] ??= this.linked.inuring?.(this.claims, basis));
  }

  require(basis: LossBasis): void {
    const read = AMOUNTS[basis];
    const lacking = this.claims.find((claim) => read(claim) === undefined);
    if (lacking)
      throw new CannotRate(`Claim ${lacking.claim} has no ${basis} amount. Import its loss run with that column.`);
  }

  /** It throws for a claim in a currency that has no rate. */
  requireRates(): void {
    for (const claim of this.claims) if (claim.original) rateOf(claim, this.subject.contract.terms);
  }

  count(per: RowScope): number {
    return per === 'claim' ? this.claims.length : this.groups(per).ids.length;
  }

  groupsOf(part: RowScope, whole: RowScope): ArrayLike<number> {
    return part === 'risk' ? this.risks.occurrenceOf : this.groups(whole).rowOf;
  }

  inTurn(): readonly number[] {
    return this.occurrences.inTurn();
  }

  nameOf(per: RowScope, row: number): string {
    return `${per} ${per === 'claim' ? this.claims[row]!.claim : this.groups(per).ids[row]}`;
  }

  value({ source, name, of }: Input): Value {
    const { subject, linked } = this;
    switch (source as Source) {
      case 'fact':
        if (!subject.facts || !Object.hasOwn(subject.facts, name))
          throw new CannotRate(`The fact ${name} is not given. Give it.`);
        return Ratio.of(subject.facts[name]!);
      case 'carried':
        return linked.carried?.get(name) ?? Ratio.ZERO;
      case 'before':
        return linked.before?.get(name) ?? Ratio.ZERO;
      case 'other':
        return linked.others?.get(of!)?.get(name) ?? Ratio.ZERO;
      case 'inuring': {
        const { basis, part } = takenPartOf(name);
        return exactly(this.inuring(basis)?.byTreaty.get(of!)?.[part] ?? 0n, subject.contract.terms.currency);
      }
      default:
        if (name === 'adjustment') return new Ratio(BigInt(subject.adjustment));
        if (subject.days === undefined)
          throw new CannotRate('The days in the period are not known. Rate it in a ledger.');
        return new Ratio(BigInt(subject.days));
    }
  }

  column(input: Input): Column {
    if ((input.source as Source) === 'time-left') return this.timeLeft(input.name);
    if ((input.source as Source) === 'inuring') return this.takenColumn(input.name);
    return columnOfClaims(this.claims, input, this.subject.contract.terms);
  }

  private groups(per: RowScope): Risks | Occurrences {
    return per === 'risk' ? this.risks : this.occurrences;
  }

  private takenColumn(name: string): Column {
    const { basis, part } = takenPartOf(name);
    const amounts = this.inuring(basis)?.[part];
    const denominator = powerOfTen(Currency.of(this.subject.contract.terms.currency).digits);
    return amounts ? { denominator, units: amounts.at } : fixedColumn(new Ratio(0n, denominator));
  }

  private timeLeft(unit: string): Column {
    const { ids, lossDates } = this.occurrences;
    const { expiry } = this.subject.contract.terms;
    const units = (row: number): bigint => {
      const lossDate = lossDates[row];
      if (lossDate) return BigInt(timeBetween(unit, lossDate, expiry));
      throw new CannotRate(
        `Occurrence ${ids[row]} has no loss date, which reinstatementTime needs. Import it with one.`,
      );
    };
    return { denominator: 1n, units };
  }
}

/** What is taken goes by the name of the amount that it is taken of. */
function takenPartOf(name: string): { basis: LossBasis; part: 'loss' | 'alae' } {
  return {
    basis: name === 'paid' || name === 'alaePaid' ? 'paid' : 'incurred',
    part: name.startsWith('alae') ? 'alae' : 'loss',
  };
}
