import { type Fault, Ratio } from '#core';
import { say } from '#rules/expressions';
import type { Agreement, Kind, Occasion, Rule } from '../kind.js';
import { covered, showLosses } from '../claims/loss-lines.js';
import type { Sheet } from '../sheet.js';
import type { CommonTerms } from '../terms/common-terms.js';
import { Objections } from '../terms/objections.js';
import { incurredFromAdjustment, lossConversionFactor, members, taxMultiplier } from '../terms/policy-terms.js';
import { inputsOf, limit, type Stated } from '../terms/term.js';

const TERMS = {
  deductible: limit({ label: 'Deductible', help: 'The most that the insured bears of one occurrence.' }),
  disappearsAt: limit({
    label: 'Disappears at',
    help: "The size of occurrence at which the insured's part has fallen to nothing.",
  }).optional(),
  aggregateLimit: limit({ label: 'Aggregate limit', help: 'The most that the insured bears in all.' }).optional(),
  lossConversionFactor,
  taxMultiplier: taxMultiplier.orElse('1'),
  incurredFromAdjustment,
  members,
};

export type LargeDeductibleTerms = CommonTerms & Stated<typeof TERMS> & { kind: 'large-deductible' };

export const largeDeductible: Kind<LargeDeductibleTerms> = {
  terms: TERMS,
  lossBasis: () => 'paid',
  alae: 'inside',
  contradictions,
  rule,
};

function contradictions({ terms, audit, cancellation }: Agreement<LargeDeductibleTerms>): Fault[] {
  const object = new Objections(terms);
  const { deductible, disappearsAt } = terms;
  object.when(
    disappearsAt !== undefined && Ratio.of(disappearsAt).compare(Ratio.of(deductible)) <= 0,
    'disappearsAt',
    `${disappearsAt} is not above the deductible, ${deductible}. Correct one of them.`,
  );
  const noPremium = 'A large deductible bills losses and has no premium to adjust.';
  object.when(audit !== undefined, 'kind', `${noPremium} Endorse its terms instead.`);
  object.when(cancellation?.method === 'short-rate', 'kind', `${noPremium} Cancel it pro rata.`);
  return object.faults;
}

function rule(agreement: Agreement<LargeDeductibleTerms>, occasion: Occasion, sheet: Sheet): Rule {
  const terms = inputsOf(TERMS, agreement.terms);
  const { deductible, disappearsAt } = terms;
  const losses = covered({ limit: deductible, disappearsAt }, occasion, 'Within the deductible', sheet);
  showLosses(losses, occasion, sheet);
  const each = disappearsAt
    ? say`each occurrence at most ${deductible}, disappearing at ${disappearsAt}`
    : say`each occurrence at most ${deductible}`;
  const borne = sheet.memo('deductibleLosses', losses.allCounted.worded(each));
  const limited = sheet.line('limitedLosses', borne.atMost(terms.aggregateLimit));
  const converted = sheet.line('convertedLosses', limited.times(terms.lossConversionFactor));
  const total = sheet.line('total', converted.times(terms.taxMultiplier));
  return {
    total,
    parts: { ratableLoss: limited, premium: total },
    losses,
    listed: losses.counted.is('<', losses.gross),
    factors: { conversion: terms.lossConversionFactor, tax: terms.taxMultiplier, maximumRatable: terms.aggregateLimit },
  };
}
