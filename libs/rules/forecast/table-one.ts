import { price, type PriceRequest } from '#rules/pricing';

const LAYER = { aggregateDeductible: 500, aggregateLimit: 1000 };
const DESIGNS = [
  { name: 'Guaranteed cost', terms: {}, printed: [1502, 3443, 4866] },
  { name: 'Large deductible', terms: { aggregateDeductible: 500 }, printed: [1043, 3402, 4825] },
  { name: 'Stop-loss layer', terms: LAYER, printed: [894, 206, 206] },
  {
    name: 'Retrospective rating',
    terms: { ...LAYER, swing: { loading: 1.1, minimum: 800, maximum: 1600 } },
    printed: [894, -70, -70],
  },
];

export interface PaperRow {
  contract: string;
  figure: string;
  printed: number;
  exact: number;
  simulated: number;
  /** Of the simulation, at 99%. */
  error: number;
}

/** Table 1 of Campana and Sardellitti (2026). Its column headed E[U] holds the expected premium. */
export function tableOne(seed = 1): PaperRow[] {
  return DESIGNS.flatMap(({ name, terms, printed }) => {
    const request: PriceRequest = {
      model: { aggregate: { family: 'lognormal', mean: 1000, cv: 0.8 } },
      contract: { kind: 'treaty', ...terms },
      expenses: 100,
      solve: { for: 'swing' in terms ? 'swing.basic' : 'premium', expectedUnderwritingLoss: -400 },
    };
    const results = [
      price(request),
      price({ ...request, numerics: { method: 'simulation', scenarios: 200_000, seed } }),
    ];
    const [exact, simulated] = results.map(({ expected, underwritingLoss: u, solved }) => [
      expected.premium,
      u.var995,
      u.es995,
      solved!,
    ]);
    const figures = ['expected.premium', 'underwritingLoss.var995', 'underwritingLoss.es995', 'solved'];
    return [...printed, ...('swing' in terms ? [106.21] : [])].map((value, i) => ({
      contract: name,
      figure: ['Expected premium', 'VaR 99.5%', 'ES 99.5%', 'Basic premium'][i]!,
      printed: value,
      exact: exact![i]!,
      simulated: simulated![i]!,
      error: results[1]!.accuracy.errors[figures[i]!]!,
    }));
  });
}
