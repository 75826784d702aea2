import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, daySchema, reasonSchema, Refusal, strict, sum } from '#core';
import { EventStore, Write } from '#platform/event-store';
import { amountIn, identifier, typedAmount, type PremiumAudit } from '#rules/rating';
import { write } from '#platform/operations';
import { changeContract } from './change-contract.js';
import { PremiumAudited, PremiumWithdrawn, streamOf, SubjectPremiumAdjusted } from './contract-events.js';
import { type Change, changeSchema } from './contract-view.js';
import { whyFrozen } from './endorsement.js';
import { printChange } from './print-contract.js';

export const premiumInput = strict({
  premium: typedAmount.optional(),
  states: z.record(identifier, typedAmount).optional().describe('The premium by state, for a plan that lists states'),
  effective: daySchema.optional().describe('The day of the audit or the declaration'),
  withdraw: z.boolean().optional().describe('Go back to the premium in the terms'),
  reason: reasonSchema.optional(),
}).refine(
  ({ withdraw, premium, states, reason }) => !withdraw || (reason !== undefined && !premium && !states),
  'To withdraw it, give a reason and no premium.',
);
type Input = z.output<typeof premiumInput>;

/** A policy's audited standard premium, or a treaty's adjusted subject premium. */
export class RecordPremium extends Write<Input & { contract: string; as: 'audit' | 'subject' }, Change> {}

@CommandHandler(RecordPremium)
export class RecordPremiumHandler implements ICommandHandler<RecordPremium> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: RecordPremium): Promise<Change> {
    const { contract, effective, reason } = input;
    return changeContract(this.store, author, contract, (state, findings) => {
      if (input.withdraw) {
        const frozen = whyFrozen(state);
        if (frozen) findings.fault({ contract, message: frozen });
        return PremiumWithdrawn.of(streamOf(contract), {}, { reason });
      }
      const isTreaty = state.terms.kind === 'treaty';
      const misnamed = isTreaty
        ? 'It is a treaty. Use retro contract subject-premium.'
        : 'It is a policy. Use retro contract audit-premium.';
      const audit = premiumOf(input, Currency.of(state.terms.currency));
      const again = state.audit && JSON.stringify(state.audit) !== JSON.stringify(audit) && !reason;
      const message =
        whyFrozen(state) ??
        (isTreaty !== (input.as === 'subject') ? misnamed : undefined) ??
        (isTreaty && audit.states ? 'A treaty has no states. Give one premium.' : undefined) ??
        (again
          ? `Its premium is already recorded as ${state.audit!.premium}. Give --reason to replace that.`
          : undefined);
      if (message) findings.fault({ contract, message });
      return (isTreaty ? SubjectPremiumAdjusted : PremiumAudited).of(streamOf(contract), audit, { effective, reason });
    });
  }
}

function premiumOf({ premium, states }: Input, currency: Currency): PremiumAudit {
  const stated = premium === undefined ? undefined : amountIn(currency, premium, 'premium');
  if (!states) {
    if (stated === undefined) throw new Refusal('invalid-input', 'Give the premium, or the premium by state.');
    return { premium: currency.format(stated) };
  }
  const parts = Object.keys(states)
    .sort()
    .map((state) => [state, amountIn(currency, states[state]!, state)] as const);
  const total = currency.format(sum(parts.map(([, amount]) => amount)));
  if (stated !== undefined && currency.format(stated) !== total) {
    throw new Refusal(
      'invalid-input',
      `The states add up to ${total}, not ${currency.format(stated)}. Correct one, or leave the premium out.`,
    );
  }
  return {
    premium: total,
    states: Object.fromEntries(parts.map(([state, amount]) => [state, currency.format(amount)])),
  };
}

const WITHDRAWAL = { on: 'contract', ask: ['reason'], insist: ['reason'], fixed: { withdraw: true } };

export const premiumOperations = [
  write({
    name: 'auditPremium',
    summary: "Record a policy's audited standard premium",
    route: 'POST /v1/contracts/:contract/audit-premium',
    role: 'analyst',
    params: { contract: identifier },
    input: premiumInput,
    fields: {
      premium: { value: 'amount', help: 'The premium for the time in force' },
      states: {
        flag: 'state',
        value: 'state=amount',
        help: 'The premium of one state',
        label: 'Premium by state',
        hint: 'Such as NY=310000; NJ=95000',
      },
      effective: { label: 'Day of the audit', help: 'The day of the audit' },
    },
    result: changeSchema,
    request: (input, author) => new RecordPremium({ ...input, as: 'audit' }, author),
    cli: {
      usage: 'contract audit-premium <contract>',
      examples: ['WC-1 --premium 512400', 'WC-2 --state NY=310000 --state NJ=95000'],
      print: printChange,
    },
    console: [
      {
        on: 'contract',
        label: 'Audit premium',
        when: { kind: 'retro', 'terms.states': false },
        ask: ['premium', 'effective', 'reason'],
        insist: ['premium'],
      },
      {
        on: 'contract',
        label: 'Audit premium',
        when: { kind: 'retro', 'terms.states': true },
        ask: ['states', 'effective', 'reason'],
        insist: ['states'],
      },
      { ...WITHDRAWAL, label: 'Withdraw the audit', when: { kind: 'retro', audit: true } },
    ],
  }),
  write({
    name: 'subjectPremium',
    summary: "Adjust a treaty's subject premium",
    route: 'POST /v1/contracts/:contract/subject-premium',
    role: 'analyst',
    params: { contract: identifier },
    input: premiumInput,
    fields: {
      premium: { value: 'amount', help: 'The subject premium, for 100%' },
      effective: { label: 'Day of the declaration', help: 'The day of the declaration' },
    },
    result: changeSchema,
    request: (input, author) => new RecordPremium({ ...input, as: 'subject' }, author),
    cli: {
      usage: 'contract subject-premium <contract>',
      examples: ['XL-1 --premium 12400000'],
      omit: ['states'],
      print: printChange,
    },
    console: [
      {
        on: 'contract',
        label: 'Subject premium',
        when: { 'terms.subjectPremium': true },
        ask: ['premium', 'effective', 'reason'],
        insist: ['premium'],
      },
      { ...WITHDRAWAL, label: 'Withdraw the declaration', when: { kind: 'treaty', audit: true } },
    ],
  }),
];
