import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, reasonSchema, strict } from '#core';
import { EventStore, Write } from '#platform/event-store';
import { factor, identifier } from '#rules/rating';
import { write } from '#platform/operations';
import { changeContract } from './change-contract.js';
import { CancellationWithdrawn, ContractCancelled, streamOf } from './contract-events.js';
import { type Change, changeSchema } from './contract-view.js';
import { whyFrozen } from './endorsement.js';
import { printChange } from './print-contract.js';

export const cancellationInput = strict({
  date: daySchema.optional().describe('The first day not covered'),
  shortRate: factor(0, 1)
    .optional()
    .describe("The part of the term's premium that the short-rate table says is earned"),
  withdraw: z.boolean().optional().describe('Put a cancelled contract back in force'),
  reason: reasonSchema,
}).refine(
  ({ date, shortRate, withdraw }) => (withdraw ? !date && !shortRate : date),
  'Give the date of the cancellation, or withdraw alone.',
);

export class CancelContract extends Write<z.output<typeof cancellationInput> & { contract: string }, Change> {}

@CommandHandler(CancelContract)
export class CancelContractHandler implements ICommandHandler<CancelContract> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, date, shortRate, reason }, author }: CancelContract): Promise<Change> {
    return changeContract(this.store, author, contract, (state, findings) => {
      const frozen = whyFrozen(state);
      if (frozen) findings.fault({ contract, message: frozen });
      if (state.audit && state.cancellation?.date !== date) {
        const message =
          'The audited premium is taken as that of the time in force. If it is for another period, audit again.';
        findings.warn('audit-prevails', message, { contract, message: state.audit.premium });
      }
      if (!date) return CancellationWithdrawn.of(streamOf(contract), {}, { reason });
      const method = shortRate === undefined ? 'pro-rata' : 'short-rate';
      return ContractCancelled.of(streamOf(contract), { date, method, earned: shortRate }, { effective: date, reason });
    });
  }
}

export const cancellationOperations = [
  write({
    name: 'cancel',
    summary: 'Cancel a policy, or withdraw the cancellation',
    route: 'POST /v1/contracts/:contract/cancel',
    role: 'analyst',
    params: { contract: identifier },
    input: cancellationInput,
    fields: {
      date: { label: 'First day not covered' },
      shortRate: { value: 'fraction', hint: 'The part earned. Empty for pro rata' },
    },
    result: changeSchema,
    request: (input, author) => new CancelContract(input, author),
    cli: {
      usage: 'contract cancel <contract>',
      summary: 'Cancel a policy, pro rata unless a short rate is given',
      examples: [`WC-1 --date 2024-07-01 --short-rate 0.6 --reason "Insured's request"`],
      print: printChange,
    },
    console: [
      {
        on: 'contract',
        label: 'Cancel policy',
        when: { status: 'open' },
        unless: { kind: 'treaty' },
        ask: ['date', 'shortRate', 'reason'],
        insist: ['date'],
      },
      {
        on: 'contract',
        label: 'Put back in force',
        when: { status: 'cancelled' },
        ask: ['reason'],
        fixed: { withdraw: true },
      },
    ],
  }),
];
