import { Currency, type Money, powerOfTen, Ratio } from '#core';
import { type Column, type Data, fixedColumn, type Input, type RowScope, type Value } from '#rules/expressions';
import { CannotRate } from '../cannot-rate.js';
import { exclusionOf } from '../contract.js';
import type { Terms } from '../kinds.js';
import type { RatingCase, Values } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { type ClaimAmount, type Source, timeBetween } from './inputs.js';
import { type Claim, Occurrences } from './occurrences.js';

export interface ExcludedClaim {
  claim: string;
  policy?: string;
  reason: string;
}

/** The lines of the other adjustments that this one reads. */
export interface Linked {
  carried?: Values;
  before?: Values;
  others?: ReadonlyMap<string, Values>;
}

// One function for each amount, as a property that is looked up by a varying name is several times slower.
const AMOUNTS: Record<ClaimAmount, (claim: Claim) => Money | undefined> = {
  paid: (claim) => claim.paid,
  incurred: (claim) => claim.incurred,
  alaePaid: (claim) => claim.alaePaid,
  alaeIncurred: (claim) => claim.alaeIncurred ?? claim.alaePaid,
  recovered: (claim) => claim.recovered,
};

export function amountOf(claim: Claim, name: ClaimAmount): Money {
  return AMOUNTS[name](claim) ?? 0n;
}

/** A column of type number is kept to this many decimals. */
export const NUMBER_DECIMALS = 12;

/** Gives a rule's inputs their values for one adjustment. */
export class Experience<C extends Claim = Claim> implements Data {
  /** Those that count. */
  readonly claims: C[] = [];
  readonly excluded: ExcludedClaim[] = [];
  private grouped?: Occurrences;

  constructor(
    private readonly subject: RatingCase<C>,
    private readonly linked: Linked = {},
  ) {
    const whyNot = exclusionOf(subject.contract);
    for (const claim of subject.claims) {
      const reason = whyNot(claim);
      if (reason === undefined) this.claims.push(claim);
      else this.excluded.push({ claim: claim.claim, policy: claim.policy, reason });
    }
  }

  get occurrences(): Occurrences {
    return (this.grouped ??= new Occurrences(this.claims));
  }

  require(basis: LossBasis): void {
    const read = AMOUNTS[basis];
    const lacking = this.claims.find((claim) => read(claim) === undefined);
    if (lacking)
      throw new CannotRate(`Claim ${lacking.claim} has no ${basis} amount. Import its loss run with that column.`);
  }

  count(per: RowScope): number {
    return per === 'claim' ? this.claims.length : this.occurrences.ids.length;
  }

  occurrenceRows(): Int32Array {
    return this.occurrences.rowOf;
  }

  turnOf(occurrence: number): string {
    return this.occurrences.turnOf(occurrence);
  }

  nameOf(per: RowScope, row: number): string {
    return `${per} ${per === 'claim' ? this.claims[row]!.claim : this.occurrences.ids[row]}`;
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
      default:
        if (name === 'adjustment') return new Ratio(BigInt(subject.adjustment));
        if (subject.days === undefined)
          throw new CannotRate('The days in the period are not known. Rate it in a ledger.');
        return new Ratio(BigInt(subject.days));
    }
  }

  column(input: Input): Column {
    if ((input.source as Source) === 'time-left') return this.timeLeft(input.name);
    return columnOfClaims(this.claims, input, this.subject.contract.terms);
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

/** One of the claims' own amounts or texts, or a column that the contract keeps. */
export function columnOfClaims(claims: readonly Claim[], { source, name }: Input, terms: Terms): Column {
  const currency = Currency.of(terms.currency);
  if ((source as Source) === 'column') return keptColumn(claims, name, terms, currency);
  if (name === 'status') return { values: (row) => claims[row]!.status ?? '' };
  const read = AMOUNTS[name as ClaimAmount];
  const denominator = powerOfTen(currency.digits);
  if (!claims.some(read)) return fixedColumn(new Ratio(0n, denominator));
  return { denominator, units: (row) => read(claims[row]!) ?? 0n };
}

function keptColumn(claims: readonly Claim[], name: string, terms: Terms, currency: Currency): Column {
  const textAt = (row: number): string => {
    const text = claims[row]!.columns?.[name];
    if (typeof text === 'string') return text;
    throw new CannotRate(`Claim ${claims[row]!.claim} has no column ${name}. Import its loss run with that column.`);
  };
  switch (terms.columns![name]) {
    case 'amount':
      return { denominator: powerOfTen(currency.digits), units: (row) => currency.parse(textAt(row)) };
    case 'number':
      return {
        denominator: powerOfTen(NUMBER_DECIMALS),
        units: (row) => Ratio.of(textAt(row)).scaled(NUMBER_DECIMALS),
      };
    default:
      return { values: textAt };
  }
}
