import { z } from 'zod';
import { total } from '#core';
import type { Amounts, Projected } from './projected.js';

const number = z.number();
const reservesSchema = z.object({ paid: number, caseReserves: number, ibnr: number, ultimate: number });
export const positionSchema = z.object({ gross: reservesSchema, ceded: reservesSchema, net: reservesSchema });
export type Position = z.output<typeof positionSchema>;

const NAMES = ['known', 'paid', 'incurred', 'ultimate'] as const;

function amountsBy(of: (name: keyof Amounts) => number): Amounts {
  return Object.fromEntries(NAMES.map((name) => [name, of(name)])) as Amounts;
}

const NOTHING = amountsBy(() => 0);
const added = (all: readonly Amounts[]): Amounts => amountsBy((name) => total(all, (each) => each[name]));

export function reservesOf({ paid, incurred, ultimate }: Amounts): z.output<typeof reservesSchema> {
  return { paid, caseReserves: incurred - paid, ibnr: ultimate - incurred, ultimate };
}

export interface Shares {
  gross: Amounts;
  ceded: Amounts;
}

export function positionOf({ gross, ceded }: Shares): Position {
  return {
    gross: reservesOf(gross),
    ceded: reservesOf(ceded),
    net: reservesOf(amountsBy((name) => gross[name] - ceded[name])),
  };
}

export function sumOfShares(all: readonly Shares[]): Shares {
  return { gross: added(all.map(({ gross }) => gross)), ceded: added(all.map(({ ceded }) => ceded)) };
}

type Bearer = Pick<Projected, 'isCeded' | 'borne' | 'sources'> & { contract: string };

/**
 * Each loss stands once, with the contract that carries it, and what is ceded of it stands beside it. Losses that no covered
 * contract carries stand with the first treaty that cedes them.
 */
export function sharesOf(contracts: readonly Bearer[]): Map<string, Shares> {
  const shares = new Map(
    contracts.map(({ contract, isCeded, borne }) => [contract, { gross: isCeded ? NOTHING : borne, ceded: NOTHING }]),
  );
  const carriers = new Map(
    contracts.flatMap(({ contract, isCeded }) => (isCeded ? [] : [[contract, contract] as const])),
  );
  for (const { contract, borne, sources } of contracts.filter(({ isCeded }) => isCeded)) {
    const all = added(sources.map(({ counted }) => counted));
    for (const source of sources) {
      const isNew = !carriers.has(source.contract);
      if (isNew) carriers.set(source.contract, contract);
      const share = shares.get(carriers.get(source.contract)!)!;
      if (isNew) share.gross = added([share.gross, source.gross]);
      const part = (name: keyof Amounts): number =>
        all[name] === 0 ? 1 / sources.length : source.counted[name] / all[name];
      share.ceded = added([share.ceded, amountsBy((name) => borne[name] * part(name))]);
    }
  }
  return shares;
}

export const discountingSchema = z.object({
  gross: number.describe('The present value of the ultimate less paid'),
  ceded: number,
  net: number,
  discount: number.describe('What the curve takes off the net. It is 0 without one'),
  riskMargin: number,
  years: z
    .array(z.object({ year: number, gross: number, ceded: number, rate: number }))
    .describe('The payments to come'),
});

/**
 * Payments fall in the middle of each year. The capital that the margin pays for runs off as the net reserves do, and its
 * cost falls at the end of each year.
 */
export function discounted(
  contracts: readonly { payout: readonly number[]; shares: Shares }[],
  rateAt: (years: number) => number,
  yearlyCostOfCapital: number,
): z.output<typeof discountingSchema> {
  const length = contracts.reduce((most, { payout }) => Math.max(most, payout.length), 0);
  const years = Array.from({ length }, (_, i) => {
    const paidIn = (side: keyof Shares): number =>
      total(contracts, ({ payout, shares }) => (payout[i] ?? 0) * (shares[side].ultimate - shares[side].paid));
    return { year: i + 1, gross: paidIn('gross'), ceded: paidIn('ceded'), rate: rateAt(i + 0.5) };
  });
  const worth = (at: number): number => (1 + rateAt(at)) ** -at;
  const present = (side: keyof Shares): number => total(years, (each) => each[side] * worth(each.year - 0.5));
  const leftAt = (start: number): number => total(years.slice(start), ({ gross, ceded }) => gross - ceded);
  const runOff = (start: number): number =>
    leftAt(0) > 0 ? Math.max(0, leftAt(start)) / leftAt(0) : Number(start === 0);
  const net = present('gross') - present('ceded');
  return {
    gross: present('gross'),
    ceded: present('ceded'),
    net,
    discount: leftAt(0) - net,
    riskMargin: yearlyCostOfCapital * total(years, ({ year }) => runOff(year - 1) * worth(year)),
    years,
  };
}
