import type { Day } from '#calendar';
import type { Currency, Money } from '#money';
import type { Claim } from '#rating';

/** A claim with the place that it was read from. */
export interface ValuedClaim extends Claim {
  status?: string;
  /** An index into the valuation's source files. */
  source?: number;
  row?: number;
  /** For a claim that had vanished and was kept: the valuation that last had it. */
  carriedFrom?: Day;
}

const AMOUNTS = ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered'] as const;
const OTHERS = [
  'claim',
  'policy',
  'occurrence',
  'lossDate',
  'policyEffective',
  'status',
  'excluded',
  'source',
  'row',
  'carriedFrom',
] as const;

type Column<T> = (T | null)[] | undefined;
type Stored = { [Name in (typeof OTHERS)[number]]: Column<ValuedClaim[Name]> } & Record<
  (typeof AMOUNTS)[number],
  Column<string>
>;

/**
 * Writes claims as JSON with one list for each column, leaving out columns that no claim has.
 * That is a third of the size of a list of objects. It is a stored format: add to it, never change it.
 */
export function writeClaims(claims: readonly ValuedClaim[], currency: Currency): string {
  const stored: Record<string, unknown[]> = { claim: [] };
  for (const name of OTHERS) {
    const column = claims.map((claim) => claim[name] ?? null);
    if (column.some((value) => value !== null)) stored[name] = column;
  }
  for (const name of AMOUNTS) {
    const column = claims.map((claim) => claim[name]);
    if (column.some((value) => value !== undefined)) {
      stored[name] = column.map((value) => (value === undefined ? null : currency.format(value)));
    }
  }
  return JSON.stringify(stored);
}

export function readStoredClaims(text: string, currency: Currency): ValuedClaim[] {
  const stored = JSON.parse(text) as Stored;
  const money = (amount: string | null | undefined): Money | undefined => (amount ? currency.parse(amount) : undefined);
  return stored.claim!.map((claim, i) => ({
    claim: claim!,
    policy: stored.policy?.[i] ?? undefined,
    occurrence: stored.occurrence?.[i] ?? undefined,
    lossDate: stored.lossDate?.[i] ?? undefined,
    policyEffective: stored.policyEffective?.[i] ?? undefined,
    status: stored.status?.[i] ?? undefined,
    excluded: stored.excluded?.[i] ?? undefined,
    paid: money(stored.paid?.[i]),
    incurred: money(stored.incurred?.[i]),
    alaePaid: money(stored.alaePaid?.[i]),
    alaeIncurred: money(stored.alaeIncurred?.[i]),
    recovered: money(stored.recovered?.[i]),
    source: stored.source?.[i] ?? undefined,
    row: stored.row?.[i] ?? undefined,
    carriedFrom: stored.carriedFrom?.[i] ?? undefined,
  }));
}

/** The same claim with its amounts as decimal text, for output. */
export function showClaim(claim: ValuedClaim, currency: Currency): Record<string, string | number | undefined> {
  const amounts = AMOUNTS.map(
    (name) => [name, claim[name] === undefined ? undefined : currency.format(claim[name])] as const,
  );
  return { ...Object.fromEntries(OTHERS.map((name) => [name, claim[name]])), ...Object.fromEntries(amounts) };
}

export function byClaim(a: Claim, b: Claim): number {
  if (a.claim !== b.claim) return a.claim < b.claim ? -1 : 1;
  return a.policy === b.policy ? 0 : (a.policy ?? '') < (b.policy ?? '') ? -1 : 1;
}

/** Whether rating could tell two statements of a claim apart. */
export function sameFigures(a: ValuedClaim, b: ValuedClaim): boolean {
  return (
    a.claim === b.claim &&
    a.paid === b.paid &&
    a.incurred === b.incurred &&
    (a.alaePaid ?? 0n) === (b.alaePaid ?? 0n) &&
    (a.alaeIncurred ?? 0n) === (b.alaeIncurred ?? 0n) &&
    (a.recovered ?? 0n) === (b.recovered ?? 0n) &&
    (a.occurrence ?? a.claim) === (b.occurrence ?? b.claim) &&
    a.lossDate === b.lossDate &&
    a.policyEffective === b.policyEffective &&
    a.excluded === b.excluded
  );
}
