import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { selectAdjustments, STATUS } from '#book/adjustments';
import { type Guarded, printWaiting, readRequests, requestNumber, SecondPerson } from '#book/requests';
import { refuseSlips } from '#book/settings';
import { addMonths, Findings, reasonSchema, Refusal, strict, warningSchema } from '#core';
import { EventStore, NOW, readStream, type Transaction, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { closedThroughIn, JOURNAL_STREAM, MonthClosed, MonthReopened } from './journal-events.js';
import { readJournal } from './read-journal.js';
import { printSummary, reviewMonth, summarySchema } from './review-month.js';
import { monthSchema } from './show-journal.js';
import { controlOf } from './voucher.js';

const closeInput = strict({ month: monthSchema, reason: reasonSchema.optional() });
const closedSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  closedThrough: z.string(),
  warnings: z.array(warningSchema),
  review: summarySchema.optional().describe('The totals of the month that it closes'),
});

/** Locks a month and all before it. */
export class CloseMonth extends Write<z.output<typeof closeInput>, z.output<typeof closedSchema>> {}

async function warnBeforeClosing(tx: Transaction, month: string, findings: Findings): Promise<void> {
  const view = { sql: tx.sql, position: NOW };
  if ((await tx.today()).startsWith(month))
    findings.warn('month-not-ended', `${month} has not ended. The rest of it will be posted to the next month.`);
  const message = 'Something awaits approval, and will be posted to a later month.';
  const waiting = await selectAdjustments(
    view,
    `a.status = 'awaiting-approval' AND ${STATUS} = a.status ORDER BY a.contract`,
  );
  for (const { contract, number } of waiting)
    findings.warn('approvals-waiting', message, { contract, message: `adjustment ${number}` });
  for (const { number, status } of await readRequests(view)) {
    if (status === 'waiting') findings.warn('approvals-waiting', message, { message: `request ${number}` });
  }
}

@CommandHandler(CloseMonth)
export class CloseMonthHandler implements ICommandHandler<CloseMonth> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { month, reason }, author }: CloseMonth): Promise<z.output<typeof closedSchema>> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      if (`${month}-01` > (await tx.today()))
        throw new Refusal('invalid-input', `${month} has not begun. Close it when it has.`);
      const dryRun = author.dryRun === true;
      const closed = closedThroughIn(await readStream({ sql: tx.sql, position: NOW }, JOURNAL_STREAM)) ?? '';
      if (month <= closed) return { dryRun, changed: false, closedThrough: closed, warnings: [] };
      const findings = new Findings('invalid-input');
      await warnBeforeClosing(tx, month, findings);
      const { entries, ...review } = await reviewMonth({ sql: tx.sql, position: NOW }, month);
      if (!review.agrees)
        findings.warn(
          'receivable-differs',
          `The receivable account does not equal the open items. See retro journal review ${month}.`,
        );
      await refuseSlips(tx, findings);
      await tx.append([MonthClosed.of(JOURNAL_STREAM, { month }, { reason })]);
      return { dryRun, changed: true, closedThrough: month, warnings: findings.warnings, review };
    });
  }
}

const reopenInput = strict({ month: monthSchema, reason: reasonSchema });
const reopenedSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  closedThrough: z.string().nullable(),
  request: requestNumber,
});
type Reopened = z.output<typeof reopenedSchema>;

/** Opens a month and all after it again. An entry that has been posted keeps its day. */
export class ReopenMonth extends Write<z.output<typeof reopenInput>, Reopened> {}

const reopening: Guarded<ReopenMonth['input'], Omit<Reopened, 'dryRun'>> = {
  name: 'reopenMonth',
  describe: ({ month }) => `Reopen the journal from ${month}`,
  async perform(tx, { month, reason }) {
    const view = { sql: tx.sql, position: NOW };
    const closed = closedThroughIn(await readStream(view, JOURNAL_STREAM));
    const unchanged = { changed: false, closedThrough: closed };
    if (closed === null || month > closed) return { result: unchanged, moves: [], unchanged };
    const closedThrough = addMonths(`${month}-01`, -1).slice(0, 7);
    await tx.append([MonthReopened.of(JOURNAL_STREAM, { month, closedThrough }, { reason })]);
    const opened = (await readJournal(view, 0)).filter(({ date }) => date >= month && date.slice(0, 7) <= closed);
    const moves = controlOf(opened).totals.map(({ currency, debits }) => ({ currency, amount: debits }));
    return { result: { changed: true, closedThrough }, moves, unchanged };
  },
};

@CommandHandler(ReopenMonth)
export class ReopenMonthHandler implements ICommandHandler<ReopenMonth> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(reopening);
  }

  execute({ input, author }: ReopenMonth): Promise<Reopened> {
    return this.secondPerson.write(reopening, input, author);
  }
}

function printReopened({ changed, closedThrough, request }: Reopened): string[] {
  if (request !== undefined) return printWaiting(request);
  return [changed ? `Reopened. The journal is now closed through ${closedThrough}.` : 'That month is not closed.'];
}

export const monthOperations = [
  write({
    name: 'closeMonth',
    summary: 'Lock a month and all before it',
    route: 'POST /v1/journal/close',
    role: 'finance',
    input: closeInput,
    fields: { month: { kind: 'month', hint: 'YYYY-MM' } },
    result: closedSchema,
    request: (input, author) => new CloseMonth(input, author),
    cli: {
      usage: 'journal close <month>',
      examples: ['2025-07'],
      print: ({ closedThrough, review }) => [
        ...(review ? [...printSummary(review), ''] : []),
        `Closed through ${closedThrough}. What is dated earlier now posts to the first open day.`,
      ],
    },
    console: {
      on: 'month',
      label: 'Close the month',
      primary: true,
      when: { isClosed: false },
      taken: ['month'],
      previewed: true,
      about: 'Locks {month} and all before it. Later entries are posted to the first open month.',
    },
  }),
  write({
    name: 'reopenMonth',
    summary: 'Let a closed month, and all after it, take entries again',
    route: 'POST /v1/journal/reopen',
    role: 'finance',
    input: reopenInput,
    fields: { month: { kind: 'month', hint: 'YYYY-MM' } },
    result: reopenedSchema,
    request: (input, author) => new ReopenMonth(input, author),
    cli: {
      usage: 'journal reopen <month>',
      examples: ['2025-07 --reason "Closed a week early"'],
      print: printReopened,
    },
    console: {
      on: 'month',
      label: 'Reopen the month',
      when: { isClosed: true },
      taken: ['month'],
      about: 'The month and all after it take entries again. What was posted, and each batch, stays as it is.',
    },
  }),
];
