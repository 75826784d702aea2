import { apportion, groupBy, type Money, powerOfTen, type Ratio } from '#core';
import { Evaluation, type Expression, isWhole, partsOf, Units } from '#rules/expressions';
import { Experience, type Linked } from '../claims/experience.js';
import { letThrough, type Split } from '../claims/loss-lines.js';
import { alaeOf } from '../contract.js';
import type { Agreement, Rule } from '../kind.js';
import type { Terms } from '../kinds.js';
import type { RatingCase } from '../rating-case.js';
import { kindRules } from '../rules.js';
import { NO_MONEY, type Sheet } from '../sheet.js';
import type { LossBasis } from '../terms/common-terms.js';
import type { Layered } from './layer.js';
import { treatyFactsOf } from './programme-terms.js';

/** A weight that is no decimal, as under pro-rata ALAE, is taken to so many places. */
const WEIGHT_DIGITS = 24;

/** An amount for each row, as a weight that is never below zero. */
interface Weights {
  /** The weight of one whole unit of money. */
  scale: bigint;
  at(this: void, row: number): bigint;
  /** A weight in minor units, rounded up. */
  most(this: void, weight: bigint): Money;
}

/** The weights by which one part of a recovery goes back to risks, and then to claims. */
interface Road {
  risk?: Weights;
  claim: Weights;
}

/** The facts on which a treaty's recoveries rest. Those that only move its premium do not hold up the treaties above it. */
export function factsBehindRecoveries(agreement: Agreement<Terms>): string[] {
  if (treatyFactsOf(agreement.terms).length === 0) return [];
  const { losses, treaty } = kindRules(agreement, 1).kind;
  const inputs = partsOf([treaty!.cededOf(losses!.allCounted)]).flatMap(({ node }) =>
    node.is === 'input' ? node.input : [],
  );
  return [...new Set(inputs.filter(({ source }) => source === 'fact').map(({ name }) => name))];
}

/** What one treaty takes on one basis: of each occurrence, and of each claim. */
export class Taking {
  readonly experience: Experience;
  readonly evaluation: Evaluation;
  readonly sheet: Sheet;
  readonly treaty: NonNullable<Rule['treaty']>;
  readonly losses: Layered;

  constructor(
    private readonly subject: RatingCase,
    basis: LossBasis,
    inuring: Linked['inuring'],
  ) {
    const { sheet, kind } = kindRules(subject.contract, subject.adjustment);
    this.sheet = sheet;
    this.treaty = kind.treaty!;
    this.losses = this.treaty.lossesOn(basis);
    this.experience = new Experience(subject, { inuring });
    this.experience.require(basis);
    this.experience.requireRates();
    this.evaluation = new Evaluation(this.experience);
  }

  /** Reads an amount for each row, in minor units. */
  moneyIn(amount: Expression): (row: number) => Money {
    const { digits } = this.sheet.currency;
    const column = this.evaluation.column(amount);
    if (isWhole(column) && column.denominator === powerOfTen(digits)) return column.units;
    return (row) => this.evaluation.numberAt(amount, row).scaled(digits);
  }

  /** Aggregate terms fall on the earliest first. The sum so far is what is rounded, so that they add up to the ceded loss. */
  byOccurrence(): Units {
    const { counted, gross } = this.losses;
    const cededSoFar = this.moneyIn(this.sheet.round(this.treaty.cededOf(counted.soFar())));
    const inLayer = this.weightsOf(counted);
    // Where lines are rounded to more than a cent, an occurrence could be asked for more than its loss.
    const loss = this.subject.contract.terms.rounding === undefined ? undefined : this.weightsOf(gross);
    const takes = new Units(this.experience.count('occurrence'));
    let taken = 0n;
    let last: number | undefined;
    for (const row of this.experience.inTurn()) {
      if (inLayer.at(row) === 0n) continue;
      const due = cededSoFar(row) - taken;
      const most = loss?.most(loss.at(row)) ?? due;
      const take = due < most ? due : most;
      takes.set(row, take);
      taken += take;
      last = row;
    }
    if (last !== undefined) takes.add(last, cededSoFar(last) - taken);
    return takes;
  }

