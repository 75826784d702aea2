import { Currency, type Day, daysBetween, type Fault, Ratio } from '#core';
import type { Expression } from '#rules/expressions';
import type { Agreement, Figures } from './kind.js';
import { KINDS, type Terms } from './kinds.js';
import type { Claim } from './claims/occurrences.js';
import { checkOpening } from './opening.js';
import { ownLineCautions, ownLineFaults } from './own-lines/check-own-lines.js';
import { type Payer, sharersOf } from './payers.js';
import { NO_MONEY, Sheet } from './sheet.js';
import { type AlaeTreatment, type LossBasis, statedDeposit } from './terms/common-terms.js';
import { Objections } from './terms/objections.js';
import type { TreatyTerms } from './treaty/treaty-terms.js';

export interface Contract extends Agreement<Terms> {
  /** What was billed at the start. It is fixed when the contract is recorded, so an audit does not move it. */
  deposit: string;
  /** For a treaty, the premium and commission that the deposit is made of. */
  depositFigures?: Figures;
  /** For a treaty, the terms under which the deposit was billed. */
  depositTerms?: Pick<TreatyTerms, 'side' | 'share' | 'cedingCommission' | 'brokerage'>;
  /** The participants or members who were billed the deposit, or none for the counterparty. The default is today's. */
  depositPayers?: Payer[];
}

export function openContract(terms: Terms): Contract {
  const sheet = new Sheet(terms);
  const { currency } = sheet;
  const textOf = (amount: Expression): string => currency.format(sheet.known(amount).scaled(currency.digits));
  const deposit = textOf(KINDS[terms.kind].deposit?.(terms, sheet) ?? statedDeposit(terms) ?? NO_MONEY);
  if (terms.kind !== 'treaty') return { terms, deposit };
  const { side, share, cedingCommission, brokerage } = terms;
  return {
    terms,
    deposit,
    depositFigures: Object.fromEntries(sheet.entries.map(({ name, line }) => [name, textOf(line)])),
    depositTerms: { side, share, cedingCommission, brokerage },
  };
}

/** The contract with another deposit premium, at the share and commission that its deposit was billed under. */
export function withDepositOf(terms: Terms, { depositTerms }: Contract): Contract {
  const { side, share, cedingCommission, brokerage } = depositTerms ?? {};
  return {
    ...openContract(terms.kind === 'treaty' ? { ...terms, side, share, cedingCommission, brokerage } : terms),
    terms,
  };
}

export function coverEnd({ terms, cancellation }: Agreement<Terms>): Day {
  return cancellation?.date ?? terms.expiry;
}

export function basisAt(terms: Terms, adjustment: number): LossBasis {
  const switched = 'incurredFromAdjustment' in terms && adjustment >= (terms.incurredFromAdjustment ?? Infinity);
  return switched ? 'incurred' : (terms.lossBasis ?? KINDS[terms.kind].lossBasis(terms));
}

export function alaeOf(terms: Terms): AlaeTreatment {
  return terms.alae ?? KINDS[terms.kind].alae;
}

const DAY_IN_WORDS = { lossDate: '', policyEffective: 'its policy began on ', reportDate: 'reported on ' };

/** The date of a claim that must lie in the term. */
export function attachesBy(terms: Terms): keyof typeof DAY_IN_WORDS {
  if (terms.kind !== 'treaty') return 'lossDate';
  if (terms.coverBasis === 'claims-made') return 'reportDate';
  return terms.coverBasis === 'risks-attaching' ? 'policyEffective' : 'lossDate';
}

/** Tells why a claim does not count under a contract, if it does not. */
export function exclusionOf(contract: Agreement<Terms>): (claim: Claim) => string | undefined {
  const from = contract.terms.effective;
  const to = coverEnd(contract);
  const by = attachesBy(contract.terms);
  const outside = (day: Day): string => `${DAY_IN_WORDS[by]}${day}, outside the time in force`;
  return (claim) => {
    const day = claim[by];
    return claim.excluded ?? (day !== undefined && (day < from || day >= to) ? outside(day) : undefined);
  };
}

