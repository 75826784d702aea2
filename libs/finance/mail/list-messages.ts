import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { moneyText } from '#book/intake';
import { Accounts } from '#book/settings';
import { flagSchema, line, strict } from '#core';
import { messagesBy } from '#finance/invoicing';
import { Conditions } from '#platform/database';
import {
  Ask,
  EventStore,
  inOrderOf,
  knownAtSchema,
  type Page,
  paging,
  selectPage,
  type View,
} from '#platform/event-store';
import { type Arranging, columns, list, type Shape } from '#platform/operations';
import { MESSAGE_KINDS, MESSAGE_STATUSES, type Queued, type Sent } from './message-events.js';

export const MAIL_JOB = 'mail';

export const messageSchema = z.object({
  number: z.number(),
  kind: z.enum(MESSAGE_KINDS),
  payer: z.string(),
  documents: z.array(z.number()),
  messageId: z.string().optional(),
  status: z.enum(MESSAGE_STATUSES),
  at: z.string().describe('When it came to its status'),
  actor: z.string(),
  reason: z.string().optional(),
  to: z.array(z.string()).optional().describe('The addresses that took it'),
  refused: z.array(z.object({ address: z.string(), answer: z.string() })).optional(),
  answer: z.string().optional().describe("The server's words, at the last attempt"),
  file: z.string().optional().describe('Set if it was written to a folder instead'),
  chased: z.array(z.object({ number: z.number(), balance: moneyText, currency: z.string() })).optional(),
  warnings: z.array(z.string()).optional(),
  nextAttempt: z.string().optional(),
});
export type Message = z.output<typeof messageSchema>;

/** SQL for the work `w` that is owed for the message `m`. */
export const WORK_OF_MESSAGE = `(SELECT *, (payload ->> 'message')::int AS message FROM work WHERE kind = '${MAIL_JOB}') w`;

/** The messages `m`, with their last steps `s`, that meet the conditions. */
export async function selectMessages({ sql, position }: View, where: Conditions): Promise<Message[]> {
  const rows = await sql.rows<
    Pick<Message, 'status' | 'at' | 'actor'> & {
      queued: Queued;
      last: Partial<Sent>;
      reason: string | null;
      error: string | null;
      next: string | null;
    }
  >(
    `SELECT q.data::json AS queued, e.data::json AS last, s.status, e.recorded_at AS at, e.actor, e.reason, w.error,
            CASE WHEN NOT w.failed THEN w.not_before END AS next
     FROM ${messagesBy(where.bind(position))} JOIN events q ON q.position = m.position JOIN events e ON e.position = s.position
     LEFT JOIN ${WORK_OF_MESSAGE} ON w.message = m.number WHERE ${where.text} ORDER BY m.number`,
    where.parameters,
  );
  return rows.map(({ queued: { number, kind, payer, documents, messageId }, last, reason, error, next, ...step }) => {
    const { to, refused, answer = error ?? undefined, file, chased, warnings } = last;
    const ending = {
      reason: reason ?? undefined,
      to,
      refused,
      answer,
      file,
      chased,
      warnings,
      nextAttempt: next ?? undefined,
    };
    return { number, kind, payer, documents, messageId, ...step, ...ending };
  });
}

const messageFilter = strict({
  payer: line(300).optional(),
  kind: z.enum(MESSAGE_KINDS).optional(),
  status: z.enum(MESSAGE_STATUSES).optional(),
  newestFirst: flagSchema.optional(),
  knownAt: knownAtSchema,
  ...paging,
});

const MESSAGES: Shape<Message> = {
  columns: columns<Message>(
    'number:count',
    'kind',
    'payer',
    'status',
    'at:instant',
    'to',
    'documents?',
    { name: 'remark', value: remarkOn },
    'messageId?',
    'actor?',
  ),
  labels: { number: 'No', at: 'When (UTC)', actor: 'By', messageId: 'Message-ID' },
  sql: { number: 'm.number', kind: 'm.kind', payer: 'm.payer', status: 's.status' },
};

export class ListMessages extends Ask<z.output<typeof messageFilter> & Arranging, Page<Message>> {}

@QueryHandler(ListMessages)
export class ListMessagesHandler implements IQueryHandler<ListMessages> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: ListMessages): Promise<Page<Message>> {
    return this.store.read(input.knownAt, async (view) => {
      const names = input.payer === undefined ? undefined : (await Accounts.read(view)).namesOf(input.payer);
      const where = new Conditions()
        .when(names, 'm.payer = ANY(?)')
        .when(input.kind, 'm.kind = ?')
        .when(input.status, 's.status = ?');
      // Attempts are not in the log, so the past has none.
      const asThen = (message: Message): Message =>
        input.knownAt !== undefined && message.status === 'queued'
          ? { ...message, answer: undefined, nextAttempt: undefined }
          : message;
      return selectPage(view.sql, MESSAGES, input, {
        from: messagesBy(where.bind(view.position)),
        where,
        key: ['m.number'],
        descending: input.newestFirst,
        select: 'm.number',
        show: async (found: { number: number }[]) => {
          const numbers = found.map(({ number }) => number);
          const messages = await selectMessages(view, new Conditions().when(numbers, 'm.number = ANY(?)'));
          return inOrderOf(numbers, messages, ({ number }) => number).map(asThen);
        },
      });
    });
  }
}

/** What a person should know of it. A server's plain yes is left out. */
export function remarkOn({ status, answer, refused = [], reason, file }: Message): string {
  const refusals = refused.map((each) => `${each.address} refused: ${each.answer}`);
  return [status === 'sent' ? file : answer, ...refusals, reason].filter(Boolean).join('; ');
}

export const messageQueries = [
  list({
    name: 'listMessages',
    summary: 'What was sent, is waiting or has failed',
    route: 'GET /v1/messages',
    input: messageFilter,
    fields: { payer: { value: 'name', help: 'To one payer' } },
    row: messageSchema,
    request: (filter) => new ListMessages(filter),
    ...MESSAGES,
    cli: {
      usage: 'messages',
      section: 'Look up',
      summary: 'List what was sent, is waiting or has failed',
      examples: ['--status failed'],
    },
  }),
];
