import fc from 'fast-check';
import { rate as rateInLibrary } from '#apps/library';
import { messageOf } from '#core';
import { lossesOf, planOf, price } from '#rules/pricing';
import { bill, brokenLinks, cautions, checkPlan, checkTerms, explainChange, openContract, rate } from '#rules/rating';
import { losses, money, SEEDED } from '../support/arbitraries.js';
import { COVERAGES, ownLines } from '../support/formulas.js';
import { near } from '../support/near.js';
import { caseOf, cents, checked, custom, faultsOf, figures, policy, treaty } from '../support/terms.js';

const total = (formula, more = {}) => custom({ lines: [{ name: 'total', formula }], ...more });
const perClaim = (formula, more = {}) =>
  custom({
    lines: [
      { name: 'each', per: 'claim', formula },
      { name: 'total', formula: 'SUM(each)' },
    ],
    ...more,
  });
const failureOf = (work) => {
  try {
    return work();
  } catch (error) {
    return messageOf(error);
  }
};

describe('a formula', () => {
  const values = {
    list: [5, 7],
    table: { NY: '10%' },
    points: [
      [0, 10],
      [4, 30],
    ],
  };
  it.each([
    ['1 + 2 * 3 - 4 / 8', '6.50'],
    ['= -2 * -(3 + 1)', '8.00'],
    ['12 / 2 / 3 - 1 - 1', '0.00'],
    ['2.5% * 1e3 + (50 + 50)%', '26.00'],
    ['1 / 3 * 3 = 1', '1.00'],
    ['IF(0.1 + 0.2 = 0.3, 1, 1 / 0)', '1.00'],
    ['ROUND(-2.5, 0) + ROUND(1250, -2)', '1297.00'],
    ['0.005', '0.01'],
    ['-0.005', '-0.01'],
    ['NTH(list, 2, 0) + NTH(list, 3, 100) + NTH(list, 0, 1000)', '1107.00'],
    ['LOOKUP(table, "ny") + LOOKUP(table, "NJ", 2)', '2.10'],
    ['INTERPOLATE(points, -1) + INTERPOLATE(points, 1) + INTERPOLATE(points, 9)', '55.00'],
    ['IF(OR("a""b" = "A""B", 0), MAX(1, 3, 2), 0)', '3.00'],
    ['IF(1,100,200) + PREVIOUS(total)', '100.00'],
  ])('%s is %s', (formula, expected) => {
    expect(figures(total(formula, { values }), []).total).toBe(expected);
  });

  it.each([
    [
      total('10 + premum', { values: { premium: 1 } }),
      /Line total, character 6, at premum: "premum" is not known. Did you mean "premium"/,
    ],
    [perClaim('paid + state', { columns: { state: 'text' } }), /Line each, character 8.*state is text/],
    [perClaim('IF(status = 1, 1, 0)'), /One of the two is a text/],
    [perClaim('IF(status > "a", 1, 0)'), /status is text/],
    [total('"none"'), /This is text/],
    [total('MINN(1, 2)'), /character 1.*no function "MINN". Did you mean "MIN"/],
    [total('constructor(1)'), /no function "constructor"/],
    [total('toString'), /"toString" is not known/],
    [total('total + 1'), /total reads itself, which is a loop/],
    [
      custom({
        lines: [
          { name: 'a', formula: 'total' },
          { name: 'total', formula: 'a' },
        ],
      }),
      /Line a.*total comes later.*loop/,
    ],
    [custom({ lines: [{ name: 'a', formula: '1' }] }), /The line total is missing/],
    [custom(), /The line total is missing/],
    [total('paid'), /paid is of each claim. Write SUM\(paid\)/],
    [total('SUM(5)'), /the same for all/],
    [total('SUM(SUM(paid))'), /inner sum/],
    [perClaim('SUM(paid)'), /nothing here for SUM/],
    [policy({ lines: [{ name: 'each', per: 'claim', formula: 'premium' }] }), /premium is of the whole contract/],
    [policy({ lines: [{ name: 'premium', formula: '1' }] }), /premium is a line of the contract's kind already/],
    [
      policy({
        lines: [
          { name: 'total', formula: '1' },
          { name: 'total', formula: '2' },
        ],
      }),
      /total is a line already/,
    ],
    [total('1', { values: { paid: 1 } }), /paid is a part of every claim already/],
    [total('x', { values: { x: 1 }, facts: ['x'] }), /x is a value already/],
    [custom({ lines: [{ name: 'total', per: 'claim', formula: '1' }] }), /amount for the whole contract/],
    [total('list', { values }), /Read it with NTH/],
    [total('LOOKUP(list, "a")', { values }), /list is not a table/],
    [total('PREVIOUS(paid)'), /paid is no line of the whole contract/],
    [total('FROM("C-1", total)'), /loop/],
    [total('IF(1, 2)'), /too few values. Write IF\(test, then, otherwise\)/],
    [total('MIN(SUM(paid), 250,000)'), /begins with a zero/],
    [total('MIN(SUM(paid), 250,500)'), /without separators/],
    [total('1 < 2 < 3'), /do not chain/],
    [total('(1 + 2'), /character 1.*not closed/],
    [total('1 +'), /at its end/],
    [total('2 × 3'), /Write \* to multiply/],
    [total('1'.repeat(16)), /number is too long/],
    [total('1e-60'), /number is too long/],
    [total(`1${' '.repeat(2000)}+1`), /longer than 2000 characters/],
    [total(`${'('.repeat(33)}1${')'.repeat(33)}`), /nested more than 32 deep/],
    [total(`${'-'.repeat(1000)}1`), /nested more than 32 deep/],
    [total(`1${'+1'.repeat(301)}`), /more than 300 operations/],
    [
      custom({ lines: Array.from({ length: 201 }, (_, i) => ({ name: `a${i}`, formula: '1' })) }),
      /more than 200 entries/,
    ],
    [total('1', { values: { table: { a: 1, A: 2 } } }), /stands twice, as case does not matter/],
    [
      total('1', {
        values: {
          points: [
            [2, 1],
            [1, 1],
          ],
        },
      }),
      /out of order at 1/,
    ],
    [total('1', { values: JSON.parse('{"__proto__": 1}') }), /cannot be a name/],
    [total('1', { plan: 'fees' }), /no saved plans/],
  ])('is refused when it is recorded: %#', (terms, message) => {
    expect(faultsOf(terms)).toMatch(message);
  });

  it('reports a fault once, and not again in the lines that read its line', () => {
    expect(faultsOf(perClaim('payd')).split('\n')).toHaveLength(1);
  });

  it('never crashes the checker or a run, whatever its text', () => {
    const pieces =
      'paid status each rate list SUM( MIN( IF( ROUND( NTH( LOOKUP( PREVIOUS( FROM( ( ) ) , , + - * / % = <> < 0 1 2.5 1e9 "a" " . _ é'.split(
        ' ',
      );
    const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 9 }).map((some) => some.join(' '));
    let rated = 0;
    fc.assert(
      fc.property(
        fc.oneof({ weight: 9, arbitrary: soup }, fc.string({ unit: 'binary' })),
        fc.boolean(),
        (formula, isWhole) => {
          const stated = (isWhole ? total : perClaim)(formula, { values: { rate: 0, list: [1] } });
          const { faults } = checkTerms(stated);
          if (faults) return expect(faults[0].message).toMatch(/^Line (each|total)[,:]/);
          rated += 1;
          expect(failureOf(() => figures(stated, [10]).total)).toMatch(/^-?\d+\.\d\d$|^Line (each|total)[,:]/);
        },
      ),
      { ...SEEDED, numRuns: 5000 },
    );
    expect(rated).toBeGreaterThan(50);
  });

  it('parks a contract with the line and the claim that have no value', () => {
    expect(failureOf(() => figures(perClaim('100 / paid'), [5, 0]))).toMatch(
      /^Line each, claim K2: It divides by zero/,
    );
    const lookup = perClaim('LOOKUP(table, status)', { values });
    expect(failureOf(() => figures(lookup, [{ status: 'CT' }]))).toMatch(
      /^Line each, claim K1: table has no entry for "CT"/,
    );
    expect(failureOf(() => figures(total('SUM(1 / paid)'), [5, 0]))).toMatch(/^Line total, claim K2/);
    expect(figures(perClaim('IF(paid = 0, 0, 100 / paid) + IF(paid < 0, 1 / 0, 0)'), [5, 0]).total).toBe('20.00');
  });

  it.each([
    [undefined, '10', /more than 15 digits/],
    ['claim', 'paid', /claim K1: .*more than 15 digits/],
    [undefined, '1 / 3', /fraction of more than 1000 digits/],
    ['claim', '1 / paid', /claim K1: .*fraction of more than 1000 digits/],
  ])('stops lines that square each other, per %s from %s', (per, first, message) => {
    const squares = Array.from({ length: 60 }, (_, i) => ({
      name: `x${i}`,
      per,
      as: 'factor',
      formula: i ? `x${i - 1} * x${i - 1}` : first,
    }));
    expect(failureOf(() => figures(custom({ lines: [...squares, { name: 'total', formula: '1' }] }), [7]))).toMatch(
      message,
    );
  });
});

