import { z } from 'zod';
import { dayText, moneyText } from '#book/intake';
import { warningSchema } from '#core';
import { requestNumber } from '#book/requests';
import { type ContractState, STATUSES, statusOf } from './contract-events.js';

export const contractSchema = z.object({
  id: z.string(),
  kind: z.string(),
  counterparty: z.string(),
  currency: z.string(),
  effective: dayText,
  expiry: dayText,
  status: z.enum(STATUSES),
  held: z.string().optional().describe('Why its billing is held'),
  deposit: moneyText,
  terms: z.record(z.string(), z.unknown()),
  audit: z.object({ premium: moneyText, states: z.record(z.string(), moneyText).optional() }).optional(),
  cancellation: z.object({ date: dayText, method: z.string(), earned: z.string().optional() }).optional(),
  commutation: z.object({ date: dayText, amount: moneyText }).optional(),
});
export type ContractView = z.output<typeof contractSchema>;

export const changeSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean().describe('False when the ledger already said so'),
  contract: contractSchema,
  warnings: z.array(warningSchema),
  request: requestNumber,
});
export type Change = z.output<typeof changeSchema>;

export function viewOf(state: ContractState): ContractView {
  const { terms, held, deposit, audit, cancellation, commutation } = state;
  const { id, kind, counterparty, currency, effective, expiry } = terms;
  return {
    id,
    kind,
    counterparty,
    currency,
    effective,
    expiry,
    status: statusOf(state),
    held,
    deposit,
    terms,
    audit,
    cancellation,
    commutation,
  };
}
