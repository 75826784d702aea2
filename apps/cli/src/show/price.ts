import { grouped, plural, titleOf } from '#core';
import type { Discount, Fit, Price, Quote } from '#rules/pricing';
import { figure, percent, section, table } from '#platform/terminal';

const SHOWN_LEVELS = [0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.995];

function headline({
  solved,
  expected,
  underwritingLoss: u,
  capital,
  riskAdjusted,
}: Quote): [string, string, number | null | undefined][] {
  return [
    ['Solved', 'solved', solved],
    ...Object.entries(expected).map(([name, value]): [string, string, number] => [
      `Expected ${titleOf(name).toLowerCase()}`,
      `expected.${name}`,
      value,
    ]),
    ['Underwriting loss, mean', 'underwritingLoss.mean', u.mean],
    ['  standard deviation', 'underwritingLoss.standardDeviation', u.standardDeviation ?? Infinity],
    ['  VaR 99.5%', 'underwritingLoss.var995', u.var995],
    ['  ES 99.5%', 'underwritingLoss.es995', u.es995],
    [`Allocated capital (${capital.basis})`, 'capital.allocated', capital.allocated],
    [`Risk-adjusted price at ${percent(riskAdjusted.costOfCapital, 2)}`, 'riskAdjusted.price', riskAdjusted.price],
  ];
}

function compare(price: Price, digits: number): string[] {
  const quotes = [{ ...price, name: 'Contract' }, ...(price.alternatives ?? [])];
  const columns = quotes.map(headline);
  const rows = columns[0]!.flatMap(([label, path], row) => {
    const values = columns.map((column) => column[row]![2]);
    const error = Math.max(...quotes.map(({ accuracy }) => accuracy.errors[path] ?? 0));
    return values.some(Boolean) || path.startsWith('under')
      ? [[label, ...values.map((value) => figure(value, digits)), figure(error, digits)]]
      : [];
  });
  return table(
    ['', ...quotes.map(({ name }) => `${name}$`), '± error$'],
    [
      ...rows,
      ['Loss ratio', ...quotes.map(({ lossRatio }) => percent(lossRatio))],
      ['Return on capital', ...quotes.map(({ capital }) => percent(capital.returnOnCapital))],
    ],
  );
}

function showMethod({ method, grid, scenarios, seed }: Price['accuracy']): string {
  const by = {
    'closed-form': 'In closed form',
    observed: 'From the observed totals',
    fft: 'By FFT',
    simulation: 'By simulation',
  }[method];
  const on = grid ? ` on ${plural(grid.points, 'step')} of ${Number(grid.step.toPrecision(6))}` : '';
  const part = method === 'simulation' ? '' : ' where more than one total, or the dates of losses, matter';
  return `${by}${on}${scenarios ? `, with ${plural(scenarios, 'scenario')} (seed ${seed})${part}` : ''}.`;
}

export function showPrice(price: Price): string[] {
  const { distributions, balance, overlap, acceptable } = price;
  const digits = price.expected.loss < 1000 ? 4 : 2;
  const money = (value: number | undefined): string => figure(value, digits);
  const bound = (at: { value: number; expectedPremium: number } | null): string =>
    at ? `${grouped(money(at.value))} (expected premium ${grouped(money(at.expectedPremium))})` : 'no bound';
  const pairs = (rows: [string, string][]): string[] =>
    table(
      ['', '$'],
      rows.filter(([, value]) => value !== ''),
    );
  return [
    showMethod(price.accuracy),
    '',
    ...compare(price, digits),
    ...section(
      'By percentile',
      table(
        ['', ...SHOWN_LEVELS.map((level) => `${100 * level}%$`)],
        Object.entries(distributions.lines).map(([name, values]) => [
          titleOf(name),
          ...SHOWN_LEVELS.map((level) => figure(values[distributions.levels.indexOf(level)], digits - 2)),
        ]),
      ),
    ),
    ...section(
      `Table ${price.table}${price.lossEliminationRatio ? `. The loss elimination ratio is ${figure(price.lossEliminationRatio, 4)}` : ''}`,
      table(
        ['Entry ratio#', 'Charge#', 'Savings#'],
        price.charges.map(({ entryRatio, charge, savings }) => [entryRatio, figure(charge, 4), figure(savings, 4)]),
      ),
    ),
    ...section(
      'The balanced plan',
      balance &&
        pairs(
          Object.entries(balance).map(([name, value]) => [
            titleOf(name),
            /remium|imbalance/.test(name) ? money(value!) : figure(value, 4),
          ]),
        ),
    ),
    ...section(
      'Table M with a separate excess loss factor',
      overlap &&
        pairs([
          ['Basic premium by Table M', money(overlap.basicPremium)],
          ...Object.entries(overlap.areas).map(([name, size]): [string, string] => [`Area ${name}`, figure(size, 4)]),
          ['Error, (M − V) − (D − Q)', percent(overlap.error, 2)],
          ['Overcharge, with tax', money(overlap.amount)],
        ]),
    ),
    ...section(
      `The ${acceptable?.term} that each side accepts`,
      acceptable && [
        `The carrier, at least: ${bound(acceptable.lowest)}`,
        `The counterparty, at most: ${bound(acceptable.highest)}`,
        acceptable.agreed ? 'They can agree.' : 'They cannot agree.',
      ],
    ),
  ];
}

export function showFit({ model, periods, claims, observedMean, candidates }: Fit): string[] {
  return [
    `${plural(claims, 'occurrence')} in ${plural(periods, 'term')}, with a mean of ${grouped(figure(observedMean))}.`,
    '',
    ...table(
      ['Family', 'Mean$', 'Log likelihood$', 'KS distance#'],
      candidates.map(({ family, mean, logLikelihood, distance }) => [
        family,
        figure(mean ?? Infinity),
        figure(logLikelihood, 1),
        figure(distance, 3),
      ]),
    ),
    ...section('The model', [JSON.stringify(model)]),
  ];
}

export function showDiscounts(results: (Discount & { coverage: string })[]): string[] {
  return table(
    ['Coverage', 'Loss elimination ratio#', 'Tempered#', 'Discount#', 'Loss conversion factor#'],
    results.map((each) => [
      each.coverage,
      figure(each.lossEliminationRatio, 4),
      figure(each.temperedLossEliminationRatio, 4),
      percent(each.discount, 2),
      figure(each.lossConversionFactor, 4),
    ]),
  );
}
