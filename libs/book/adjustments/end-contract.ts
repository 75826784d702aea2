import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { reasonSchema, strict } from '#core';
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
} from '#book/contracts';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { type Form, type Operation, type Role, write } from '#platform/operations';
import { nameOf } from './adjustment-events.js';
import { lastAdjustments, STATUS } from './adjustment-records.js';
import { planOf } from './plan-contracts.js';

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

export async function whyUnbilled({ sql }: Transaction, contract: string): Promise<string | undefined> {
  const open = (
    await lastAdjustments({ sql, position: NOW }, [contract], `${STATUS} IN ('queued', 'awaiting-approval')`)
  ).get(contract);
  const cure = open?.status === 'queued' ? 'is not invoiced yet. Run again' : 'awaits approval. Approve or reject it';
  return open && `Adjustment ${nameOf(open)} ${cure} first.`;
}

/** With `dueBy`, a period up to that day that could be rated counts too. */
export async function whyUncorrected(tx: Transaction, contract: string, dueBy = ''): Promise<string | undefined> {
  const { outdated, ratings } = await planOf(tx, contract);
  if (outdated) return 'Something has changed since its last adjustment. Run first, so that the difference is billed.';
  const due = ratings.findLast(({ period }) => period.date <= dueBy);
  return due && `The period of ${due.period.date} is due and valued. Run first, so that it is billed.`;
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