describe('the lines', () => {
  it('round money for the whole contract, and nothing else', () => {
    const lines = [
      { name: 'third', per: 'claim', formula: 'paid / 3' },
      { name: 'ratio', as: 'factor', formula: '1 / 3' },
      { name: 'whole', formula: 'SUM(third)' },
      { name: 'total', formula: 'whole + ratio * 300000' },
    ];
    expect(figures(custom({ lines, rounding: 10 }), [10, 10, 25])).toEqual({
      third: '15.00',
      ratio: '0.333333333333',
      whole: '20.00',
      total: '100020.00',
    });
  });

  it('leave out the claims that are excluded or outside the term', () => {
    const claims = [{ paid: 1 }, { paid: 1, excluded: 'Fraud' }, { paid: 1, lossDate: '2024-01-01' }, { incurred: 1 }];
    expect(figures(perClaim('1'), claims).total).toBe('2.00');
  });

  it("show their work, and keep a ceded treaty's account adding up to its bill", () => {
    const lines = [
      { name: 'commutation', label: 'Fee', formula: '2.5% * premium' },
      { name: 'total', formula: 'total - commutation' },
    ];
    const subject = caseOf(treaty({ side: 'ceded', lines }), []);
    const rating = rate(subject);
    expect(rating.worksheet.slice(-3)).toEqual([
      { name: 'totalBeforeOwnLines', amount: '-1000.00', formula: '−(1,000.00), as we are the cedant' },
      { name: 'commutation', label: 'Fee', amount: '25.00', formula: '2.5% * premium = 2.5% × 1,000.00', own: true },
      { name: 'total', amount: '-1025.00', formula: 'total - commutation = -1,000.00 − 25.00', own: true },
    ]);
    const { amount, account } = bill(openContract(subject.contract.terms), rating);
    expect(amount).toBe('-25.00');
    expect(account.filter(({ now }) => now !== '0.00')).toMatchObject([{ name: 'ownLines', now: '25.00' }]);
  });

  it('warn of a clause that bills nothing', () => {
    const terms = checked(policy({ values: { fee: 1 }, lines: [{ name: 'extra', formula: '5' }] }));
    expect(cautions({ terms }).map(({ message }) => message)).toEqual([
      'No line reads fee.',
      expect.stringMatching(/None is named total/),
    ]);
  });

  it('refuse links that make a loop, or lead nowhere', () => {
    const faults = (...all) =>
      brokenLinks(new Map(all.map((each) => [each.id, checked(each)])))
        .map(({ message }) => message)
        .join();
    const reads = (id, other, name = 'total') => total(`FROM("${other}", ${name})`, { id });
    expect(faults(reads('A', 'B'), reads('B', 'C'), reads('C', 'A'))).toMatch(/loop: A → B → C → A/);
    expect(faults(reads('A', 'B'))).toMatch(/Line total, FROM: There is no contract B/);
    expect(faults(reads('A', 'C-1', 'cededLos'), treaty())).toMatch(/no line cededLos.*"cededLoss"/);
    expect(faults(reads('A', 'C-1'), treaty({ currency: 'EUR' }))).toMatch(/one currency/);
    expect(faults(reads('A', 'C-1'), policy())).toBe('');
  });

  it('are checked in a plan as far as no contract is needed', () => {
    const faults = (formula) =>
      checkPlan({ name: 'p', columns: { state: 'text' }, lines: [{ name: 'a', per: 'claim', formula }] }).faults;
    expect(faults('LOOKUP(rates, state) * paid + fee')).toBeUndefined();
    expect(faults('state + fee')[0].message).toMatch(/state is text/);
  });

  it('are rated by the library, with columns and facts', () => {
    const contract = perClaim('IF(status = "open", insured * index, 0)', {
      columns: { insured: 'amount' },
      facts: ['index'],
    });
    const claims = [{ claim: 'K1', status: 'Open', columns: { insured: 200.5 } }];
    expect(rateInLibrary({ contract, claims, facts: { index: '110%' } }).total).toBe('220.55');
    expect(() => rateInLibrary({ contract, claims })).toThrow(/fact index is not given/);
  });

  const covered = fc
    .tuple(losses, fc.nat())
    .map(([claims, n]) => claims.map((claim, i) => ({ ...claim, coverage: COVERAGES[(n + i * i) % 5] })));
  const kept = (claims) => claims.map((claim) => ({ ...claim, columns: { coverage: claim.coverage } }));

  it('give the total of a separate model, and causes that leave nothing over', () => {
    fc.assert(
      fc.property(ownLines({ withColumns: true }), covered, covered, ({ terms, totalOf }, earlier, later) => {
        const [before, now] = [earlier, later].map((claims) => caseOf(custom(terms), kept(claims)));
        expect(cents(rate(now).total)).toBe(totalOf(later));
        const pairs = Array.from({ length: Math.max(earlier.length, later.length) }, (_, i) => [
          before.claims[i],
          now.claims[i],
        ]);
        const causes = explainChange({ before, now, pairs }, totalOf(later) - totalOf(earlier), 0n);
        expect(causes.filter(({ claim }) => claim === undefined)).toEqual([]);
      }),
      { ...SEEDED, numRuns: 400 },
    );
  });

  it('give the same total in floats', () => {
    fc.assert(
      fc.property(
        ownLines({ withColumns: false }),
        fc.array(money(0, 90000), { maxLength: 5 }),
        ({ terms, totalOf }, amounts) => {
          const plan = planOf({ terms: checked(custom(terms)) }, 1);
          const { premium } = plan.settle(
            lossesOf(
              plan,
              amounts.map((loss) => ({ loss: Number(loss), elapsed: 0.5 })),
            ),
          );
          // ROUND may tip an exact half the other way, and what follows multiplies that.
          const slack = JSON.stringify(terms).includes('ROUND') ? 10 : 0.0051;
          near(premium, Number(totalOf(amounts.map((loss) => ({ paid: loss, incurred: loss })))) / 100, slack);
        },
      ),
      { ...SEEDED, numRuns: 400 },
    );
  });
});

