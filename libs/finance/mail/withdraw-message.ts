import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { reasonSchema, Refusal, strict } from '#core';
import { Conditions } from '#platform/database';
import { EventStore, NOW, Write } from '#platform/event-store';
import { Jobs } from '#platform/jobs';
import { write } from '#platform/operations';
import { selectMessages } from './list-messages.js';
import { Mailer } from './mailer.js';
import { MessageWithdrawn, streamOf } from './message-events.js';

const withdrawnSchema = z.object({ dryRun: z.boolean(), changed: z.boolean(), number: z.number() });
type Withdrawn = z.output<typeof withdrawnSchema>;

/** Stops a message that waits, or records that one never arrived. Either way, what it held is left to send. */
export class WithdrawMessage extends Write<{ number: number; reason: string }, Withdrawn> {}

@CommandHandler(WithdrawMessage)
export class WithdrawMessageHandler implements ICommandHandler<WithdrawMessage> {
  constructor(
    private readonly store: EventStore,
    private readonly jobs: Jobs,
    private readonly mailer: Mailer,
  ) {}

  execute({ input: { number, reason }, author }: WithdrawMessage): Promise<Withdrawn> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const [message] = await selectMessages(
        { sql: tx.sql, position: NOW },
        new Conditions().when(number, 'm.number = ?'),
      );
      if (!message) throw new Refusal('not-found', `There is no message ${number}. List them with retro messages.`);
      if (message.status === 'split')
        throw new Refusal('invalid-input', `Message ${number} went in parts. Withdraw those.`);
      if (!(await this.jobs.recall(tx, this.mailer.errand, { message: number })))
        throw new Refusal('invalid-input', `Message ${number} is being sent at this moment. Try again shortly.`);
      const changed = message.status === 'queued' || message.status === 'sent';
      if (changed) await tx.append([MessageWithdrawn.of(streamOf(number), { number }, { reason })]);
      return { dryRun: author.dryRun === true, changed, number };
    });
  }
}

export const messageWithdrawalOperations = [
  write({
    name: 'withdrawMessage',
    summary: 'Stop a message that waits, or record that one never arrived',
    route: 'POST /v1/messages/:number/withdraw',
    role: 'finance',
    params: { number: counting },
    input: strict({ reason: reasonSchema }),
    result: withdrawnSchema,
    request: (input, author) => new WithdrawMessage(input, author),
    cli: {
      usage: 'withdraw message <number>',
      examples: ['12 --reason "It bounced"'],
      print: ({ number }) => [`Message ${number} does not count as sent. What it held goes with the next sending.`],
    },
    console: [
      { on: 'message', label: 'Stop', about: 'Message {number} is not sent.', when: { status: 'queued' } },
      {
        on: 'message',
        label: 'Never arrived',
        about: 'What message {number} held counts as unsent again.',
        when: { status: 'sent' },
      },
    ],
  }),
];