/** The amounts that a loss run must give for an adjustment. */
export function needsOf(terms: Terms, adjustment: number): (LossBasis | 'alaePaid')[] {
  if (terms.kind === 'custom') return [];
  const paid = alaeOf(terms) === 'excluded' ? (['paid'] as const) : (['paid', 'alaePaid'] as const);
  const bases: (LossBasis | undefined)[] = [basisAt(terms, adjustment)];
  if (terms.kind === 'treaty') bases.push(terms.reinstatementBasis, terms.settleLosses ? 'paid' : undefined);
  return [...(bases.includes('incurred') ? (['incurred'] as const) : []), ...(bases.includes('paid') ? paid : [])];
}

export function cautions(agreement: Agreement<Terms>): Fault[] {
  return [...(KINDS[agreement.terms.kind].cautions?.(agreement) ?? []), ...ownLineCautions(agreement.terms)];
}

/** Every way in which the terms, the audit and the cancellation contradict each other. */
export function contradictions(agreement: Agreement<Terms>): Fault[] {
  const { terms } = agreement;
  const object = new Objections(terms);
  object.when(
    terms.expiry <= terms.effective,
    'expiry',
    `${terms.expiry} is not after the effective date, ${terms.effective}. The expiry is the first day not covered.`,
  );
  object.when(
    terms.firstValuation !== undefined && terms.firstValuation < terms.effective,
    'firstValuation',
    `${terms.firstValuation} is before the effective date, ${terms.effective}. Correct one of them.`,
  );
  object.when(
    'incurredFromAdjustment' in terms && (terms.lossBasis ?? KINDS[terms.kind].lossBasis(terms)) !== 'paid',
    'incurredFromAdjustment',
    'Only a paid plan switches to incurred. Set lossBasis to "paid", or remove this term.',
  );
  const { commutation } = agreement;
  object.when(commutation && terms.kind !== 'treaty', 'kind', 'Only a treaty is commuted. Close a policy instead.');
  object.when(
    commutation && commutation.date < terms.effective,
    'commutation',
    `${commutation?.date} is before the effective date, ${terms.effective}. Correct the date.`,
  );
  const ownRate = terms.exchangeRates?.[terms.currency];
  object.when(
    ownRate !== undefined && ownRate !== '1',
    'exchangeRates',
    `${terms.currency} is the contract's own currency, so its rate is 1. Give what the others count for in it.`,
  );
  if (terms.kind !== 'treaty') object.distinct('members', sharersOf(terms)?.map(({ name }) => name) ?? []);
  checkRounding(terms, object);
  checkCancellation(agreement, object);
  checkOpening(terms, object);
  // A kind's checks do arithmetic with the dates and the rounding, so those must be sound first.
  if (object.faults.length > 0) return object.faults;
  const faults = KINDS[terms.kind].contradictions(agreement);
  return faults.length > 0 ? faults : ownLineFaults(agreement);
}

function checkRounding({ rounding, currency: code }: Terms, object: Objections<Terms>): void {
  if (rounding === undefined) return;
  const currency = Currency.of(code);
  const unit = currency.parse(rounding);
  object.when(
    unit === 0n || Ratio.of(currency.format(unit)).compare(Ratio.of(rounding)) !== 0,
    'rounding',
    `${code} cannot be billed in units of ${rounding}. Give a multiple of ${currency.format(1n)}.`,
  );
}

function checkCancellation({ terms, cancellation }: Agreement<Terms>, object: Objections<Terms>): void {
  if (!cancellation) return;
  const inForce = daysBetween(terms.effective, cancellation.date);
  const term = daysBetween(terms.effective, terms.expiry);
  object.when(
    inForce < 0 || inForce >= term,
    'cancellation',
    `${cancellation.date} is outside the term. Give a day from ${terms.effective} and before ${terms.expiry}.`,
  );
  if (cancellation.earned === undefined) return;
  object.when(inForce === 0, 'cancellation', 'The policy was never in force. Cancel it pro rata.');
  object.when(
    Ratio.of(cancellation.earned).times(BigInt(term)).compare(BigInt(inForce)) < 0,
    'cancellation',
    `A short rate of ${cancellation.earned} earns less than pro rata, which is ${inForce} of ${term} days. Check the table.`,
  );
}