describe('their price', () => {
  // Three claims on average, of mean 1,000. A loss is above x with probability exp(−x / 1000).
  const model = { frequency: { family: 'poisson', mean: 3 }, severity: { family: 'gamma', mean: 1000, cv: 1 } };
  const numerics = { scenarios: 20000 };

  it('follows a premium that jumps when any loss is ceded', () => {
    const lines = [{ name: 'total', formula: 'total + IF(cededLoss > 0, 6000, 0)' }];
    const { expected, accuracy } = price({
      model,
      contract: { kind: 'treaty', premium: 3000, retention: 2000, limit: 4000, lines },
    });
    near(expected.ownLines, 6000 * (1 - Math.exp(-3 * Math.exp(-2))), 1);
    near(expected.premium, 3000 + expected.ownLines, 1e-6);
    expect(accuracy.errors['expected.premium']).toBeLessThan(2);
  });

  it.each([
    ['>', Math.exp(-1)],
    ['<=', 1 - Math.exp(-1)],
  ])('follows a jump at a total that is %s 1,000, in closed form', (sign, chance) => {
    const { expected } = price({
      model: { aggregate: model.severity },
      contract: total(`IF(SUM(incurred) ${sign} 1000, 100, 0)`),
    });
    near(expected.premium, 100 * chance, 1e-6);
  });

  it('simulates a fee and a limit for each claim, within its stated error', () => {
    const { expected, accuracy } = price({ model, numerics, contract: perClaim('50 + MIN(incurred, 1000)') });
    near(expected.premium, 3 * (50 + 1000 * (1 - Math.exp(-1))), accuracy.errors['expected.premium']);
    expect(accuracy.errors['expected.premium']).toBeLessThan(60);
    near(expected.cededLoss, 3000, 1e-6);
  });

  it.each([
    [perClaim('IF(status = "open", 1, 0)'), model, /Line each reads each claim's status/],
    [total('x', { facts: ['x'] }), model, /Line total reads the fact x/],
    [total('PREVIOUS(total)'), model, /Line total reads total in the adjustment before/],
    [total('100 * adjustment'), model, /Line total changes with every adjustment/],
    [total('100 / SUM(paid)'), model, /Line total: For some losses it divides by zero/],
    [perClaim('50'), { observed: [1, 2] }, /Line total reads single losses/],
  ])('is refused with the line that prevents it: %#', (contract, given, message) => {
    expect(failureOf(() => price({ model: given, numerics, contract }))).toMatch(message);
  });
});
