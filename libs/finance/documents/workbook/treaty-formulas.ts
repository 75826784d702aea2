import { type Day, daysBetween, monthsBegun, Ratio } from '#core';
import type { Terms } from '#rules/rating';
import { Formula, interpolated, ZERO } from './formula.js';
import type { Workings } from './policy-formulas.js';

type Treaty = Extract<Terms, { kind: 'treaty' }>;

interface Layer {
  aggregate: Formula;
  paid?: Formula;
  /** The limits that were reinstated, each weighted by its rate and time. */
  reinstated?: Formula;
}

function layerOf(treaty: Treaty, { terms, lines, losses }: Workings): Layer {
  const [retention, limit] = [terms.given('retention', treaty.retention), terms.given('limit', treaty.limit)];
  const [deductible, stated] = [
    terms.given('aggregateDeductible', treaty.aggregateDeductible),
    terms.given('aggregateLimit', treaty.aggregateLimit),
  ];
  const rates = treaty.reinstatements?.map((rate, i) => terms.given(`Reinstatement ${i + 1}`, rate, 'factor'));
  const limits = rates && !treaty.unlimitedReinstatements ? limit!.times(Formula.of(rates.length + 1)) : undefined;
  const aggregated = (sum: Formula): Formula =>
    (deductible ? sum.minus(deductible).within(ZERO) : sum).within(
      undefined,
      limits?.within(undefined, stated) ?? stated,
    );
  const charged = (aggregate: Formula): Formula => {
    const bands = rates!.map((rate, k) => {
      const above = k === 0 ? aggregate : aggregate.minus(limit!.times(Formula.of(k))).within(ZERO);
      return rate.times(
        above.within(undefined, treaty.unlimitedReinstatements && k === rates!.length - 1 ? undefined : limit),
      );
    });
    return (bands[0] ?? ZERO).plus(...bands.slice(1));
  };

  const { occurrences } = losses;
  const between = treaty.reinstatementTime === 'days' ? daysBetween : monthsBegun;
  let [running, before] = [undefined as Formula | undefined, undefined as Formula | undefined];
  const timed = (inLayer: Formula, lossDate: Day | undefined): void => {
    running = occurrences.calculated('In the layer so far', inLayer.plus(running));
    const after = occurrences.calculated('Reinstated so far, by rate', charged(aggregated(running)));
    const left = String(between(lossDate ?? treaty.expiry, treaty.expiry));
    const time = new Formula(
      occurrences.put(`Unexpired ${treaty.reinstatementTime}`, { number: left }),
      Ratio.of(left),
    );
    occurrences.calculated(
      'Reinstated, by rate and time',
      after
        .minus(before)
        .times(time)
        .over(Formula.of(between(treaty.effective, treaty.expiry))),
    );
    before = after;
  };
  const cover = (loss: Formula): Formula =>
    (retention ? loss.minus(retention).within(ZERO) : loss).within(undefined, limit);
  const [inLayer, paid] = losses.limit('In the layer', cover, treaty.reinstatementTime && timed);
  const aggregate = lines.exact('aggregateLoss', aggregated(lines.exact('layerLosses', inLayer!)));
  const reinstated =
    rates &&
    (treaty.reinstatementTime ? occurrences.sum('Reinstated, by rate and time') : charged(aggregate)).over(limit!);
  return {
    aggregate,
    reinstated,
    paid: treaty.settleLosses ? (paid ? lines.exact('Aggregate loss, paid', aggregated(paid)) : aggregate) : undefined,
  };
}

function wholePremium({ swing, ...treaty }: Treaty, aggregate: Formula, { subject, terms }: Workings): Formula {
  if (swing) {
    const swung = aggregate
      .times(terms.given('swingLoading', swing.loading, 'factor'))
      .plus(terms.given('swingBasic', swing.basic));
    return swung.within(terms.given('swingMinimum', swing.minimum), terms.given('swingMaximum', swing.maximum));
  }
  if (treaty.subjectPremium === undefined) return terms.given('premium', treaty.premium!);
  const base = terms.given('subjectPremium', subject.contract.audit?.premium ?? treaty.subjectPremium);
  return base
    .times(terms.given('rate', treaty.rate, 'factor'))
    .within(terms.given('minimumPremium', treaty.minimumPremium));
}

function commissionOf(
  treaty: Treaty,
  premium: Formula,
  ceded: Formula,
  { stored, terms, lines }: Workings,
): Formula | undefined {
  const scale = treaty.slidingScale?.map(
    ([ratio, rate], i) =>
      [
        terms.given(`Scale loss ratio ${i + 1}`, ratio, 'factor'),
        terms.given(`Scale commission ${i + 1}`, rate, 'factor'),
      ] as const,
  );
  if (!scale)
    return treaty.cedingCommission
      ? lines.line('commission', premium.times(terms.given('cedingCommission', treaty.cedingCommission, 'factor')))
      : undefined;
  const loss = ceded.plus(lines.given('lossCarriedIn', stored.lossCarriedIn));
  const lossRatio = lines.exact('lossRatio', premium.ifZero(ZERO, loss.over(premium)), 'factor');
  return lines.line(
    'commission',
    premium.times(lines.exact('commissionRate', interpolated(scale, lossRatio), 'factor')),
  );
}

export function treatyFormulas(treaty: Treaty, workings: Workings): Formula {
  const { stored, terms, lines } = workings;
  if (stored.commutation !== undefined) {
    const [settled, agreed] = [lines.given('settled', stored.settled!), lines.given('commutation', stored.commutation)];
    return lines.exact('total', treaty.side === 'ceded' ? settled.plus(agreed) : settled.minus(agreed));
  }
  const share = terms.given('share', treaty.share, 'factor');
  const layer = layerOf(treaty, workings);
  const premium = lines.line('premium', wholePremium(treaty, layer.aggregate, workings).times(share));

  const [from, to, kept] = (['from', 'to', 'share'] as const).map((name) =>
    terms.given(`Corridor ${name}`, treaty.corridor?.[name], 'factor'),
  );
  const cap = terms.given('lossRatioCap', treaty.lossRatioCap, 'factor');
  const cededOf = (aggregate: Formula): Formula => {
    const ours = aggregate.times(share);
    const corridor =
      from && ours.within(from.times(premium), to!.times(premium)).minus(from.times(premium)).times(kept);
    return ours.minus(corridor).within(undefined, cap?.times(premium));
  };
  const ceded = lines.line('cededLoss', cededOf(layer.aggregate));
  const income = premium.plus(layer.reinstated && lines.line('reinstatementPremium', premium.times(layer.reinstated)));
  const commission = commissionOf(treaty, premium, ceded, workings);

  const clause = treaty.profitCommission;
  const margin =
    clause?.margin === undefined
      ? undefined
      : lines.line('margin', income.times(terms.given('margin', clause.margin, 'factor')));
  const profit =
    clause &&
    lines.exact(
      'profit',
      income.minus(ceded, commission, margin, lines.given('deficitCarriedIn', stored.deficitCarriedIn)),
    );
  const balance = income.minus(
    commission,
    profit &&
      lines.line(
        'profitCommission',
        profit.within(ZERO).times(terms.given('profitCommissionShare', clause.share, 'factor')),
      ),
    stored.brokerage === undefined
      ? undefined
      : lines.line('brokerage', income.times(terms.given('brokerage', treaty.brokerage, 'factor'))),
    layer.paid && lines.line('paidLoss', cededOf(layer.paid)),
  );
  return lines.line('total', treaty.side === 'ceded' ? ZERO.minus(balance) : balance);
}
