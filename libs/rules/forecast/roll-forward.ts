import { z } from 'zod';
import { total } from '#core';
import type { Figures } from './figures.js';

const number = z.number();
const movements = {
  newContracts: number,
  experience: number.describe('Against what was expected, under the old assumptions'),
  assumptions: number.describe('Changed assumptions, and any change of method'),
  exchange: number,
  closing: number,
};
export const rollForwardSchema = z.object({ opening: number, billed: number, ...movements });
export const reserveRollSchema = z.object({ opening: number, paid: number, ...movements });

type Row = Figures['contracts'][number];

export interface Stages {
  from: readonly Row[];
  /** The later day and log, under the earlier assumptions, rates and method. */
  between: readonly Row[];
  to: readonly Row[];
  /** The contract's earlier exchange rate over its later one. */
  rateBefore: (contract: string) => number;
}

/** `flowOf` is what left the balance, at the earlier rate. Its second row is absent for a contract that has dropped out. */
export function rolled(
  { from, between, to, rateBefore }: Stages,
  balanceOf: (row: Row) => number,
  flowOf: (before: Row, after: Row | undefined) => number,
): Omit<z.output<typeof rollForwardSchema>, 'billed'> & { flow: number } {
  const before = new Set(from.map(({ contract }) => contract));
  const after = new Map(between.map((row) => [row.contract, row]));
  const opening = total(from, balanceOf);
  const flow = total(from, (row) => -flowOf(row, after.get(row.contract)));
  const newContracts = total(between, (row) => (before.has(row.contract) ? 0 : balanceOf(row)));
  const atOldRates = total(to, (row) => balanceOf(row) * rateBefore(row.contract));
  const closing = total(to, balanceOf);
  return {
    opening,
    flow,
    newContracts,
    experience: total(between, balanceOf) - opening - flow - newContracts,
    assumptions: atOldRates - total(between, balanceOf),
    exchange: closing - atOldRates,
    closing,
  };
}
