import { atom, type Expression, when, wholeNumber, type Words, ZERO } from '#rules/expressions';
import type { Rule } from '../kind.js';
import { inputFrom, timeBetween } from '../claims/inputs.js';
import type { Covered } from '../claims/loss-lines.js';
import { NO_MONEY, type Sheet } from '../sheet.js';
import type { Layer } from './layer.js';
import type { TreatyInputs, TreatyTerms } from './treaty-terms.js';

const MAX_PARTS_SHOWN = 8;

/** The cover that is reinstated at one rate. */
interface Band {
  amount: Expression;
  rate: Expression;
}

/** All that is reinstated, weighted, and the parts of that for the worksheet. */
interface Charged {
  weighted: Expression;
  parts: (words: Words) => string[];
}

/** The cover that an aggregate loss has used, cut where one rate gives way to the next. */
function bandsOf(aggregate: Expression, stated: TreatyTerms, { limit, reinstatements }: TreatyInputs): Band[] {
  return reinstatements!.map((rate, k, rates) => {
    const start = k === 0 ? undefined : limit!.times(wholeNumber(k));
    const repeats = stated.unlimitedReinstatements && k === rates.length - 1;
    return { amount: aggregate.above(start).atMost(repeats ? undefined : limit), rate };
  });
}

function weighted(bands: readonly Band[]): Expression {
  const [first = NO_MONEY, ...rest] = bands.map(({ amount, rate }) => amount.times(rate));
  return first.plus(...rest);
}

/** In words, the bands that cost something. `row` is the occurrence, for bands that are of one. */
function charges(bands: readonly Band[], words: Words, row = 0): string[] {
  return bands.flatMap(({ amount, rate }) => {
    const used = words.evaluation.numberAt(amount, row);
    return used.sign > 0 && !words.isZero(rate) ? [`${words.shown(used, true)} × ${words.figure(rate)}`] : [];
  });
}

/** Each occurrence reinstates what it adds to the aggregate, for the part of the term that is left. */
function timed(stated: TreatyTerms, terms: TreatyInputs, layer: Layer, { counted }: Covered): Charged {
  const unit = stated.reinstatementTime!;
  const left = inputFrom('time-left', unit, 'occurrence', 'factor', `Unexpired ${unit}`);
  const term = wholeNumber(timeBetween(unit, stated.effective, stated.expiry), `Term in ${unit}`);
  const soFar = counted.soFar().labelled('In the layer so far');
  const before = bandsOf(layer.aggregate(soFar.minus(counted)).labelled('Aggregate before'), stated, terms);
  const after = bandsOf(layer.aggregate(soFar).labelled('Aggregate after'), stated, terms);
  const bands = after.map(({ amount, rate }, k) => ({ amount: amount.minus(before[k]!.amount), rate }));
  const isHit = counted.is('>', ZERO);
  const each = when(isHit, weighted(bands).times(left).over(term), ZERO).labelled('Reinstated, by rate and time');
  return {
    weighted: each.sumBy('contract'),
    parts(words) {
      const { evaluation } = words;
      const hits = new Set(evaluation.rowsWhere(isHit));
      const parts: string[] = [];
      for (const row of evaluation.data.inTurn().filter((occurrence) => hits.has(occurrence))) {
        const time = `${evaluation.numberAt(left, row).toString()}/${words.figure(term, String)}`;
        parts.push(...charges(bands, words, row).map((charge) => `${charge} × ${time}`));
        if (parts.length > MAX_PARTS_SHOWN) break;
      }
      return parts;
    },
  };
}

export function reinstatementPremium(
  stated: TreatyTerms,
  terms: TreatyInputs,
  { layer, losses, aggregate, premium }: { layer: Layer; losses: Covered; aggregate: Expression; premium: Expression },
  sheet: Sheet,
): { premium: Expression; reinstated?: Rule['reinstated'] } {
  const { limit } = terms;
  if (!limit || !terms.reinstatements) return { premium: sheet.none('reinstatementPremium') };
  const bands = bandsOf(aggregate, stated, terms);
  const charged: Charged = stated.reinstatementTime
    ? timed(stated, terms, layer, losses)
    : { weighted: weighted(bands), parts: (words) => charges(bands, words) };

  const amount = premium.times(charged.weighted).over(limit);
  const worded = amount.worded((words) => {
    const parts = charged.parts(words);
    if (parts.length === 0) return atom('no cover reinstated at a charge');
    const inShort = `${words.figure(charged.weighted)} reinstated, weighted by rate and time`;
    const reinstated = parts.length > MAX_PARTS_SHOWN ? inShort : parts.join(' + ');
    return atom(`${words.figure(premium)} × (${reinstated}) ÷ ${words.figure(limit)}`);
  });
  const byRate = (inLayer: Expression): Expression => weighted(bandsOf(layer.aggregate(inLayer), stated, terms));
  return {
    premium: sheet.line('reinstatementPremium', worded),
    reinstated: stated.reinstatementTime ? { timed: charged.weighted, byRate } : undefined,
  };
}
