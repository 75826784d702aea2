import fc from 'fast-check';
import { readStoredClaims, writeClaims } from '#book/intake';
import { addDays, addMonths, allocate, Currency, daysBetween, grouped, isDay, monthsBegun, Ratio, sum } from '#core';
import { SEEDED } from '../support/arbitraries.js';

describe('money', () => {
  it.each([
    ['USD', '1.005', '1.01'],
    ['USD', '-1.005', '-1.01'],
    ['USD', '1.00499999', '1.00'],
    ['USD', '-0.004', '0.00'],
    ['USD', '999999999999999.99', '999999999999999.99'],
    ['JPY', '2.5', '3'],
    ['JPY', '100.', '100'],
    ['KWD', '1.2345', '1.235'],
  ])('rounds %s %s half away from zero', (code, text, rounded) => {
    expect(Currency.of(code).format(Currency.of(code).parse(text))).toBe(rounded);
  });

  it('groups thousands, and leaves decimals alone', () => {
    expect(['-1234567.8912', '999.00', '1000'].map(grouped)).toEqual(['-1,234,567.8912', '999.00', '1,000']);
  });

  it('gives odd cents to the largest remainders', () => {
    expect(allocate(100n, ['1', '1', '1'].map(Ratio.of))).toEqual([34n, 33n, 33n]);
    expect(allocate(-5n, ['0.3', '0.45', '0.25'].map(Ratio.of))).toEqual([-2n, -2n, -1n]);
  });

  it('splits any amount into parts that add up, each within a cent of its share', () => {
    const weights = fc.array(fc.bigInt(1n, 1000n), { minLength: 1, maxLength: 9 });
    const property = fc.property(fc.bigInt(-(10n ** 15n), 10n ** 15n), weights, (amount, shares) => {
      const parts = allocate(amount, shares.map(Ratio.of));
      expect(sum(parts)).toBe(amount);
      parts.forEach((part, i) => expect((part * sum(shares) - amount * shares[i]) / sum(shares)).toBe(0n));
    });
    fc.assert(property, SEEDED);
  });
});

describe('days', () => {
  it("agrees with the platform's UTC calendar", () => {
    const property = fc.property(fc.integer({ min: -25000, max: 80000 }), (days) => {
      const day = new Date(days * 86_400_000).toISOString().slice(0, 10);
      expect([addDays('1970-01-01', days), daysBetween('1970-01-01', day), isDay(day)]).toEqual([day, days, true]);
    });
    fc.assert(property, SEEDED);
  });

  it("keeps a month's last day a last day", () => {
    expect([addMonths('2023-06-30', 6), addMonths('2023-02-28', 12), addMonths('2023-01-30', 1)]).toEqual([
      '2023-12-31',
      '2024-02-29',
      '2023-02-28',
    ]);
  });

  it('counts a part month as a whole one', () => {
    expect(['2023-06-01', '2023-06-02', '2023-12-31'].map((day) => monthsBegun(day, '2024-01-01'))).toEqual([7, 7, 1]);
  });
});

it('stores any amount and reads it back, in currencies of any number of decimals', () => {
  const amount = fc.option(
    fc.oneof(fc.bigInt(-999n, 999n), fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.bigInt(2n ** 53n - 5n, 2n ** 53n + 5n)),
    { nil: undefined },
  );
  fc.assert(
    fc.property(fc.array(amount, { minLength: 1 }), fc.constantFrom('USD', 'JPY', 'KWD'), (amounts, code) => {
      const stored = writeClaims(
        amounts.map((paid, i) => ({ claim: `K${i}`, paid })),
        Currency.of(code),
      );
      expect(readStoredClaims(stored).map(({ paid }) => paid)).toEqual(amounts);
    }),
    SEEDED,
  );
});

it('stores claim numbers whatever marks they hold', () => {
  const number = fc.string({ unit: fc.constantFrom(...'",]}[\\a'), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(fc.array(number, { maxLength: 5 }), (numbers) => {
      const claims = numbers.map((claim) => ({ claim, status: claim }));
      expect(readStoredClaims(writeClaims(claims, Currency.of('USD')))).toEqual(claims);
    }),
    { seed: 13, numRuns: 500 },
  );
});
