import fc from 'fast-check';
import { pairClaims } from '#book/intake';
import { bill, cessions, explainChange, openContract, rate } from '#rules/rating';
import { contracts, deductibles, losses, money, retros, SEEDED, treaties } from '../support/arbitraries.js';
import { caseOf, cents, checked, figures, policy, sumOf } from '../support/terms.js';

const holds = (...parts) => fc.assert(fc.property(...parts), SEEDED);

it('keeps a retro premium within its bounds', () => {
  holds(retros, losses, (plan, claims) => {
    const premium = Number(figures(plan, claims).premium);
    expect(premium).toBeGreaterThanOrEqual(100000 * (plan.minimumPremiumFactor ?? 0) - 1e-6);
    expect(premium).toBeLessThanOrEqual(100000 * (plan.maximumPremiumFactor ?? Infinity) + 1e-6);
  });
});

it('never charges less for more loss', () => {
  // Pro-rata ALAE and a disappearing deductible both fall as a loss grows, by design.
  const plans = fc.oneof(retros, deductibles).filter(({ alae, disappearsAt }) => alae !== 'pro-rata' && !disappearsAt);
  holds(plans, losses, money(0, 90000), (plan, claims, more) => {
    const before = caseOf(plan, [0, ...claims]);
    const after = {
      ...before,
      claims: before.claims.map((claim) => ({
        ...claim,
        paid: claim.paid + cents(more),
        incurred: claim.incurred + cents(more),
      })),
    };
    expect(cents(rate(after).total) >= cents(rate(before).total)).toBe(true);
  });
});

it('does not depend on the order of the rows', () => {
  holds(contracts, losses, fc.nat(), (terms, claims, turn) => {
    const subject = caseOf(terms, claims);
    const at = turn % (claims.length + 1);
    expect(
      rate({ ...subject, claims: [...subject.claims.slice(at), ...subject.claims.slice(0, at).reverse()] }),
    ).toEqual(rate(subject));
  });
});

it('cedes and retains the gross loss, no more and no less', () => {
  holds(treaties, losses, (terms, claims) => {
    const byOccurrence = new Map();
    for (const {
      claim,
      occurrence = claim,
      incurred,
      recovered = 0n,
      alaePaid = 0n,
      alaeIncurred = alaePaid,
    } of caseOf(terms, claims).claims) {
      const [loss, alae] = byOccurrence.get(occurrence) ?? [0n, 0n];
      byOccurrence.set(occurrence, [
        loss + incurred - recovered,
        alae + (terms.alae === 'excluded' ? 0n : alaeIncurred),
      ]);
    }
    const gross = [...byOccurrence.values()].reduce((sum, [loss, alae]) => sum + (loss > 0n ? loss : 0n) + alae, 0n);
    const rows = cessions(caseOf(terms, claims));
    expect(cents(figures(terms, claims).cededLoss) + sumOf(rows, 'retained')).toBe(gross);
    expect(rows.filter(({ ceded, retained }) => cents(ceded) < 0n || cents(retained) < 0n)).toEqual([]);
  });
});

it('gives a tower what one layer of its height would take', () => {
  holds(treaties, losses, ({ id, kind, counterparty, currency, effective, expiry }, claims) => {
    const ceded = (retention, limit) =>
      cents(
        figures({ id, kind, counterparty, currency, effective, expiry, premium: 1, retention, limit }, claims)
          .cededLoss,
      );
    expect(ceded(10000, 15000) + ceded(25000, 50000)).toBe(ceded(10000, 65000));
  });
});

it('bills each payer the same by any path of valuations as by the last alone, in parts that add up', () => {
  holds(contracts, fc.array(losses, { minLength: 1, maxLength: 4 }), (terms, path) => {
    const contract = openContract(checked(terms));
    const ratings = path.map((claims, i) => rate(caseOf(terms, claims, { adjustment: i + 1 })));
    const bills = ratings.reduce((all, rating) => [...all, bill(contract, rating, all.at(-1))], []);
    for (const each of bills)
      expect([sumOf(each.parts), sumOf(each.parts, 'total')]).toEqual([cents(each.amount), cents(each.total)]);
    const direct = bill(contract, ratings.at(-1));
    expect(direct.parts.map((_, i) => sumOf(bills.map(({ parts }) => parts[i])))).toEqual(
      direct.parts.map(({ amount }) => cents(amount)),
    );
  });
});

describe('an explanation', () => {
  function causes(before, now) {
    const amount = cents(rate(now).total) - cents(rate(before).total);
    return explainChange({ before, now, pairs: [...pairClaims(before.claims, now.claims)] }, amount, 0n);
  }

  it('leaves nothing unexplained, whatever the claims do', () => {
    holds(contracts, losses, losses, (terms, earlier, later) => {
      // A claim keeps its date and its occurrence.
      const same = later.map((claim, i) =>
        earlier[i] ? { ...claim, lossDate: earlier[i].lossDate, occurrence: earlier[i].occurrence } : claim,
      );
      const found = causes(caseOf(terms, earlier), caseOf(terms, same, { adjustment: 2 }));
      expect(found.filter(({ cause }) => cause === 'other')).toEqual([]);
      expect(Math.abs(Number(found.find(({ cause }) => cause === 'rounding')?.amount ?? 0))).toBeLessThan(
        terms.rounding ? 600 : 20,
      );
    });
  });

  it('names each cause with its amount', () => {
    const plan = policy({
      lossConversionFactor: 1.1,
      accidentLimit: 50000,
      developmentFactors: [0.05],
      maximumPremium: 100000,
    });
    const before = caseOf(plan, [40000, 10000]);
    const now = caseOf({ ...plan, basicPremium: 21000 }, [70000, { incurred: 10000, recovered: 2000 }, 20000], {
      adjustment: 2,
    });
    expect(causes(before, now).map(({ cause, claim, amount }) => [cause, claim, Number(amount) / 100])).toEqual([
      ['terms', undefined, 1000],
      ['development-premium', undefined, -5500],
      ['development', 'K1', 33000],
      ['recovery', 'K2', -2200],
      ['new-claim', 'K3', 22000],
      ['accident-limit', undefined, -22000],
      ['maximum', undefined, -6800],
    ]);
  });
});
