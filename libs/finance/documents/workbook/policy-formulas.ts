import type { Case } from '#book/adjustments';
import type { Figures as Stored, Terms } from '#rules/rating';
import { isZero } from '#core';
import { type Formula, interpolated, ONE, ZERO } from './formula.js';
import type { LossSheets } from './loss-sheets.js';
import type { Figures } from './sheets.js';

export interface Workings {
  subject: Case;
  /** The adjustment's own figures, for what comes from outside its losses. */
  stored: Stored;
  terms: Figures;
  lines: Figures;
  losses: LossSheets;
}

type Retro = Extract<Terms, { kind: 'retro' }>;

export function deductibleFormulas(
  plan: Extract<Terms, { kind: 'large-deductible' }>,
  { terms, lines, losses }: Workings,
): Formula {
  const [deductible, gone] = [
    terms.given('deductible', plan.deductible),
    terms.given('disappearsAt', plan.disappearsAt),
  ];
  const [borne] = losses.limit('Within the deductible', (loss) =>
    loss.within(
      undefined,
      gone ? deductible.times(gone.minus(loss).within(ZERO)).over(gone.minus(deductible)) : deductible,
    ),
  );
  const limited = lines.line(
    'limitedLosses',
    borne!.within(undefined, terms.given('aggregateLimit', plan.aggregateLimit)),
  );
  const converted = lines.line(
    'convertedLosses',
    limited.times(terms.given('lossConversionFactor', plan.lossConversionFactor, 'factor')),
  );
  return lines.line('total', converted.times(terms.given('taxMultiplier', plan.taxMultiplier, 'factor')));
}

function ratableLosses(plan: Retro, { subject, terms, lines, losses }: Workings): Formula {
  const limit = terms.given('accidentLimit', plan.accidentLimit);
  const limited = lines.line('limitedLosses', losses.limit('Limited', (loss) => loss.within(undefined, limit))[0]!);
  const factor = terms.given('lossDevelopmentFactor', plan.lossDevelopmentFactors?.[subject.adjustment - 1], 'factor');
  const developed = lines.line('developedLosses', limited.times(factor));
  const held = developed.within(
    terms.given('minimumRatableLoss', plan.minimumRatableLoss),
    terms.given('maximumRatableLoss', plan.maximumRatableLoss),
  );
  const coverage = terms.given('coverageLimit', plan.coverageLimit);
  return lines.line('ratableLosses', held.plus(coverage && developed.minus(coverage).within(ZERO)));
}

/** The plan's own factor, or the states' weighted by their premium. */
function factorOf(
  plan: Retro,
  name: 'taxMultiplier' | 'excessLossFactor',
  weights: Formula[],
  terms: Figures,
): Formula | undefined {
  if (!plan.states?.[0]?.[name]) return terms.given(name, plan[name], 'factor');
  const words = name === 'taxMultiplier' ? 'tax multiplier' : 'excess loss factor';
  const [first, ...rest] = plan.states.map((state, i) =>
    terms.given(`${state.state} ${words}`, state[name]!, 'factor').times(weights[i]),
  );
  return terms.exact(name, first!.plus(...rest).over(weights[0]!.plus(...weights.slice(1))), 'factor');
}

export function retroFormulas(plan: Retro, workings: Workings): Formula {
  const { subject, stored, terms, lines } = workings;
  const { audit, cancellation } = subject.contract;
  const standard = terms.given(
    'standardPremium',
    stored.standardPremium!,
    undefined,
    cancellation ? 'As earned up to the cancellation' : audit && 'As audited',
  );
  const audited = audit && !isZero(audit.premium) ? audit.states : undefined;
  const weights = (plan.states ?? []).map(({ state, standardPremium }) =>
    terms.given(`${state} standard premium`, audited?.[state] ?? standardPremium),
  );
  const conversion = terms.given('lossConversionFactor', plan.lossConversionFactor, 'factor');
  const part = (name: string, factor: Formula | undefined, more?: Formula): Formula | undefined =>
    factor
      ? lines.line(name, standard.times(factor, more))
      : !isZero(stored[name] ?? '')
        ? lines.given(name, stored[name])
        : undefined;

  const ratable = ratableLosses(plan, workings);
  const schedule = plan.basicPremiumSchedule?.map(
    ([premium, factor], i) =>
      [
        terms.given(`Schedule premium ${i + 1}`, premium),
        terms.given(`Schedule factor ${i + 1}`, factor, 'factor'),
      ] as const,
  );
  const basic = part(
    'basicPremium',
    schedule
      ? terms.exact('basicPremiumFactor', interpolated(schedule, standard).rounded('0.001'), 'factor')
      : terms.given('basicPremiumFactor', plan.basicPremiumFactor, 'factor'),
  );
  const converted = lines.line('convertedLosses', ratable.times(conversion));
  const excess = part('excessLossPremium', factorOf(plan, 'excessLossFactor', weights, terms), conversion);
  const development = part(
    'developmentPremium',
    terms.given('developmentFactor', plan.developmentFactors?.[subject.adjustment - 1], 'factor'),
    conversion,
  );
  const [untaxed, taxRate] = [
    converted.plus(basic, excess, development),
    terms.given('taxRate', plan.taxRate, 'factor'),
  ];
  const taxed = lines.line(
    'taxedPremium',
    taxRate ? untaxed.over(ONE.minus(taxRate)) : untaxed.times(factorOf(plan, 'taxMultiplier', weights, terms)),
  );

  // After a short-rate cancellation the bounds no longer follow the standard premium.
  const bound = (name: 'minimumPremium' | 'maximumPremium'): Formula | undefined =>
    plan[`${name}Factor`] && !cancellation?.earned
      ? part(name, terms.given(`${name}Factor`, plan[`${name}Factor`], 'factor'))
      : lines.given(name, stored[name]);
  const minimum = lines.given('shortRateMinimum', stored.shortRateMinimum) ?? bound('minimumPremium');
  return lines.line('premium', taxed.within(minimum, bound('maximumPremium')));
}
