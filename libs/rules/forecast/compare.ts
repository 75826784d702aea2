import { z } from 'zod';
import { Refusal } from '#core';
import type { Assumptions } from './assumptions.js';
import type { Figures } from './snapshot.js';

const number = z.number();
export const comparisonSchema = z.object({
  currency: z.string().optional(),
  figures: z.array(z.object({ name: z.string(), from: number, to: number, change: number })),
  assumptions: z.array(z.string()).describe('Those that differ'),
  contracts: z
    .array(
      z.object({
        contract: z.string(),
        status: z.enum(['added', 'removed', 'changed']),
        ultimateLoss: number,
        accrued: number,
        allocatedEs: number,
      }),
    )
    .describe('What each moved by, the largest first. The ES adds up to the change of the whole'),
});
export type Comparison = z.output<typeof comparisonSchema>;

type Snapshot = Figures & { assumptions: Assumptions };

function headlines({ totals, underwritingLoss: u, standardFormula }: Snapshot): Record<string, number> {
  return { ...totals, meanUnderwritingLoss: u.mean, var995: u.var995, es995: u.es995, scr: standardFormula.scr };
}

function entriesOf({ groups, counterparties, exchangeRates, ...single }: Assumptions): Map<string, string> {
  const keyed = Object.entries({ groups, counterparties, exchangeRates }).flatMap(([part, all]) =>
    Object.entries<unknown>(all).map(([name, value]) => [`${part}.${name}`, value] as const),
  );
  return new Map([...Object.entries(single), ...keyed].map(([name, value]) => [name, JSON.stringify(value)]));
}

export function compareSnapshots(from: Snapshot, to: Snapshot): Comparison {
  if (from.currency && to.currency && from.currency !== to.currency) {
    throw new Refusal(
      'invalid-input',
      `One snapshot is in ${from.currency} and the other in ${to.currency}. Compare two in one currency.`,
    );
  }
  const [before, after] = [
    new Map(from.contracts.map((each) => [each.contract, each])),
    new Map(to.contracts.map((each) => [each.contract, each])),
  ];
  const contracts = [...new Set([...before.keys(), ...after.keys()])].map((contract) => {
    const [old, now] = [before.get(contract), after.get(contract)];
    const moved = (name: 'ultimateLoss' | 'accrued' | 'allocatedEs'): number => (now?.[name] ?? 0) - (old?.[name] ?? 0);
    const status = !old ? ('added' as const) : now ? ('changed' as const) : ('removed' as const);
    return {
      contract,
      status,
      ultimateLoss: moved('ultimateLoss'),
      accrued: moved('accrued'),
      allocatedEs: moved('allocatedEs'),
    };
  });
  const size = ({ accrued, allocatedEs }: (typeof contracts)[number]): number =>
    Math.abs(accrued) + Math.abs(allocatedEs);
  const [first, assumed, nowAssumed] = [headlines(from), entriesOf(from.assumptions), entriesOf(to.assumptions)];
  return {
    currency: to.currency,
    figures: Object.entries(headlines(to)).map(([name, value]) => ({
      name,
      from: first[name]!,
      to: value,
      change: value - first[name]!,
    })),
    assumptions: [...new Set([...assumed.keys(), ...nowAssumed.keys()])].filter(
      (name) => assumed.get(name) !== nowAssumed.get(name),
    ),
    contracts: contracts
      .filter((each) => each.status !== 'changed' || size(each) > 0 || each.ultimateLoss !== 0)
      .sort((a, b) => size(b) - size(a)),
  };
}
