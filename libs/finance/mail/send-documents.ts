import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { Accounts } from '#book/settings';
import { flagSchema, groupBy, inBatches, reasonSchema, strict } from '#core';
import { chosenDocuments, documentChoice, type Invoice, isOneChoice, messagesBy, ONE_CHOICE } from '#finance/invoicing';
import { EventStore, NOW, type View, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { Mailer } from './mailer.js';
import { MessageSent, streamOf } from './message-events.js';
import { FOLDER_FLAG, sendAndWait } from './send-and-wait.js';
import { answerWith, type Plan, type Sending, sendingSchema, startSending, type ToFolder } from './sending.js';

/** Whatever their size, as a message's PDFs are all in memory at once. */
const MAX_ATTACHMENTS = 200;

const sendInput = strict({
  ...documentChoice,
  again: flagSchema.optional().describe('Also those that were sent before'),
  skipCancelled: flagSchema
    .optional()
    .describe('With numbers too, leave out those that were cancelled before they were sent'),
  elsewhere: flagSchema.optional().describe('Send nothing, and record that they went by other means'),
  reason: reasonSchema.optional(),
})
  .refine(isOneChoice, ONE_CHOICE)
  .refine(({ elsewhere, reason }) => !elsewhere || reason !== undefined, 'Give a reason that says how they were sent.');

export class SendDocuments extends Write<z.output<typeof sendInput> & ToFolder, Sending> {}

/** A document and its cancellation are no news to a payer who has seen neither. */
function voidAmong(unsent: readonly Invoice[]): Set<number> {
  const numbers = new Set(unsent.map(({ number }) => number));
  return new Set(
    unsent.flatMap(({ number, cancelledBy }) =>
      cancelledBy ? [number, ...(numbers.has(cancelledBy) ? [cancelledBy] : [])] : [],
    ),
  );
}

async function planDocuments(view: View, input: SendDocuments['input']): Promise<Plan> {
  const chosen = await chosenDocuments(view, input);
  const held = await view.sql.rows<{ document: number; message: number; status: string }>(
    `SELECT d.document, d.message, s.status FROM ${messagesBy('$1')} JOIN message_documents d ON d.message = m.number
     WHERE d.document = ANY($2) AND m.kind = 'documents' AND s.status IN ('queued', 'sent')`,
    [view.position, chosen.map(({ number }) => number)],
  );
  const waiting = held.filter(({ status }) => status === 'queued');
  const sent = new Set(held.flatMap(({ document, status }) => (status === 'sent' && !input.again ? [document] : [])));
  const taken = new Set([...sent, ...waiting.map(({ document }) => document)]);
  const left = chosen.filter(({ number }) => !taken.has(number));
  const passedOver = (input.numbers && !input.skipCancelled) || input.elsewhere ? new Set() : voidAmong(left);

  const accounts = await Accounts.read(view);
  const byPayer = (some: Invoice[]): { payer: string; documents: number[] }[] =>
    Array.from(
      groupBy(some, ({ party, payer }) => accounts.of(party ?? payer)),
      ([payer, own]) => ({ payer, documents: own.map(({ number }) => number) }),
    );
  return {
    drafts: byPayer(left.filter(({ number }) => !passedOver.has(number))).flatMap(({ payer, documents }) =>
      Array.from(inBatches(documents, MAX_ATTACHMENTS), (some) => ({
        kind: 'documents' as const,
        payer,
        documents: some,
      })),
    ),
    waiting: [...new Set(waiting.map(({ message }) => message))],
    alreadySent: sent.size,
    skipped: byPayer(left.filter(({ number }) => passedOver.has(number))).map((each) => ({
      ...each,
      reason: 'Cancelled before it was sent. To send it all the same, give its number.',
    })),
  };
}

@CommandHandler(SendDocuments)
export class SendDocumentsHandler implements ICommandHandler<SendDocuments> {
  constructor(
    readonly store: EventStore,
    readonly mailer: Mailer,
  ) {}

  execute(command: SendDocuments): Promise<Sending> {
    if (command.input.elsewhere) return this.markAsSent(command);
    return startSending(this, command, (view) => planDocuments(view, command.input));
  }

  private markAsSent({ input, author }: SendDocuments): Promise<Sending> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const { drafts, waiting, alreadySent } = await planDocuments(view, input);
      const numbers = await this.mailer.queue(tx, drafts, false);
      const { reason } = input;
      await tx.append(
        numbers.map((number) =>
          MessageSent.of(streamOf(number), { number, to: [], refused: [], warnings: [] }, { reason }),
        ),
      );
      return answerWith(view, [...waiting, ...numbers], {
        dryRun: author.dryRun === true,
        alreadySent,
        withoutAddress: [],
        skipped: [],
      });
    });
  }
}

export const sendOperations = [
  write({
    name: 'sendDocuments',
    summary: 'Queue a message to each payer, with its documents that are not yet sent',
    route: 'POST /v1/messages',
    status: 202,
    role: 'finance',
    input: sendInput,
    fields: {
      run: { value: 'id' },
      numbers: { kind: 'list', hint: 'Such as 12; 15' },
      reason: { help: 'With --elsewhere, how they were sent', hint: 'How they were sent' },
    },
    result: sendingSchema,
    request: (input, author) => new SendDocuments(input, author),
    cli: {
      usage: 'send [numbers...]',
      section: 'Bill and collect',
      summary: 'Mail the documents that are not yet sent, through SMTP_URL, and wait until that is done',
      examples: ['--all --dry-run', '--all', '17 --again', '--all --elsewhere --reason "Posted before we used mail"'],
      flags: FOLDER_FLAG,
      run: (terminal) =>
        sendAndWait(terminal, (more) => new SendDocuments({ ...terminal.input(sendInput), ...more }, terminal.author)),
    },
    console: [
      {
        on: 'mail',
        label: 'Send all that is unsent',
        primary: true,
        about: 'Each payer gets one message, with its documents.',
        fixed: { all: true },
        ask: [],
        previewed: true,
      },
      {
        on: 'mail',
        label: 'Mark as sent',
        about: 'For documents that went by other means. Nothing is sent.',
        fixed: { elsewhere: true },
        ask: ['numbers', 'all', 'reason'],
        insist: ['reason'],
      },
      {
        on: 'run-documents',
        label: 'Send these',
        about: 'Each payer gets one message, with its documents of this run.',
        taken: ['run'],
        ask: [],
        previewed: true,
      },
      {
        on: 'documents',
        label: 'Send',
        primary: true,
        about: 'Each payer gets one message, with those of its documents that are not yet sent.',
        fixed: { skipCancelled: true },
        taken: ['numbers'],
        ask: [],
        previewed: true,
      },
      {
        on: 'sendable',
        label: 'Send',
        about: 'Mails it to {payer}.',
        when: { sentAt: false },
        taken: ['numbers'],
        ask: [],
        previewed: true,
      },
      {
        on: 'sendable',
        label: 'Send again',
        about: 'Mails it to {payer} once more.',
        when: { sentAt: true },
        fixed: { again: true },
        taken: ['numbers'],
        ask: [],
        previewed: true,
      },
    ],
  }),
];
