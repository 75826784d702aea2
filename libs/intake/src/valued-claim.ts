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

type Other = (typeof OTHERS)[number];
type Amount = (typeof AMOUNTS)[number];
type Stored = { [Name in Other]?: (ValuedClaim[Name] | null)[] } & { [Name in Amount]?: string };

// One function for each column, as a property that is looked up by a varying name is several times slower.
const COLUMNS: { [Name in Other | Amount]: (claim: ValuedClaim) => ValuedClaim[Name] } = {
  claim: (each) => each.claim,
  policy: (each) => each.policy,
  occurrence: (each) => each.occurrence,
  lossDate: (each) => each.lossDate,
  policyEffective: (each) => each.policyEffective,
  status: (each) => each.status,
  excluded: (each) => each.excluded,
  source: (each) => each.source,
  row: (each) => each.row,
  carriedFrom: (each) => each.carriedFrom,
  paid: (each) => each.paid,
  incurred: (each) => each.incurred,
  alaePaid: (each) => each.alaePaid,
  alaeIncurred: (each) => each.alaeIncurred,
  recovered: (each) => each.recovered,
};

/**
 * Writes claims as JSON with one list for each column, leaving out columns that no claim has. That is a third of the
 * size of a list of objects. A column of amounts is one text with commas, which parses far faster than a million texts.
 * It is a stored format: add to it, never change it.
 */
export function writeClaims(claims: readonly ValuedClaim[], currency: Currency): string {
  const stored: Record<string, unknown> = { claim: [] };
  const present = (value: unknown): boolean => value !== undefined;
  for (const name of OTHERS) {
    const column = claims.map<unknown>(COLUMNS[name]);
    if (column.some(present)) stored[name] = column;
  }
  for (const name of AMOUNTS) {
    const column = claims.map(COLUMNS[name]);
    if (column.some(present))
      stored[name] = column.map((value) => (value === undefined ? '' : currency.format(value))).join();
  }
  return JSON.stringify(stored);
}

export function readStoredClaims(text: string, currency: Currency): ValuedClaim[] {
  const stored = JSON.parse(text) as Stored;
  const { policy, occurrence, lossDate, policyEffective, status, excluded, source, row, carriedFrom } = stored;
  const [paid, incurred, alaePaid, alaeIncurred, recovered] = AMOUNTS.map((name) => stored[name]?.split(','));
  const money = (amount: string | undefined): Money | undefined => (amount ? currency.parse(amount) : undefined);
  return stored.claim!.map((claim, i) => ({
    claim: claim!,
    policy: policy?.[i] ?? undefined,
    occurrence: occurrence?.[i] ?? undefined,
    lossDate: lossDate?.[i] ?? undefined,
    policyEffective: policyEffective?.[i] ?? undefined,
    status: status?.[i] ?? undefined,
    excluded: excluded?.[i] ?? undefined,
    paid: money(paid?.[i]),
    incurred: money(incurred?.[i]),
    alaePaid: money(alaePaid?.[i]),
    alaeIncurred: money(alaeIncurred?.[i]),
    recovered: money(recovered?.[i]),
    source: source?.[i] ?? undefined,
    row: row?.[i] ?? undefined,
    carriedFrom: carriedFrom?.[i] ?? undefined,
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
