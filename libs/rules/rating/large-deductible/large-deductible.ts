import { z } from 'zod';
import { clamp, type Fault, type Money, Ratio, strict, times } from '#core';
import type { Agreement, Experience, Kind } from '../kind.js';
import { limitLosses, upTo } from '../limit-losses.js';
import type { Cover } from '../occurrences.js';
import { incurredFromAdjustment, lossConversionFactor, taxMultiplier } from '../retro/retro-terms.js';
import { commonTerms } from '../terms/common-terms.js';
import { Objections } from '../terms/objections.js';
import { amount } from '../terms/values.js';
import type { Worksheet } from '../worksheet.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the schema is the source of the type
function schema(digits: number) {
  const limit = amount(digits, 'positive');
  return strict({
    ...commonTerms(digits),
    kind: z.literal('large-deductible'),
    deductible: limit,
    disappearsAt: limit.optional(),
    aggregateLimit: limit.optional(),
    lossConversionFactor,
    taxMultiplier,
    incurredFromAdjustment,
  });
}

export type LargeDeductibleTerms = z.output<ReturnType<typeof schema>>;

export const largeDeductible: Kind<LargeDeductibleTerms> = {
  lossBasis: 'paid',
  alae: 'inside',
  schema,
  contradictions,
  deposit: (terms, sheet) => sheet.money(terms.depositPremium) ?? 0n,
  rate,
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

/** Gillam and Snader (1992): the insured's part falls in a straight line from the deductible to nothing. */
function disappearing(deductible: Money, gone: Money): Cover {
  return (loss) => {
    if (loss <= deductible) return loss;
    return loss >= gone ? 0n : new Ratio(deductible * (gone - loss), gone - deductible);
  };
}

function rate({ terms }: Agreement<LargeDeductibleTerms>, experience: Experience, sheet: Worksheet): Money {
  const { say } = sheet;
  const [deductible, gone] = [sheet.money(terms.deductible), sheet.money(terms.disappearsAt)];
  const aggregate = sheet.money(terms.aggregateLimit);
  const [conversion, tax] = [Ratio.of(terms.lossConversionFactor ?? '1'), Ratio.of(terms.taxMultiplier ?? '1')];

  const borne = limitLosses(experience, gone === undefined ? upTo(deductible) : disappearing(deductible, gone), sheet);
  const words = say`each occurrence at most ${deductible}` + (gone === undefined ? '' : say`, disappearing at ${gone}`);
  const shown = sheet.memo('deductibleLosses', borne, words);
  const held = say`${shown}${sheet.bounds(undefined, aggregate)}`;
  const limited = sheet.line('limitedLosses', clamp(borne, undefined, aggregate), held);
  const converted = sheet.line('convertedLosses', times(limited, conversion), say`${limited} × ${conversion}`);
  return sheet.line('total', times(converted, tax), say`${converted} × ${tax}`);
}
