import { type Expression, ONE, say } from '#rules/expressions';
import type { Agreement, Kind, Occasion, Rule } from '../kind.js';
import { type Covered, covered, showLosses } from '../claims/loss-lines.js';
import type { Sheet } from '../sheet.js';
import { statedDeposit } from '../terms/common-terms.js';
import { inputsOf } from '../terms/term.js';
import { retroCautions, retroContradictions } from './check-retro.js';
import { basicFactor, premiumBounds, premiumPart } from './premium-parts.js';
import { RETRO_TERMS, type RetroInputs, type RetroTerms } from './retro-terms.js';
import { standardPremium, stateAverages, writtenPremium } from './standard-premium.js';

export const retro: Kind<RetroTerms> = {
  terms: RETRO_TERMS,
  lossBasis: () => 'incurred',
  alae: 'excluded',
  contradictions: retroContradictions,
  cautions: retroCautions,
  deposit: (terms) => statedDeposit(terms) ?? writtenPremium(inputsOf(RETRO_TERMS, terms)),
  rule: retroRule,
};

function retroRule(agreement: Agreement<RetroTerms>, occasion: Occasion, sheet: Sheet): Rule {
  const stated = inputsOf(RETRO_TERMS, agreement.terms);
  const terms = { ...stated, ...stateAverages(agreement, stated) };
  const conversion = terms.lossConversionFactor;
  const losses = covered({ limit: terms.accidentLimit }, occasion, 'Limited', sheet);
  showLosses(losses, occasion, sheet);
  const ratable = ratableLosses(terms, losses, occasion.adjustment, sheet);

  const base = standardPremium(agreement, terms, sheet);
  const part = (
    name: string,
    amount: Expression | undefined,
    factor: Expression | undefined,
    by?: Expression,
  ): Expression => premiumPart(name, { amount, factor, by }, base, sheet) ?? sheet.none(name);
  const basic = part('basicPremium', terms.basicPremium, basicFactor(terms, base.standard, sheet));
  const converted = sheet.line('convertedLosses', ratable.times(conversion));
  const excess = part('excessLossPremium', terms.excessLossPremium, terms.excessLossFactor, conversion);
  const developmentFactor = terms.developmentFactors?.[occasion.adjustment - 1];
  const development = part('developmentPremium', undefined, developmentFactor, conversion);

  const withTax = (amount: Expression): Expression =>
    terms.taxRate ? amount.over(ONE.minus(terms.taxRate)) : amount.times(terms.taxMultiplier);
  const taxed = sheet.line(
    'taxedPremium',
    withTax(basic.plus(converted, excess.unlessZero(), development.unlessZero())),
  );
  // The bounds include tax, so they apply last.
  const { minimum, maximum } = premiumBounds(terms, base, sheet);
  const premium = sheet.line('premium', taxed.between(minimum, maximum));
  return {
    total: premium,
    parts: { ratableLoss: ratable, premium },
    losses,
    listed: terms.accidentLimit ? losses.counted.is('<', losses.gross) : undefined,
    open: basic,
    factors: {
      basic,
      excess,
      development,
      conversion,
      tax: withTax(ONE),
      minimum,
      maximum,
      minimumRatable: terms.minimumRatableLoss,
      maximumRatable: terms.maximumRatableLoss,
      coverageLimit: terms.coverageLimit,
    },
  };
}

/** The generalised loss of Campana, Carleo and Ferretti (2024), equation 1. */
function ratableLosses(terms: RetroInputs, losses: Covered, adjustment: number, sheet: Sheet): Expression {
  const { accidentLimit, coverageLimit } = terms;
  const each = accidentLimit ? say`each occurrence at most ${accidentLimit}` : say`no accident limit`;
  const limited = sheet.line('limitedLosses', losses.allCounted.worded(each));
  const developed = sheet.line('developedLosses', limited.times(terms.lossDevelopmentFactors?.[adjustment - 1] ?? ONE));
  const held = developed.between(terms.minimumRatableLoss, terms.maximumRatableLoss);
  if (!coverageLimit) return sheet.line('ratableLosses', held);
  const withUncovered = held.plus(developed.above(coverageLimit));
  return sheet.line('ratableLosses', withUncovered.worded(say`${held}, plus all above ${coverageLimit}`));
}
