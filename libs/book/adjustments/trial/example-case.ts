import { addMonths, Currency, isDay, type Money, Ratio } from '#core';
import { type Claim, type Contract, keptColumnsOf, type RatingCase, type Terms } from '#rules/rating';

/** What stands in for the terms that are not typed yet, so that an example can be shown from the start. */
export function withStandIns(stated: Record<string, unknown>): Record<string, unknown> {
  const { effective, expiry } = stated;
  const start = typeof effective === 'string' && isDay(effective) ? effective : undefined;
  const end = typeof expiry === 'string' && isDay(expiry) ? expiry : undefined;
  const from = start ?? addMonths(end ?? '2026-01-01', -12);
  return {
    id: 'Example',
    counterparty: 'Example',
    currency: 'USD',
    effective: from,
    expiry: addMonths(from, 12),
    ...stated,
  };
}

/** Three losses of a size that shows what the terms do: around a layer, or else six tenths of the premium in all. */
export function exampleLosses(terms: Terms): Money[] {
  const stated = terms as unknown as Partial<Record<string, string>>;
  const amount = (...names: string[]): Ratio | undefined => {
    const text = names.map((name) => stated[name]).find(Boolean);
    return text === undefined ? undefined : Ratio.of(text);
  };
  const minor = (value: Ratio): Money => value.toDecimals(0).scaled(Currency.of(terms.currency).digits);
  const retention = amount('riskRetention', 'retention', 'deductible');
  if (retention) {
    const width = amount('riskLimit', 'limit') ?? retention;
    return [retention.over(2n), retention.plus(width.over(2n)), retention.plus(width.times(3n).over(2n))].map(minor);
  }
  const premium = amount('standardPremium', 'subjectPremium', 'premium') ?? Ratio.of(100_000n);
  return [1n, 2n, 3n].map((tenths) => minor(premium.times(tenths).over(10n)));
}

/** A column that a table is looked up by takes the table's texts in turn, as any other would find nothing there. */
function exampleText({ lines = [], values = {} }: Terms, column: string, place: number): string {
  const lookups = lines.flatMap(({ formula }) => [...formula.matchAll(/LOOKUP\(\s*(\w+)\s*,\s*(\w+)/gi)]);
  const table = lookups.find(([, , key]) => key === column)?.[1];
  const texts = table === undefined ? [] : Object.keys(values[table] ?? {});
  return texts[place % texts.length] ?? `Example ${place + 1}`;
}

/** The first adjustment, on claims that are paid and closed. Nothing inures, and all else that it reads is blank or 0. */
export function exampleCase(contract: Contract, losses: readonly Money[], facts: Record<string, string>): RatingCase {
  const { terms } = contract;
  const cession = terms.kind === 'treaty' && typeof terms.cession === 'object' ? terms.cession.column : undefined;
  const claims = losses.map((loss, i): Claim => {
    const columns = Object.entries(keptColumnsOf(terms) ?? {}).map(([name, type]): [string, string] => {
      if (name === cession) return [name, '1'];
      return [name, type === 'text' ? exampleText(terms, name, i) : '0'];
    });
    const claim = `Loss ${i + 1}`;
    return {
      claim,
      paid: loss,
      incurred: loss,
      lossDate: terms.effective,
      status: 'closed',
      columns: Object.fromEntries(columns),
    };
  });
  const reported = (terms.facts ?? []).map((name) => [name, Object.hasOwn(facts, name) ? facts[name]! : '0'] as const);
  return { contract, claims, adjustment: 1, days: 365, facts: Object.fromEntries(reported) };
}
