import { z } from 'zod';
import { Refusal } from '#core';
import type { Assumptions } from './assumptions.js';
import type { Figures } from './figures.js';
import { reserveRollSchema, rollForwardSchema } from './roll-forward.js';

const number = z.number();
export const comparisonSchema = z.object({
  currency: z.string().optional(),
  figures: z.array(z.object({ name: z.string(), from: number, to: number, change: number })),
  rollForward: rollForwardSchema.optional().describe('Of the accrued premium. Its lines add up to the closing'),
  reserveRollForward: reserveRollSchema.optional().describe('Of the net ultimate less paid'),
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

function headlines({ totals, underwritingLoss, standardFormula }: Snapshot): Record<string, number> {
  return {
    ...totals,
    meanUnderwritingLoss: underwritingLoss.mean,
    var995: underwritingLoss.var995,
    es995: underwritingLoss.es995,
    scr: standardFormula.scr,
  };
}

function entriesOf({
  groups,
  counterparties,
  exchangeRates,
  selections = {},
  ...single
}: Assumptions): Map<string, string> {
  const keyed = Object.entries({ groups, counterparties, exchangeRates, selections }).flatMap(([part, all]) =>
    Object.entries<unknown>(all).map(([name, value]) => [`${part}.${name}`, value] as const),
  );
  return new Map([...Object.entries(single), ...keyed].map(([name, value]) => [name, JSON.stringify(value)]));
}

function statusOf(old: object | undefined, now: object | undefined): Comparison['contracts'][number]['status'] {
  if (!old) return 'added';
  return now ? 'changed' : 'removed';
}

export function compareSnapshots(from: Snapshot, to: Snapshot): Comparison {
  if (from.currency && to.currency && from.currency !== to.currency) {
    throw new Refusal(
      'invalid-input',
      `One snapshot is in ${from.currency} and the other in ${to.currency}. Compare two in one currency.`,
    );
  }
  const before = new Map(from.contracts.map((each) => [each.contract, each]));
  const after = new Map(to.contracts.map((each) => [each.contract, each]));
  const contracts = [...new Set([...before.keys(), ...after.keys()])].map((contract) => {
    const old = before.get(contract);
    const now = after.get(contract);
    const moved = (name: 'ultimateLoss' | 'accrued' | 'allocatedEs'): number => (now?.[name] ?? 0) - (old?.[name] ?? 0);
    return {
      contract,
      status: statusOf(old, now),
      ultimateLoss: moved('ultimateLoss'),
      accrued: moved('accrued'),
      allocatedEs: moved('allocatedEs'),
    };
  });
  const size = ({ accrued, allocatedEs }: (typeof contracts)[number]): number =>
    Math.abs(accrued) + Math.abs(allocatedEs);
  const oldHeadlines = headlines(from);
  const oldAssumptions = entriesOf(from.assumptions);
  const newAssumptions = entriesOf(to.assumptions);
  return {
    currency: to.currency,
    figures: Object.entries(headlines(to))
      .filter(([name]) => name in oldHeadlines)
      .map(([name, value]) => ({
        name,
        from: oldHeadlines[name]!,
        to: value,
        change: value - oldHeadlines[name]!,
      })),
    assumptions: [...new Set([...oldAssumptions.keys(), ...newAssumptions.keys()])].filter(
      (name) => oldAssumptions.get(name) !== newAssumptions.get(name),
    ),
    contracts: contracts
      .filter((each) => each.status !== 'changed' || size(each) > 0 || each.ultimateLoss !== 0)
      .sort((a, b) => size(b) - size(a)),
  };
}
