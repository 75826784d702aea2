import { type AnswerTotal, type Currency, type Fault, Findings, type Money, Refusal } from '#core';
import { alaeOf, basisAt, type Contract } from '#rules/rating';
import { type Gather, gatherLosses } from '../loss-runs/gather-losses.js';
import { GatheredLosses } from '../loss-runs/gathered-losses.js';

/** Of a longer table, only so many rows are tried. */
export const TRIED_ROWS = 100_000;
const SUMMED = ['paid', 'incurred', 'alaeIncurred', 'recovered'] as const;

export interface Outcome {
  faults: readonly Fault[];
  totals: AnswerTotal[];
  isPartial: boolean;
}

interface Sums {
  valuation: string;
  currency: Currency;
  /** The rows that are counted. One may feed several contracts. */
  rows: Set<string>;
  losses: Money;
  amounts: Partial<Record<(typeof SUMMED)[number], Money>>;
}

/** Reads a file as an import would, and keeps nothing. */
export async function tryReading(request: Gather, contracts: readonly Contract[]): Promise<Outcome> {
  const findings = new Findings('trial');
  const options = { ...request.options, unmatched: false };
  const gathered = new GatheredLosses(contracts, findings, options);
  let totals: AnswerTotal[] = [];
  try {
    await gatherLosses({ ...request, options, maxRows: TRIED_ROWS }, gathered, findings);
    totals = totalsOf(gathered);
    findings.refuseIfFaulty();
    return { faults: [], totals, isPartial: gathered.isPartial };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return {
      faults: error.faults.length > 0 ? error.faults : [{ message: error.message }],
      totals,
      isPartial: gathered.isPartial,
    };
  } finally {
    gathered.close();
  }
}

function totalsOf(gathered: GatheredLosses): AnswerTotal[] {
  const all = new Map<string, Sums>();
  for (const target of gathered.targets) {
    const { currency, contract } = target;
    const onPaid = basisAt(contract.terms, 1) === 'paid';
    const withAlae = alaeOf(contract.terms) !== 'excluded';
    for (const valuation of target.valuations.keys()) {
      const key = `${valuation} ${currency.code}`;
      const sums = all.get(key) ?? { valuation, currency, rows: new Set(), losses: 0n, amounts: {} };
      all.set(key, sums);
      for (const claim of gathered.take(target, valuation)) {
        const row = `${target.on(valuation).files[claim.source!]} ${claim.row}`;
        if (claim.excluded || sums.rows.has(row)) continue;
        sums.rows.add(row);
        const alae = onPaid ? claim.alaePaid : claim.alaeIncurred;
        sums.losses +=
          ((onPaid ? claim.paid : claim.incurred) ?? 0n) + (withAlae ? (alae ?? 0n) : 0n) - (claim.recovered ?? 0n);
        for (const name of SUMMED)
          if (claim[name] !== undefined) sums.amounts[name] = (sums.amounts[name] ?? 0n) + claim[name];
      }
    }
  }
  return [...all.keys()].sort().map((key) => {
    const { valuation, currency, rows, losses, amounts } = all.get(key)!;
    const shown = Object.entries(amounts).map(([name, amount]) => [name, currency.format(amount)] as const);
    return {
      valuation,
      currency: currency.code,
      claims: rows.size,
      losses: currency.format(losses),
      ...Object.fromEntries(shown),
    };
  });
}
