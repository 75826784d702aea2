import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Currency, daySchema, reasonSchema, strict } from '#core';
import {
  type Change,
  changeContract,
  changeSchema,
  ContractClosed,
  ContractHeld,
  ContractReopened,
  HoldReleased,
  printChange,
  streamOf,
  TreatyCommuted,
} from '#book/contracts';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { amountIn, identifier, looseAmount } from '#rules/rating';
import { type Form, type Operation, type Role, write } from '#platform/operations';
import { planOf } from './adjust-contracts.js';
import { nameOf } from './adjustment-events.js';
import { lastAdjustments, STATUS } from './adjustment-records.js';

export const reasonInput = strict({ reason: reasonSchema });

const EVENTS = { close: ContractClosed, reopen: ContractReopened, hold: ContractHeld, release: HoldReleased };

/** Closes a contract out or reopens it, and holds or releases its billing. */
export class SetContractStatus extends Write<
  { contract: string; action: keyof typeof EVENTS; reason: string },
  Change
> {}

@CommandHandler(SetContractStatus)
export class SetContractStatusHandler implements ICommandHandler<SetContractStatus> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, action, reason }, author }: SetContractStatus): Promise<Change> {
    return changeContract(this.store, author, contract, async (state, findings, tx) => {
      if (action === 'close' && !state.closed) {
        const message = (await whyUnbilled(tx, contract)) ?? (await whyUncorrected(tx, contract));
        if (message) findings.fault({ contract, message });
      }
      return EVENTS[action].of(streamOf(contract), {}, { reason });
    });
  }
}

async function whyUnbilled({ sql }: Transaction, contract: string): Promise<string | undefined> {
  const open = (
    await lastAdjustments({ sql, position: NOW }, [contract], `${STATUS} IN ('queued', 'awaiting-approval')`)
  ).get(contract);
  const cure = open?.status === 'queued' ? 'is not invoiced yet. Run again' : 'awaits approval. Approve or reject it';
  return open && `Adjustment ${nameOf(open)} ${cure} first.`;
}

/** With `dueBy`, a period up to that day that could be rated counts too. */
async function whyUncorrected(tx: Transaction, contract: string, dueBy = ''): Promise<string | undefined> {
  const { outdated, ratings } = await planOf(tx, contract);
  if (outdated) return 'Something has changed since its last adjustment. Run first, so that the difference is billed.';
  const due = ratings.findLast(({ period }) => period.date <= dueBy);
  return due && `The period of ${due.period.date} is due and valued. Run first, so that it is billed.`;
}

export const commutationInput = strict({
  date: daySchema,
  amount: looseAmount.describe(
    'What the reinsurer pays the cedant, on top of all that was billed. Negative if the cedant pays',
  ),
  reason: reasonSchema,
});

/** The next run bills the agreed amount as the treaty's last adjustment. */
export class CommuteTreaty extends Write<z.output<typeof commutationInput> & { contract: string }, Change> {}

@CommandHandler(CommuteTreaty)
export class CommuteTreatyHandler implements ICommandHandler<CommuteTreaty> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, date, amount, reason }, author }: CommuteTreaty): Promise<Change> {
    return changeContract(this.store, author, contract, async (state, findings, tx) => {
      const currency = Currency.of(state.terms.currency);
      const rated = (await lastAdjustments({ sql: tx.sql, position: NOW }, [contract], 'NOT a.commutation')).get(
        contract,
      );
      const message =
        (state.closed ? 'It is closed. Reopen it first, with retro contract reopen.' : undefined) ??
        (rated && date < rated.period
          ? `It is already adjusted as of ${rated.period}. Commute it on that day or later.`
          : undefined) ??
        (state.commutation
          ? undefined
          : ((await whyUnbilled(tx, contract)) ?? (await whyUncorrected(tx, contract, date))));
      if (message) findings.fault({ contract, message });
      const agreed = currency.format(amountIn(currency, amount, 'amount', 'any'));
      return TreatyCommuted.of(streamOf(contract), { date, amount: agreed }, { effective: date, reason });
    });
  }
}

function statusChange(action: keyof typeof EVENTS, role: Role, summary: string, form: Omit<Form, 'on'>): Operation {
  return write({
    name: action,
    summary,
    route: `POST /v1/contracts/:contract/${action}`,
    role,
    params: { contract: identifier },
    input: reasonInput,
    result: changeSchema,
    request: (input, author) => new SetContractStatus({ ...input, action }, author),
    cli: { usage: `contract ${action} <contract>`, print: printChange },
    console: { on: 'contract', ...form },
  });
}

export const statusOperations = [
  write({
    name: 'commute',
    summary: 'End a treaty for an agreed payment',
    route: 'POST /v1/contracts/:contract/commute',
    role: 'analyst',
    params: { contract: identifier },
    input: commutationInput,
    fields: { date: { help: 'The day as of which it ends' } },
    result: changeSchema,
    request: (input, author) => new CommuteTreaty(input, author),
    cli: {
      usage: 'contract commute <contract>',
      summary: 'End a treaty for an agreed payment, which the next run bills',
      examples: ['XL-1 --date 2026-03-31 --amount 410000 --reason "Agreement of 12 March"'],
      print: printChange,
    },
    console: { on: 'contract', label: 'Commute', when: { status: 'open', kind: 'treaty' } },
  }),
  statusChange('hold', 'approver', "Stop a contract's adjustments and documents for now", {
    label: 'Hold',
    when: { held: false },
  }),
  statusChange('release', 'approver', 'End a hold', { label: 'Release', when: { held: true } }),
  statusChange('close', 'analyst', 'Close a contract out, so that it is adjusted no more', {
    label: 'Close out',
    unless: { status: 'closed' },
  }),
  statusChange('reopen', 'analyst', 'Take up a closed contract again', { label: 'Reopen', when: { status: 'closed' } }),
];
