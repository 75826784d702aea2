import { z } from 'zod';
import { type Currency, type Day, grouped, type Money } from '#core';
import { dayText, isClosed, moneyText, pairClaims, type Valuation, type ValuedClaim } from '#book/intake';

const MAX_EXAMPLES = 10;
const MAX_REMEMBERED = 1_000_000;

const example = z.object({ contract: z.string(), claim: z.string(), valuation: dayText, note: z.string().optional() });
const group = z.object({ count: z.number(), examples: z.array(example) });

export const movementsSchema = z.object({
  new: group,
  reopened: group,
  vanished: group,
  moved: group.describe('To another contract, policy, occurrence or loss date'),
  changed: group.describe('In amount'),
  paidFell: group,
  largest: z.array(example.extend({ currency: z.string(), before: moneyText, now: moneyText, change: moneyText })),
});
export type MovementReport = z.output<typeof movementsSchema>;
type Example = z.output<typeof example>;

const isOpen = ({ status }: ValuedClaim): boolean => /^(?:o|op|open|r|ro|re-?open(?:ed)?)\b/i.test(status ?? '');

function netOf(claim: ValuedClaim | undefined): Money {
  const gross = claim?.incurred ?? claim?.paid ?? 0n;
  return claim?.alaeIncurred || claim?.recovered ? gross + (claim.alaeIncurred ?? 0n) - (claim.recovered ?? 0n) : gross;
}

/** What moved between each valuation of an import and the one before it. */
export class Movements {
  private readonly groups = Object.fromEntries(
    ['new', 'reopened', 'vanished', 'moved', 'changed', 'paidFell'].map((name) => [
      name,
      { count: 0, examples: [] as Example[] },
    ]),
  ) as Omit<MovementReport, 'largest'>;
  private readonly largest: (MovementReport['largest'][number] & { size: Money })[] = [];
  private least = 0n;
  private readonly gone: Example[] = [];
  private readonly arrived = new Map<Day, Map<string, string>>();

  /** Where nothing was valued before, every claim is new, and none needs pairing or remembering. */
  constructor(private readonly hasPast: boolean) {}

  compare(
    contract: string,
    currency: Currency,
    earlier: readonly ValuedClaim[],
    { valuation, claims }: Valuation,
  ): void {
    for (const now of this.hasPast ? [] : claims) {
      const net = netOf(now);
      const notable = this.groups.new.count++ < MAX_EXAMPLES;
      if (notable) this.groups.new.examples.push({ contract, claim: now.claim, valuation });
      if (net > this.least || -net > this.least)
        this.rank({ contract, claim: now.claim, valuation }, currency, 0n, net);
    }
    if (!this.hasPast) return;
    const show = (amount: Money): string => grouped(currency.format(amount));
    for (const [before, now] of pairClaims(earlier, claims)) {
      const at = { contract, claim: (now ?? before)!.claim, valuation };
      if (!before) this.arrive(at);
      else if (!now) this.vanish(at);
      else {
        if (isClosed(before.status) && isOpen(now)) this.note('reopened', at);
        const field = (['policy', 'occurrence', 'lossDate'] as const).find(
          (name) => before[name] && now[name] && before[name] !== now[name],
        );
        if (field) this.note('moved', { ...at, note: `${field} ${before[field]} to ${now[field]}` });
        if (netOf(before) !== netOf(now) || before.paid !== now.paid) this.note('changed', at);
        if (now.paid !== undefined && before.paid !== undefined && now.paid < before.paid) {
          this.note('paidFell', { ...at, note: `${show(before.paid)} to ${show(now.paid)}` });
        }
      }
      this.rank(at, currency, netOf(before), netOf(now));
    }
  }

  report(): MovementReport {
    for (const at of this.gone.splice(0)) {
      const to = this.arrived.get(at.valuation)?.get(at.claim);
      if (to !== undefined && to !== at.contract) this.note('moved', { ...at, note: `to contract ${to}` });
    }
    return { ...this.groups, largest: this.largest.map(({ size, ...rest }) => rest) };
  }

  private note(name: keyof Movements['groups'], at: Example): void {
    if (this.groups[name].count++ < MAX_EXAMPLES) this.groups[name].examples.push(at);
  }

  private arrive(at: Example): void {
    this.note('new', at);
    if (this.groups.new.count > MAX_REMEMBERED) return;
    this.arrived.set(
      at.valuation,
      (this.arrived.get(at.valuation) ?? new Map<string, string>()).set(at.claim, at.contract),
    );
  }

  private vanish(at: Example): void {
    this.note('vanished', at);
    if (this.gone.length < MAX_REMEMBERED) this.gone.push(at);
  }

  private rank(at: Example, currency: Currency, before: Money, now: Money): void {
    const size = now > before ? now - before : before - now;
    if (size <= this.least) return;
    const amounts = {
      before: currency.format(before),
      now: currency.format(now),
      change: currency.format(now - before),
    };
    this.largest.push({ ...at, currency: currency.code, ...amounts, size });
    this.largest.sort((a, b) => Number(b.size - a.size)).splice(MAX_EXAMPLES);
    this.least = this.largest[MAX_EXAMPLES - 1]?.size ?? 0n;
  }
}
