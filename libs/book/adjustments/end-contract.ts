import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Currency, daySchema, reasonSchema, strict } from '#core';
import {
  type Change,
  changeContract,
  ContractClosed,
  ContractHeld,
  ContractReopened,
  HoldReleased,
  streamOf,
  TreatyCommuted,
} from '#book/contracts';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { amountIn, looseAmount } from '#rules/rating';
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
