import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { reasonSchema, Refusal, strict } from '#core';
import { EventStore, NOW, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { standingAccruals } from './accrue.js';
import { readSnapshot, SnapshotTaken, SnapshotWithdrawn } from './snapshot-event.js';

const withdrawalSchema = z.object({ dryRun: z.boolean(), changed: z.boolean(), number: z.number() });
type Withdrawal = z.output<typeof withdrawalSchema>;

/** It keeps its number and its figures, and is marked wherever it is shown. */
export class WithdrawSnapshot extends Write<{ number: number; reason: string }, Withdrawal> {}

@CommandHandler(WithdrawSnapshot)
export class WithdrawSnapshotHandler implements ICommandHandler<WithdrawSnapshot> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { number, reason }, author }: WithdrawSnapshot): Promise<Withdrawal> {
    return this.store.write(author, async (tx) => {
      const changed = (await readSnapshot({ sql: tx.sql, position: NOW }, number)).withdrawn === undefined;
      if ((await standingAccruals({ sql: tx.sql, position: NOW })).at(-1)?.snapshot === number)
        throw new Refusal(
          'invalid-input',
          `The accrual of snapshot ${number} is booked. Withdraw that first, or book another.`,
        );
      const query = 'SELECT stream FROM events WHERE type = $1 ORDER BY position OFFSET $2 LIMIT 1';
      const { stream } = (await tx.sql.first<{ stream: string }>(query, [SnapshotTaken.type, number - 1]))!;
      if (changed) await tx.append([SnapshotWithdrawn.of(stream, { number }, { reason })]);
      return { dryRun: author.dryRun === true, changed, number };
    });
  }
}

export const snapshotWithdrawalOperations = [
  write({
    name: 'withdrawSnapshot',
    summary: 'Mark a capital snapshot as one that is not to be relied on',
    route: 'POST /v1/snapshots/:number/withdraw',
    role: 'analyst',
    params: { number: counting },
    input: strict({ reason: reasonSchema }),
    result: withdrawalSchema,
    request: (input, author) => new WithdrawSnapshot(input, author),
    cli: {
      usage: 'withdraw snapshot <number>',
      examples: ['3 --reason "Taken on last year\'s assumptions"'],
      print: ({ number }) => [`Snapshot ${number} is withdrawn.`],
    },
    console: {
      on: 'snapshot',
      label: 'Withdraw',
      about: 'Marks snapshot {number} as not to be relied on.',
      when: { withdrawn: false },
    },
  }),
];
