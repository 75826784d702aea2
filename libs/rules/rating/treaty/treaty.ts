import { type Expression, say, ZERO } from '#rules/expressions';
import type { Agreement, Kind, Occasion, Rule } from '../kind.js';
import { covered, grossOf, OCCURRENCE, showLosses, sumOfGross } from '../claims/loss-lines.js';
import type { Sheet } from '../sheet.js';
import type { LossBasis } from '../terms/common-terms.js';
import { inputsOf } from '../terms/term.js';
import { treatyCautions } from './check-premium.js';
import { treatyContradictions } from './check-treaty.js';
import { cedingCommission, profitCommission } from './commissions.js';
import { Layer, type Layered } from './layer.js';
import { reinstatementPremium } from './reinstatements.js';
import { coverInWords, showSubjectLosses, subjectLosses } from './subject-losses.js';
import {
  brokerageOn,
  onOurSide,
  ourShareOf,
  reported,
  subjectPremiumOf,
  treatyDeposit,
  wholePremium,
} from './treaty-premium.js';
import { TREATY_TERMS, type TreatyInputs, type TreatyTerms } from './treaty-terms.js';

export const treaty: Kind<TreatyTerms> = {
  terms: TREATY_TERMS,
  lossBasis: () => 'incurred',
  alae: 'inside',
  contradictions: treatyContradictions,
  cautions: treatyCautions,
  deposit: treatyDeposit,
  rule: treatyRule,
};

/** From the reinsurer's side, until the last line. */
function treatyRule(agreement: Agreement<TreatyTerms>, occasion: Occasion, sheet: Sheet): Rule {
  const stated = agreement.terms;
  const terms = inputsOf(TREATY_TERMS, stated);
  const subjectPremium = subjectPremiumOf(agreement, terms);
  const layer = new Layer(terms, stated, subjectPremium);
  const lossesOn = lossesUnder(layer, stated, terms, occasion, sheet);
  const losses = lossesOn(occasion.basis);
  const isGross = losses.amounts === OCCURRENCE[occasion.basis];
  const allGross = isGross ? losses.allGross : sumOfGross(grossOf(occasion), occasion);
  showLosses({ allGross }, occasion, sheet);
  showSubjectLosses(losses.subject, stated, occasion, sheet);
  const ibnr = occasion.basis === 'incurred' ? reported('ibnr', stated) : undefined;
  const aggregate = aggregateLoss(layer, losses, ibnr, sheet);

  const whole = wholePremium(terms, subjectPremium, aggregate);
  const premium = sheet.line('premium', ourShareOf(whole, terms.share, sheet));
  const earned = premiumEarned(stated, terms, sheet) ?? premium;
  const ceded = sheet.line('cededLoss', layer.ceded(aggregate, earned));

  // IBNR reinstates nothing.
  const reinstating = lossesOn(stated.reinstatementBasis ?? occasion.basis);
  const used = reinstating === losses && !ibnr ? aggregate : lossReinstated(layer, reinstating, stated, sheet);
  const reinstated = reinstatementPremium(
    stated,
    terms,
    { layer, losses: reinstating, aggregate: used, premium },
    sheet,
  );
  const reinstatement = reinstated.premium;

  const income = premium.plus(reinstatement).shownAs();
  const result = {
    premium: earned,
    unearned: earned === premium ? undefined : premium.minus(earned),
    income: earned === premium ? income : earned.plus(reinstatement).shownAs(),
    ceded,
    carriesFrom: stated.carryForwardFrom,
  };
  const { commission, earned: commissionEarned, onScale } = cedingCommission(terms, result, sheet);
  const profitShare = profitCommission(terms, result, commissionEarned, sheet);
  const brokerage = brokerageOn(income, stated, terms, sheet);

  const cededOf = (inLayer: Expression): Expression => layer.ceded(layer.aggregate(inLayer).shownAs(), earned);
  const paidLosses = stated.settleLosses ? lossesOn('paid') : undefined;
  const paidLoss = paidLosses ? sheet.line('paidLoss', cededOf(paidLosses.allCounted)) : undefined;

  const deductions = [commission, profitShare, brokerage.ours, paidLoss].map((amount) => amount?.unlessZero());
  const balance = premium.plus(reinstatement.unlessZero()).minus(...deductions);
  return {
    total: sheet.line('total', onOurSide(balance, stated)),
    parts: {
      cededLoss: ceded,
      ratableLoss: aggregate,
      premium,
      reinstatementPremium: reinstatement,
      commission,
      profitCommission: profitShare,
      brokerage: brokerage.reinsurers,
    },
    losses,
    allGross,
    otherLosses: [paidLosses, reinstating].find((each) => each && each !== losses),
    listed: losses.counted.is('>', ZERO).times(losses.counted.is('<', losses.gross)),
    open: terms.swing?.basic ?? whole,
    treaty: { layer, lossesOn, cededOf, onScale },
    reinstated: reinstated.reinstated,
  };
}

/** Gives the same lines each time that it is asked for a basis. */
function lossesUnder(
  { cover }: Layer,
  stated: TreatyTerms,
  terms: TreatyInputs,
  occasion: Occasion,
  sheet: Sheet,
): (basis: LossBasis) => Layered {
  const made: Partial<Record<LossBasis, Layered>> = {};
  const make = (basis: LossBasis): Layered => {
    const measure = { basis, alae: occasion.alae };
    const subject = subjectLosses(stated, terms, measure, sheet);
    const heading = basis === occasion.basis ? 'In the layer' : `In the layer, ${basis}`;
    return { ...covered(cover, measure, heading, sheet, subject.occurrence), subject };
  };
  return (basis) => (made[basis] ??= make(basis));
}

function aggregateLoss(layer: Layer, losses: Layered, ibnr: Expression | undefined, sheet: Sheet): Expression {
  const { capacity, cover } = layer;
  const inLayer = sheet.memo(
    'layerLosses',
    losses.allCounted.worded(say`each occurrence ${coverInWords(cover, sheet)}`),
  );
  // A negative IBNR may release more than there is.
  const withIbnr = ibnr ? inLayer.plus(ibnr.shownAs('IBNR')) : undefined;
  const sum = withIbnr?.atLeast(ZERO).worded((words) => words.of(withIbnr)) ?? inLayer;
  const aggregate = sheet.memo('aggregateLoss', layer.aggregate(sum));
  if (capacity) sheet.memo('coverLeft', capacity.minus(aggregate.roundedTo(sheet.minorUnit)).noted(', for 100%'));
  return aggregate;
}

/** The aggregate loss that reinstatements follow, where that is not the one which is ceded. */
function lossReinstated(
  layer: Layer,
  losses: Layered,
  { reinstatements, reinstatementBasis }: TreatyTerms,
  sheet: Sheet,
): Expression {
  const used = layer.aggregate(losses.allCounted.shownAs(`${reinstatementBasis ?? 'reported'} in the layer`));
  return reinstatements ? sheet.memo('lossReinstated', used) : used;
}

function premiumEarned(stated: TreatyTerms, { share, rate }: TreatyInputs, sheet: Sheet): Expression | undefined {
  const whole = reported('earnedPremium', stated)?.shownAs('reported earned premium').times(rate);
  return whole ? sheet.line('premiumEarned', ourShareOf(whole, share, sheet)) : undefined;
}
