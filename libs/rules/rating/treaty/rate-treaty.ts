import { type Money, plural, Ratio, sum } from '#core';
import type { Agreement, Experience, Kind } from '../kind.js';
import type { Worksheet } from '../worksheet.js';
import { treatyContradictions } from './check-treaty.js';
import { cedingCommission, profitCommission } from './commissions.js';
import { Layer, type LayerLoss } from './layer.js';
import { reinstatementPremium } from './reinstatements.js';
import { brokerage, treatyDeposit, wholePremium } from './treaty-premium.js';
import { treatySchema, type TreatyTerms } from './treaty-terms.js';

export const treaty: Kind<TreatyTerms> = {
  lossBasis: 'incurred',
  alae: 'inside',
  schema: treatySchema,
  contradictions: treatyContradictions,
  deposit: treatyDeposit,
  rate: rateTreaty,
};

/** From the reinsurer's side, until the last line. */
function rateTreaty(agreement: Agreement<TreatyTerms>, experience: Experience, sheet: Worksheet): Money {
  const { terms } = agreement;
  const { say } = sheet;
  const layer = new Layer(terms, sheet);
  const losses = layer.losses(experience.occurrences(experience.basis), experience.alae);
  const aggregate = aggregateLoss(layer, losses, experience, sheet);

  const whole = wholePremium(agreement, aggregate, sheet);
  const formula = layer.share.compare(1n) === 0 ? whole.words : say`${layer.share} × (${whole.words})`;
  const premium = sheet.line('premium', whole.value.times(layer.share), formula);
  const ceded = cededLoss('cededLoss', layer, aggregate, premium, sheet);
  const reinstatement = reinstatementPremium(terms, { layer, losses, aggregate }, premium, sheet);
  const result = { premium, reinstatement, ceded, previous: experience.previous };
  const commission = cedingCommission(terms, result, sheet);
  const deductions = [
    commission,
    profitCommission(terms, result, commission, sheet),
    brokerage(terms, premium + reinstatement, sheet),
    terms.settleLosses ? paidLoss(layer, experience, premium, sheet) : 0n,
  ].filter((amount) => amount !== 0n);

  const balance = premium + reinstatement - sum(deductions);
  const words =
    say`${premium}` +
    (reinstatement ? say` + ${reinstatement}` : '') +
    deductions.map((amount) => say` − ${amount}`).join('');
  return terms.side === 'ceded'
    ? sheet.line('total', -balance, `−(${words}), as we are the cedant`)
    : sheet.line('total', balance, words);
}

function aggregateLoss(layer: Layer, losses: LayerLoss[], { basis, alae }: Experience, sheet: Worksheet): Ratio {
  const { say } = sheet;
  const { retention, limit, aggregateDeductible, capacity } = layer;
  for (const { occurrence, gross, inLayer } of losses) {
    const counted = Ratio.of(inLayer);
    if (counted.sign > 0 && counted.compare(gross) < 0) sheet.list(occurrence, gross, inLayer);
  }
  sheet.memo(
    'losses',
    sum(losses.map(({ gross }) => gross)),
    `${plural(losses.length, 'occurrence')}, ${basis}, ALAE ${alae}`,
  );
  const inLayer = Ratio.sum(losses.map((loss) => loss.inLayer));
  const each = (retention ? say` above ${retention}` : ' from the ground up') + sheet.bounds(undefined, limit);
  const shown = sheet.memo('layerLosses', inLayer, `each occurrence${each}`);

  const aggregate = layer.aggregate(inLayer);
  const less = aggregateDeductible ? say` − ${aggregateDeductible}, at least 0` : '';
  const used = sheet.memo('aggregateLoss', aggregate, say`${shown}${less}${sheet.bounds(undefined, capacity)}`);
  if (capacity !== undefined) sheet.memo('coverLeft', capacity - used, say`${capacity} − ${used}, for 100%`);
  return aggregate;
}

function cededLoss(name: string, layer: Layer, aggregate: Ratio, premium: Money, sheet: Worksheet): Money {
  const { say } = sheet;
  const corridor = layer.corridor(aggregate, premium);
  const kept = corridor.sign ? say` − ${corridor.round()} kept in the corridor` : '';
  const formula = say`${layer.share} × ${aggregate.round()}${kept}${sheet.bounds(undefined, layer.cap(premium)?.round())}`;
  return sheet.line(name, layer.ceded(aggregate, premium), formula);
}

function paidLoss(layer: Layer, { occurrences, alae }: Experience, premium: Money, sheet: Worksheet): Money {
  const inLayer = Ratio.sum(layer.losses(occurrences('paid'), alae).map((loss) => loss.inLayer));
  return cededLoss('paidLoss', layer, layer.aggregate(inLayer), premium, sheet);
}
