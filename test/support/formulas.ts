import fc from 'fast-check';

// Random formulas, each with its value in plain fractions. This shares no code with the product.

const gcd = (a, b) => (b === 0n ? a : gcd(b, a % b));
const abs = (n) => (n < 0n ? -n : n);
function fraction(n, d = 1n) {
  const common = gcd(abs(n), abs(d)) * (d < 0n ? -1n : 1n);
  return [n / common, d / common];
}
export function decimal(text) {
  const [whole, decimals = ''] = String(text).split('.');
  return fraction(BigInt(whole + decimals), 10n ** BigInt(decimals.length));
}
const add = ([a, b], [c, d]) => fraction(a * d + c * b, b * d);
const negate = ([a, b]) => [-a, b];
const multiply = ([a, b], [c, d]) => fraction(a * c, b * d);
const divide = ([a, b], [c, d]) => fraction(a * d, b * c);
const compare = (x, y) => Math.sign(Number(add(x, negate(y))[0]));
const least = (x, y) => (compare(x, y) <= 0 ? x : y);
const most = (x, y) => (compare(x, y) >= 0 ? x : y);
const truth = (holds) => fraction(holds ? 1n : 0n);
export function rounded([n, d], digits) {
  const scale = 10n ** BigInt(digits);
  return fraction((n < 0n ? -1n : 1n) * ((2n * abs(n) * scale + d) / (2n * d)), scale);
}

export const VALUES = {
  rate: '0.125',
  steps: ['10', '2.5', '-3'],
  scale: [
    ['0', '1'],
    ['20000', '0.4'],
    ['50000', '0.7'],
  ],
  fees: { WC: '1200', 'a*': '7.5' },
};
export const COVERAGES = ['WC', 'wc', 'AL', 'a*', ''];

function interpolated(x) {
  const points = VALUES.scale.map((point) => point.map(decimal));
  if (compare(x, points[0][0]) <= 0) return points[0][1];
  for (let i = 1; i < points.length; i++) {
    const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
    if (compare(x, x1) <= 0)
      return add(y0, divide(multiply(add(y1, negate(y0)), add(x, negate(x0))), add(x1, negate(x0))));
  }
  return points.at(-1)[1];
}

const node = (text, of) => ({ text, of });
const named = (name) => node(name, (row) => row[name]);
const TESTS = { '<': [-1], '<=': [-1, 0], '=': [0], '<>': [-1, 1], '>=': [0, 1], '>': [1] };

function formulas(leaves) {
  const factor = fc.constantFrom('3', '0.7', '1.125', '7').map((text) => node(text, () => decimal(text)));
  const constants = fc.constantFrom(
    node('rate', () => decimal(VALUES.rate)),
    node('2.5%', () => decimal('0.025')),
    node('30000', () => decimal(30000)),
    node('NTH(steps, adjustment, 4)', () => decimal(10)),
    node('NTH(steps, adjustment + 3, 4)', () => decimal(4)),
  );
  return fc.letrec((tie) => {
    const any = tie('any');
    const test = fc
      .tuple(any, fc.constantFrom(...Object.keys(TESTS)), any)
      .map(([a, sign, b]) =>
        node(`${a.text} ${sign} ${b.text}`, (row) => truth(TESTS[sign].includes(compare(a.of(row), b.of(row))))),
      );
    const two = (write, of, second = any) =>
      fc.tuple(any, second).map(([a, b]) => node(write(a.text, b.text), (row) => of(a.of(row), b.of(row))));
    return {
      any: fc.oneof(
        { maxDepth: 3, depthSize: 'large' },
        fc.oneof(constants, { weight: 3, arbitrary: fc.constantFrom(...leaves) }),
        two((a, b) => `(${a} + ${b})`, add),
        two(
          (a, b) => `(${a} - ${b})`,
          (x, y) => add(x, negate(y)),
        ),
        two((a, b) => `${a} * ${b}`, multiply, factor),
        two((a, b) => `${a} / ${b}`, divide, factor),
        two(
          (a, b) => `${a} / MAX(${b}, 100)`,
          (x, y) => divide(x, most(y, decimal(100))),
        ),
        two((a, b) => `min(${a}, ${b})`, least),
        two(
          (a, b) => `MAX(${a}, ${b}, -5)`,
          (x, y) => most(most(x, y), decimal(-5)),
        ),
        any.map((a) => node(`-${a.text}`, (row) => negate(a.of(row)))),
        any.map((a) => node(`ROUND(${a.text}, 1)`, (row) => rounded(a.of(row), 1))),
        any.map((a) =>
          node(`INTERPOLATE(scale, ${a.text}) * 100`, (row) => multiply(interpolated(a.of(row)), decimal(100))),
        ),
        test.map((a) => node(`(${a.text})`, a.of)),
        fc.tuple(test, test, fc.constantFrom('AND', 'OR'), any, any).map(([p, q, join, a, b]) =>
          node(`IF(${join}(${p.text}, ${q.text}), ${a.text}, ${b.text})`, (row) => {
            const holding = p.of(row)[0] + q.of(row)[0];
            return (holding > (join === 'AND' ? 1n : 0n) ? a : b).of(row);
          }),
        ),
      ),
    };
  }).any;
}

const sumOf = (name, rows) =>
  node(`SUM(${name})`, (row) => row[rows].reduce((sum, each) => add(sum, each[name]), decimal(0)));
const AMOUNTS = ['paid', 'incurred', 'alaePaid', 'recovered'];
const BY_COVERAGE = [
  node('LOOKUP(fees, coverage, 1)', ({ coverage }) => decimal({ wc: 1200, 'a*': 7.5 }[coverage.toLowerCase()] ?? 1)),
  node('(coverage = "WC")', ({ coverage }) => truth(coverage.toLowerCase() === 'wc')),
];

/** Lines for each claim, each occurrence and the whole contract, and the total that they give some claims. */
export function ownLines({ withColumns }) {
  const ofClaim = formulas([...AMOUNTS.map(named), ...(withColumns ? BY_COVERAGE : [])]);
  const ofOccurrence = formulas([sumOf('each', 'claims'), sumOf('incurred', 'claims')]);
  const ofContract = formulas([sumOf('each', 'claims'), sumOf('event', 'occurrences'), sumOf('paid', 'claims')]);
  return fc.tuple(ofClaim, ofOccurrence, ofContract).map(([each, event, whole]) => ({
    terms: {
      values: VALUES,
      columns: withColumns ? { coverage: 'text' } : undefined,
      lines: [
        { name: 'each', per: 'claim', formula: each.text },
        { name: 'event', per: 'occurrence', formula: event.text },
        { name: 'total', formula: `${whole.text} + SUM(event)` },
      ],
    },
    totalOf(losses) {
      const groups = new Map();
      const claims = losses.map((loss, i) => {
        const row = {
          coverage: loss.coverage,
          ...Object.fromEntries(AMOUNTS.map((name) => [name, decimal(loss[name] ?? 0)])),
        };
        row.each = each.of(row);
        groups.set(loss.occurrence ?? i, [...(groups.get(loss.occurrence ?? i) ?? []), row]);
        return row;
      });
      const occurrences = [...groups.values()].map((members) => ({ event: event.of({ claims: members }) }));
      const all = { claims, occurrences };
      const [n, d] = rounded(add(whole.of(all), sumOf('event', 'occurrences').of(all)), 2);
      return (100n * n) / d;
    },
  }));
}
