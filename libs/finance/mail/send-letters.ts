import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { END_OF_TIME } from '#book/adjustments';
import { addDays, type Day, flagSchema, groupBy, line, Refusal, strict } from '#core';
import { accountNamed, isDebit, readOpenItems } from '#finance/cash';
import { type LetterRequest, letterOptions, overdueAmong, readLetter, refuseBackwards } from '#finance/documents';
import { messagesBy } from '#finance/invoicing';
import { EventStore, type View, Write } from '#platform/event-store';
import { type Cli, write } from '#platform/operations';
import { digestOf, type Draft, Mailer } from './mailer.js';
import { FOLDER_FLAG, sendAndWait } from './send-and-wait.js';
import { type Plan, type Sending, sendingSchema, startSending, type ToFolder } from './sending.js';

/** An invoice is not chased twice within this many days. */
const DAYS_OF_PEACE = 7;

const whom = {
  payers: z.array(line(300)).min(1).max(10_000).optional().describe('To this payer'),
  all: flagSchema.optional().describe('To every payer with something open'),
  again: flagSchema.optional().describe('Also to those who have had it'),
};
const isOne = ({ payers, all }: { payers?: string[]; all?: boolean }): boolean =>
  (payers === undefined) === (all === true);
const ONE = 'Give --payer, or --all.';
const { asOf, from, daysOverdue } = letterOptions;
const statementsInput = strict({ ...whom, asOf, from }).refine(isOne, ONE);
const remindersInput = strict({ ...whom, daysOverdue }).refine(isOne, ONE);

type Input = z.output<typeof statementsInput> & z.output<typeof remindersInput> & Pick<LetterRequest, 'kind'>;

export class SendLetters extends Write<Input & ToFolder, Sending> {}

async function payersOf(view: View, { payers, kind }: Input, day: Day): Promise<string[]> {
  if (payers) {
    const accounts = new Set<string>();
    for (const name of payers) accounts.add(await accountNamed(view, name));
    return [...accounts];
  }
  const items = await readOpenItems(view, kind === 'statement' ? day : END_OF_TIME);
  const concerned =
    kind === 'statement' ? items : items.filter((item) => isDebit(item) && item.due !== null && item.due < day);
  return [...groupBy(concerned, ({ payer }) => payer).keys()];
}

/** A statement has gone if the same one has, and a reminder if each of its invoices was chased lately. */
async function hasGone({ sql, position }: View, draft: Draft, today: Day): Promise<boolean> {
  const sent = `FROM ${messagesBy('$1')}`;
  if (draft.kind === 'statement')
    return (
      (await sql.first(`SELECT ${sent} WHERE m.digest = $2 AND s.status = 'sent'`, [position, digestOf(draft)])) !==
      undefined
    );
  const chased = await sql.rows(
    `SELECT DISTINCT d.document ${sent} JOIN message_documents d ON d.message = m.number JOIN events e ON e.position = s.position
     WHERE d.document = ANY($2) AND m.kind = 'reminder' AND s.status = 'sent' AND e.effective > $3`,
    [position, draft.documents, addDays(today, -DAYS_OF_PEACE)],
  );
  return chased.length === draft.documents.length;
}

/** Any reminder that waits will do, as it is written when it goes. */
async function waitingLike({ sql, position }: View, draft: Draft): Promise<number[]> {
  const rows = await sql.rows<{ number: number }>(
    `SELECT m.number FROM ${messagesBy('$1')} WHERE m.payer = $2 AND m.kind = $3 AND s.status = 'queued' AND (m.kind = 'reminder' OR m.digest = $4)`,
    [position, draft.payer, draft.kind, digestOf(draft)],
  );
  return rows.map(({ number }) => number);
}

