import { clamp, daysBetween, type Money, monthsBegun, Ratio, times } from '#core';
import { CannotRate } from '../cannot-rate.js';
import type { Worksheet } from '../worksheet.js';
import type { Layer, LayerLoss } from './layer.js';
import type { TreatyTerms } from './treaty-terms.js';

const MAX_PARTS_SHOWN = 8;

interface Reinstated {
  amount: Ratio;
  rate: Ratio;
  /** The unexpired part of the term, as days or months of the whole. */
  time?: [left: number, whole: number];
}

/** The cover used between two aggregates, cut where one rate gives way to the next. */
function bands(terms: TreatyTerms, limit: Money, before: Ratio, after: Ratio): Reinstated[] {
  const rates = terms.reinstatements ?? [];
  return rates.flatMap((text, k) => {
    const repeats = terms.unlimitedReinstatements && k === rates.length - 1;
    const [low, high] = [BigInt(k) * limit, repeats ? undefined : BigInt(k + 1) * limit];
    const [amount, rate] = [clamp(after, low, high).minus(clamp(before, low, high)), Ratio.of(text)];
    return amount.sign > 0 && rate.sign > 0 ? [{ amount, rate }] : [];
  });
}

function timed(terms: TreatyTerms, layer: Layer, losses: readonly LayerLoss[]): Reinstated[] {
  const between = terms.reinstatementTime === 'days' ? daysBetween : monthsBegun;
  const hits = losses.filter(({ inLayer }) => Ratio.of(inLayer).sign > 0);
  return [...layer.inTurn(hits)].flatMap(({ occurrence: { id, lossDate }, before, after }) => {
    if (!lossDate) {
      throw new CannotRate(`Occurrence ${id} has no loss date, which reinstatementTime needs. Import it with one.`);
    }
    const time: [number, number] = [between(lossDate, terms.expiry), between(terms.effective, terms.expiry)];
    return bands(terms, layer.limit!, before, after).map((band) => ({ ...band, time }));
  });
}

export function reinstatementPremium(
  terms: TreatyTerms,
  { layer, losses, aggregate }: { layer: Layer; losses: readonly LayerLoss[]; aggregate: Ratio },
  premium: Money,
  sheet: Worksheet,
): Money {
  const { say } = sheet;
  const { limit } = layer;
  if (limit === undefined || !terms.reinstatements) return sheet.line('reinstatementPremium', 0n, 'none');
  const parts = terms.reinstatementTime ? timed(terms, layer, losses) : bands(terms, limit, Ratio.ZERO, aggregate);
  if (parts.length === 0) return sheet.line('reinstatementPremium', 0n, 'no cover reinstated at a charge');

  const charged = Ratio.sum(
    parts.map(({ amount, rate, time = [1, 1] }) => times(amount, rate, new Ratio(BigInt(time[0]), BigInt(time[1])))),
  );
  const words =
    parts.length > MAX_PARTS_SHOWN
      ? say`${charged.round()} reinstated, weighted by rate and time`
      : parts
          .map(({ amount, rate, time }) => say`${amount.round()} × ${rate}${time ? ` × ${time.join('/')}` : ''}`)
          .join(' + ');
  return sheet.line(
    'reinstatementPremium',
    times(premium, charged).over(limit),
    say`${premium} × (${words}) ÷ ${limit}`,
  );
}
