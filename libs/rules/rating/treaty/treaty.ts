import { type Expression, say, ZERO } from '#rules/expressions';
import type { Agreement, Kind, Occasion, Rule } from '../kind.js';
import { type Covered, covered, showLosses } from '../claims/loss-lines.js';
import type { Sheet } from '../sheet.js';
import { inputsOf } from '../terms/term.js';
import { treatyContradictions } from './check-treaty.js';
import { cedingCommission, profitCommission } from './commissions.js';
import { Layer } from './layer.js';
import { reinstatementPremium } from './reinstatements.js';
import { brokerageOn, onOurSide, ourShareOf, treatyDeposit, wholePremium } from './treaty-premium.js';
import { TREATY_TERMS, type TreatyTerms } from './treaty-terms.js';

export const treaty: Kind<TreatyTerms> = {
  terms: TREATY_TERMS,
  lossBasis: () => 'incurred',
  alae: 'inside',
  contradictions: treatyContradictions,
  deposit: treatyDeposit,
  rule: treatyRule,
};

/** From the reinsurer's side, until the last line. */
function treatyRule(agreement: Agreement<TreatyTerms>, occasion: Occasion, sheet: Sheet): Rule {
  const stated = agreement.terms;
  const terms = inputsOf(TREATY_TERMS, stated);
  const layer = new Layer(terms, stated);
  const losses = covered(layer.cover, occasion, 'In the layer', sheet);
  showLosses(losses, occasion, sheet);
  const aggregate = aggregateLoss(layer, losses, sheet);

  const whole = wholePremium(terms, agreement.audit, aggregate);
  const premium = sheet.line('premium', ourShareOf(whole, terms.share, sheet));
  const ceded = sheet.line('cededLoss', layer.ceded(aggregate, premium));
  const reinstating = reinstatementPremium(stated, terms, { layer, losses, aggregate, premium }, sheet);
  const reinstatement = reinstating.premium;
  const income = premium.plus(reinstatement).shownAs();
  const result = { premium, income, ceded, carriesFrom: stated.carryForwardFrom };
  const commission = cedingCommission(terms, result, sheet);
  const profitShare = profitCommission(terms, result, commission, sheet);
  const brokerage = brokerageOn(income, stated, terms, sheet);

  const cededOf = (inLayer: Expression): Expression => layer.ceded(layer.aggregate(inLayer).shownAs(), premium);
  const paidLosses = stated.settleLosses ? onPaid(losses, occasion, sheet) : undefined;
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
    paidLosses,
    listed: losses.counted.is('>', ZERO).times(losses.counted.is('<', losses.gross)),
    open: terms.swing?.basic ?? whole,
    cededOf,
    reinstated: reinstating.reinstated,
  };
}

function aggregateLoss(layer: Layer, losses: Covered, sheet: Sheet): Expression {
  const { capacity } = layer;
  const { retention, limit } = layer.cover;
  const start = retention && sheet.known(retention).sign > 0 ? `above ${sheet.shown(retention)}` : 'from the ground up';
  const each = limit ? say`each occurrence ${start}, at most ${limit}` : say`each occurrence ${start}`;
  const inLayer = sheet.memo('layerLosses', losses.allCounted.worded(each));
  const aggregate = sheet.memo('aggregateLoss', layer.aggregate(inLayer));
  if (capacity) sheet.memo('coverLeft', capacity.minus(aggregate.roundedTo(sheet.minorUnit)).noted(', for 100%'));
  return aggregate;
}

function onPaid(losses: Covered, { basis, alae }: Occasion, sheet: Sheet): Covered {
  return basis === 'paid' ? losses : covered(losses.cover, { basis: 'paid', alae }, 'In the layer, paid', sheet);
}