  /** Each occurrence's recovery goes back to its risks, and theirs to their claims, as each brought it in. */
  byClaim(): { loss: Units; alae?: Units } {
    const { claims } = this.experience;
    const loss = new Units(claims.length);
    const treatment = alaeOf(this.subject.contract.terms);
    const { claim, risk } = this.losses.subject;
    const expense = this.weightsOf(claim.alae);
    const hasAlae = treatment !== 'excluded' && claims.some((_, place) => expense.at(place) > 0n);
    const takes = this.byOccurrence();
    const roadOf = (ofRisk: Expression | undefined, ofClaim: Expression): Road => ({
      risk: ofRisk ? this.weightsOf(ofRisk) : undefined,
      claim: this.weightsOf(ofClaim),
    });
    if (!hasAlae) {
      this.shareBack(takes, roadOf(risk?.loss, claim.loss), loss);
      return { loss };
    }

    const alae = new Units(claims.length);
    if (treatment === 'inside') {
      const both = claim.loss.atLeast(NO_MONEY).plus(claim.alae.atLeast(NO_MONEY));
      this.shareBack(takes, roadOf(risk?.loss, both), loss);
      this.splitOff(loss, alae, claim);
    } else {
      const passed = letThrough(this.losses.cover, this.losses.amounts, treatment, this.sheet.minorUnit);
      const expenses = new Units(takes.count);
      this.splitOff(takes, expenses, { loss: passed.loss, alae: passed.alae! });
      this.shareBack(takes, roadOf(risk?.loss, claim.loss), loss);
      this.shareBack(expenses, roadOf(risk?.alae, claim.alae), alae);
    }
    return { loss, alae };
  }

  /** Moves the part of each amount that is expense into `expenses`. */
  private splitOff(amounts: Units, expenses: Units, { loss, alae }: Split): void {
    const ofAlae = this.weightsOf(alae);
    const ofLoss = this.weightsOf(loss);
    for (let row = 0; row < amounts.count; row++) {
      const amount = amounts.at(row);
      if (amount === 0n || ofAlae.at(row) === 0n) continue;
      const most = [ofLoss.most(ofLoss.at(row)), ofAlae.most(ofAlae.at(row))];
      // The two weights have different scales, which this cancels.
      const weights = [ofLoss.at(row) * ofAlae.scale, ofAlae.at(row) * ofLoss.scale];
      const expense = apportion(amount, weights, most)[1]!;
      expenses.set(row, expense);
      amounts.set(row, amount - expense);
    }
  }

  private shareBack(takes: Units, road: Road, into: Units): void {
    const { experience } = this;
    const { occurrences } = experience;
    const among = (amount: Money, rows: number[], { at, most }: Weights): Money[] => {
      if (rows.length === 1 || amount === 0n) return rows.map(() => amount);
      const weights = rows.map(at);
      return apportion(amount, weights, weights.map(most));
    };
    const give = (amount: Money, places: number[]): void =>
      among(amount, places, road.claim).forEach((part, i) => into.set(places[i]!, part));
    for (let row = 0; row < takes.count; row++) {
      const take = takes.at(row);
      if (take === 0n) continue;
      const members = occurrences.membersOf(row);
      if (members.length === 1) into.set(members[0]!, take);
      else if (!road.risk) give(take, members);
      else {
        const { rowOf } = experience.risks;
        const risks = groupBy(members, (place) => rowOf[place]!);
        const parts = among(take, [...risks.keys()], road.risk);
        [...risks.values()].forEach((places, i) => give(parts[i]!, places));
      }
    }
  }

  private weightsOf(amount: Expression): Weights {
    const column = this.evaluation.column(amount);
    const scale = isWhole(column) ? column.denominator : powerOfTen(WEIGHT_DIGITS);
    const read = isWhole(column) ? column.units : (row: number) => (column.values(row) as Ratio).scaled(WEIGHT_DIGITS);
    const minorUnits = powerOfTen(this.sheet.currency.digits);
    return {
      scale,
      at(row) {
        const weight = read(row);
        return weight > 0n ? weight : 0n;
      },
      most: (weight) => (weight * minorUnits + scale - 1n) / scale,
    };
  }
}