async function planLetters(view: View, input: Input, today: Day): Promise<Plan> {
  const { kind, again } = input;
  const letter = { asOf: input.asOf ?? today, from: input.from, daysOverdue: input.daysOverdue };
  refuseBackwards(letter);
  if (letter.asOf > addDays(today, 1))
    throw new Refusal('invalid-input', `asOf: ${letter.asOf} is in the future. Send it when the day has come.`);
  const plan: Plan = { drafts: [], waiting: [], alreadySent: 0, skipped: [] };
  for (const payer of await payersOf(view, input, letter.asOf)) {
    const { items, movements } = await readLetter(view, { kind, payer, ...letter });
    const documents = kind === 'reminder' ? items.filter(isDebit).map(({ number }) => number!) : [];
    if (kind === 'reminder' && documents.length === 0) {
      const covered = overdueAmong(await readOpenItems(view, letter.asOf, { payer }), letter.daysOverdue);
      const reason =
        covered.length > 0
          ? 'What we owe them covers what is overdue. Offset it.'
          : 'Nothing is overdue for long enough and undisputed.';
      plan.skipped.push({ payer, documents: covered.map(({ number }) => number!), reason });
      continue;
    }
    const draft = { kind, payer, documents, letter, content: [items, movements] };
    const waiting = await waitingLike(view, draft);
    if (waiting.length > 0) plan.waiting.push(...waiting);
    else if (!again && (await hasGone(view, draft, today))) plan.alreadySent += 1;
    else plan.drafts.push(draft);
  }
  return plan;
}

@CommandHandler(SendLetters)
export class SendLettersHandler implements ICommandHandler<SendLetters> {
  constructor(
    readonly store: EventStore,
    readonly mailer: Mailer,
  ) {}

  execute(command: SendLetters): Promise<Sending> {
    return startSending(this, command, (view, today) => planLetters(view, command.input, today));
  }
}

function commandOf(
  kind: Input['kind'],
  schema: z.ZodType<Omit<Input, 'kind'>>,
): Pick<Cli, 'section' | 'flags' | 'run'> {
  return {
    section: 'Bill and collect',
    flags: FOLDER_FLAG,
    run: (terminal) =>
      sendAndWait(terminal, (more) => new SendLetters({ kind, ...terminal.input(schema), ...more }, terminal.author)),
  };
}

const FIELDS = { payers: { flag: 'payer', value: 'name' } };

export const letterOperations = [
  write({
    name: 'sendStatements',
    summary: 'Mail statements of account',
    route: 'POST /v1/messages/statements',
    status: 202,
    role: 'finance',
    input: statementsInput,
    fields: {
      ...FIELDS,
      asOf: { label: 'As of, if not today' },
      from: { label: 'With the movements from', help: 'Also list the movements from this day' },
    },
    result: sendingSchema,
    request: (input, author) => new SendLetters({ kind: 'statement', ...input }, author),
    cli: {
      usage: 'send-statements',
      examples: ['--all --from 2025-07-01 --as-of 2025-07-31'],
      ...commandOf('statement', statementsInput),
    },
    console: [
      {
        on: 'mail',
        label: 'Send statements',
        about: 'To every payer with something open.',
        fixed: { all: true },
        ask: ['asOf', 'from'],
        previewed: true,
      },
      { on: 'account', label: 'Send a statement', taken: ['payers'], ask: ['asOf', 'from', 'again'], previewed: true },
    ],
  }),
  write({
    name: 'sendReminders',
    summary: 'Mail reminders of what is overdue and not disputed',
    route: 'POST /v1/messages/reminders',
    status: 202,
    role: 'finance',
    input: remindersInput,
    fields: { ...FIELDS, daysOverdue: { help: 'How late an invoice must be (default: 1)' } },
    result: sendingSchema,
    request: (input, author) => new SendLetters({ kind: 'reminder', ...input }, author),
    cli: { usage: 'remind', examples: ['--all --days-overdue 14'], ...commandOf('reminder', remindersInput) },
    console: [
      {
        on: 'mail',
        label: 'Send reminders',
        about: 'Of what is overdue and not disputed.',
        fixed: { all: true },
        ask: ['daysOverdue'],
        previewed: true,
      },
      { on: 'account', label: 'Send a reminder', taken: ['payers'], ask: ['daysOverdue', 'again'], previewed: true },
    ],
  }),
];
