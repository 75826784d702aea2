import { clamp, type Money, Ratio, times } from '#core';
import type { Agreement, Experience, Kind } from '../kind.js';
import { limitLosses, upTo } from '../limit-losses.js';
import type { Worksheet } from '../worksheet.js';
import { retroCautions, retroContradictions } from './check-retro.js';
import { amountOrFactor, basicFactor, premiumBounds, ratioOf } from './premium-parts.js';
import { retroSchema, type RetroTerms } from './retro-terms.js';
import { standardPremium, stateAverage, writtenPremium } from './standard-premium.js';

export const retro: Kind<RetroTerms> = {
  lossBasis: 'incurred',
  alae: 'excluded',
  schema: retroSchema,
  contradictions: retroContradictions,
  cautions: retroCautions,
  deposit: (terms, sheet) => sheet.money(terms.depositPremium) ?? writtenPremium(terms, sheet),
  rate: rateRetro,
};

function rateRetro(agreement: Agreement<RetroTerms>, experience: Experience, sheet: Worksheet): Money {
  const { terms } = agreement;
  const { say } = sheet;
  const conversion = Ratio.of(terms.lossConversionFactor ?? '1');
  const excessFactor = stateAverage(agreement, 'excessLossFactor') ?? ratioOf(terms.excessLossFactor);
  const developmentFactor = ratioOf(terms.developmentFactors?.[experience.adjustment - 1]);

  const ratable = ratableLosses(terms, experience, sheet);
  const base = standardPremium(agreement, sheet);
  const part = (name: string, amount: string | undefined, ...factors: [Ratio | undefined, ...Ratio[]]): Money =>
    amountOrFactor(name, amount, factors, base, sheet) ?? sheet.line(name, 0n, 'none');
  const basic = part('basicPremium', terms.basicPremium, basicFactor(terms, base.standard, sheet));
  const converted = sheet.line('convertedLosses', times(ratable, conversion), say`${ratable} × ${conversion}`);
  const excess = part('excessLossPremium', terms.excessLossPremium, excessFactor, conversion);
  const development = part('developmentPremium', undefined, developmentFactor, conversion);

  const tax = taxOf(agreement);
  const parts = [basic, converted, excess, development].filter((amount, i) => i < 2 || amount !== 0n);
  const formula = `(${parts.map((amount) => say`${amount}`).join(' + ')}) ${tax.words}`;
  const taxed = sheet.line('taxedPremium', times(basic + converted + excess + development, tax.multiplier), formula);
  // The bounds include tax, so they apply last.
  const { minimum, maximum } = premiumBounds(terms, base, sheet);
  return sheet.line('premium', clamp(taxed, minimum, maximum), say`${taxed}${sheet.bounds(minimum, maximum)}`);
}

/** The generalised loss of Campana, Carleo and Ferretti (2024), equation 1. */
function ratableLosses(terms: RetroTerms, experience: Experience, sheet: Worksheet): Money {
  const { say } = sheet;
  const limit = sheet.money(terms.accidentLimit);
  const limitWords = limit === undefined ? 'no accident limit' : say`each occurrence at most ${limit}`;
  const limited = sheet.line('limitedLosses', limitLosses(experience, upTo(limit), sheet), limitWords);
  const factor = Ratio.of(terms.lossDevelopmentFactors?.[experience.adjustment - 1] ?? '1');
  const developed = sheet.line('developedLosses', times(limited, factor), say`${limited} × ${factor}`);

  const [minimum, maximum] = [sheet.money(terms.minimumRatableLoss), sheet.money(terms.maximumRatableLoss)];
  const coverage = sheet.money(terms.coverageLimit);
  const uncovered = coverage === undefined ? 0n : clamp(developed - coverage, 0n);
  const coverageWords = coverage === undefined ? '' : say`, plus all above ${coverage}`;
  const formula = say`${developed}${sheet.bounds(minimum, maximum)}${coverageWords}`;
  return sheet.line('ratableLosses', clamp(developed, minimum, maximum).plus(uncovered), formula);
}

export function taxOf(agreement: Agreement<RetroTerms>): { multiplier: Ratio; words: string } {
  const { taxRate, taxMultiplier = '1' } = agreement.terms;
  if (taxRate !== undefined) {
    return { multiplier: Ratio.ONE.over(Ratio.ONE.minus(Ratio.of(taxRate))), words: `÷ (1 − ${taxRate})` };
  }
  const multiplier = stateAverage(agreement, 'taxMultiplier') ?? Ratio.of(taxMultiplier);
  return { multiplier, words: `× ${multiplier.toString()}` };
}
