import { develop, fitTriangles, growthOf, quantilesOf } from '#rules/forecast';
import { normalQuantile, seeded } from '#rules/statistics';
import { near } from '../support/near.js';
import { MERZ_WUETHRICH, RAA } from '../support/triangles.js';

const rowOf = (triangle, amounts) => ({ triangle, amounts, ages: amounts.map((_, i) => 12 * (i + 1)) });
const ladder = (rows, more) =>
  fitTriangles(
    rows.map((amounts) => rowOf('T', amounts)),
    { method: 'chain-ladder', ...more },
  )[0];

it('gives the reserves and standard errors of Mack (1993), tables 2 and 3, on the data of Taylor and Ashe', () => {
  const rows = [
    [357848, 1124788, 1735330, 2218270, 2745596, 3319994, 3466336, 3606286, 3833515, 3901463],
    [352118, 1236139, 2170033, 3353322, 3799067, 4120063, 4647867, 4914039, 5339085],
    [290507, 1292306, 2218525, 3235179, 3985995, 4132918, 4628910, 4909315],
    [310608, 1418858, 2195047, 3757447, 4029929, 4381982, 4588268],
    [443160, 1136350, 2128333, 2897821, 3402672, 3873311],
    [396132, 1333217, 2180715, 2985752, 3691712],
    [440832, 1288463, 2419861, 3483130],
    [359480, 1421128, 2864498],
    [376686, 1363294],
    [344014],
  ];
  const { patternAt, latest, ultimate, standardError } = ladder(rows);
  const percents = rows.slice(1).map((amounts) => {
    const age = 12 * amounts.length;
    const { factor, cv } = develop(patternAt(age), amounts.at(-1), age, Infinity);
    return Math.round((100 * factor * cv) / (factor - 1));
  });

  near(ultimate - latest, 18680856, 1);
  near(standardError, 2447095, 1);
  expect(percents).toEqual([80, 26, 19, 27, 29, 26, 22, 23, 29]);
});

it('gives the errors that Merz and Wüthrich (2008) publish, to the end and for one year', () => {
  const { standardError, oneYearError, simulatedError } = ladder(MERZ_WUETHRICH);
  near(standardError, 108401.39, 0.01);
  near(oneYearError, 81080.55, 0.01);
  near(simulatedError, standardError, 0.01);
});

it("gives a tail the variance that R's ChainLadder does, and falls back where no line fits", () => {
  near(ladder(RAA, { tail: 1.05 }).standardError, 28669.91, 0.01);
  const short = [[100, 160], [100, 140], [100]];
  expect(ladder(short, { tail: 1.05 }).isTailRough).toBe(true);
  expect(ladder(short, { tail: 1.05 }).standardError).toBeGreaterThan(1.05 * ladder(short).standardError + 1);
});

describe.each(['chain-ladder', 'credibility'])('%s', (method) => {
  it.each([
    ['quarterly', 3],
    ['monthly', 1],
  ])('finds the ultimate of noise-free policies with %s inceptions and December valuations', (_, apart) => {
    const lossAt = (age) => 1e6 * (1 - Math.exp(-((age / 16) ** 1.5)));
    const rows = Array.from({ length: 72 / apart }, (_, i) => {
      const latest = apart * (i + 1);
      const ages = Array.from({ length: Math.ceil(latest / 12) }, (_, j) => latest - 12 * j).reverse();
      return { triangle: 'T', ages, amounts: ages.map(lossAt) };
    });
    const [{ patternAt }] = fitTriangles(rows, { method });
    for (const { ages, amounts } of rows) {
      const [age, amount] = [ages.at(-1), amounts.at(-1)];
      expect(patternAt(age).ages[0]).toBeLessThanOrEqual(age);
      near(amount * develop(patternAt(age), amount, age, Infinity).factor, 1e6, 20_000);
    }
  });

  it('uses a selected factor in place of the fitted one, and keeps both', () => {
    const rows = [[100, 150, 165], [200, 300], [400]];
    const selected = () => [{ age: 12, factor: 2, reason: 'Slower now' }];
    const { factors, ultimate } = ladder(rows, { method, selected });
    expect(factors[0]).toMatchObject({ factor: expect.closeTo(1.5), selected: 2, reason: 'Slower now' });
    near(ultimate, 165 + 330 + 880, 0.01);
  });
});

it('lends a thin triangle the factors of its group, and lets a steady one keep its own', () => {
  const random = seeded(18);
  const yearsOf = (name, count, factor, noise) =>
    Array.from({ length: count }, () =>
      rowOf(name, [1000, 1000 * factor * Math.exp(noise * normalQuantile(random()))]),
    );
  const rows = [
    ...Array.from({ length: 12 }, (_, i) => yearsOf(`Peer ${i}`, 6, 1.5, 0.1)).flat(),
    ...yearsOf('Steady', 40, 1.2, 0.01),
    rowOf('New', [1000]),
  ];
  const fitted = Object.fromEntries(fitTriangles(rows, { method: 'credibility' }).map((each) => [each.name, each]));
  near(fitted.New.factors[0].factor, 1.5, 0.06);
  near(fitted.Steady.factors[0].factor, 1.2, 0.01);

  // Student's t with two degrees of freedom has the quantiles 2.920 and 9.925.
  const [median, high, high99] = quantilesOf(
    growthOf(fitted.New.patternAt(12), 1000, 12, Infinity),
    [0.5, 0.95, 0.995],
  );
  near(Math.log(high99 / median) / Math.log(high / median), 9.925 / 2.92, 0.005);
});
