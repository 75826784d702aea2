import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from '@nestjs/cqrs';
import { inBatches, messageOf, plural, Refusal } from '#core';
import type { Buses, Cli, Terminal } from '#platform/operations';
import { section, table } from '#platform/terminal';
import { FollowMessages, WriteMessage } from './follow-messages.js';
import { MAIL_JOB, type Message, remarkOn } from './list-messages.js';
import type { Sending, ToFolder } from './sending.js';

const USUAL_FOLDER = 'outbox';
/** A later attempt is left to a worker, or to the next command. */
const PATIENCE_MS = 30_000;
const AT_ONCE = 2;
const MAX_LISTED = 50;

export const FOLDER_FLAG: Cli['flags'] = {
  folder: { value: 'dir', help: `Write .eml files there instead (default without SMTP_URL: ${USUAL_FOLDER})` },
};

async function awaitMessages(ledger: Buses, numbers: number[], terminal: Terminal): Promise<Message[]> {
  const progress = terminal.progress('Sending');
  for (;;) {
    const messages = await ledger.ask(new FollowMessages({ numbers }));
    const soon = messages.filter(
      ({ status, nextAttempt }) =>
        status === 'queued' && nextAttempt && Date.parse(nextAttempt) < Date.now() + PATIENCE_MS,
    );
    progress({ done: messages.length - soon.length, total: messages.length });
    if (soon.length === 0) return messages;
    await sleep(100 + Math.min(messages.length, 2000));
  }
}

async function writeMessages(ledger: Buses, numbers: number[], terminal: Terminal, folder: string): Promise<void> {
  const save = (name: string, content: Buffer): Promise<void> => terminal.deliver([content], join(folder, name));
  for (const some of inBatches(numbers, AT_ONCE)) {
    const parts = await Promise.all(
      some.map((number) => ledger.send(new WriteMessage({ number, save }, terminal.author))),
    );
    await writeMessages(ledger, parts.flat(), terminal, folder);
  }
}

function listed(heading: string, headings: string[], rows: (string | number)[][]): string[] {
  const more = rows.length > MAX_LISTED ? [`and ${rows.length - MAX_LISTED} more; --json lists all`] : [];
  return section(heading, [...table(headings, rows.slice(0, MAX_LISTED)), ...more]);
}

function printSending({ dryRun, messages, alreadySent, withoutAddress, skipped }: Sending): string[] {
  const having = (status: Message['status']): Message[] => messages.filter((message) => message.status === status);
  const rowsOf = (some: Message[]): (string | number)[][] =>
    some.map((each) => [each.number, each.payer, remarkOn(each)]);
  const headings = ['Message#', 'Payer', ''];
  const gone = dryRun ? messages : having('sent');
  const documents = new Set(gone.flatMap((message) => (message.kind === 'documents' ? message.documents : [])));
  const holding = documents.size > 0 ? `, with ${plural(documents.size, 'document')}` : '';
  const verb = gone.some(({ file }) => file) ? 'Wrote' : 'Sent';
  const counted = (numbers: number[]): string => (numbers.length > 0 ? plural(numbers.length, 'document') : '');
  return [
    `${dryRun ? 'It would send' : verb} ${plural(gone.length, 'message')}${holding}.${alreadySent > 0 ? ` ${alreadySent} had been sent before.` : ''}`,
    ...listed('Failed. Correct the cause, and send again', headings, rowsOf(having('failed'))),
    ...listed(
      'Sent, but not to every address',
      headings,
      rowsOf(having('sent').filter(({ refused }) => refused!.length > 0)),
    ),
    ...listed(
      'Waiting. A worker tries again later, and so does this command',
      headings,
      rowsOf(dryRun ? [] : having('queued')),
    ),
    ...listed(
      'No address. Give one with retro party NAME --email ADDRESS',
      ['', ''],
      withoutAddress.map((each) => [each.payer, counted(each.documents)]),
    ),
    ...listed(
      'Left out',
      ['', '', ''],
      skipped.map((each) => [each.payer, counted(each.documents), each.reason]),
    ),
  ];
}

/** The command does the queued work itself, so that it needs no worker. */
export async function sendAndWait(
  terminal: Terminal,
  commandOf: (more: ToFolder) => Command<Sending> & { input: object },
): Promise<void> {
  const folder = terminal.take('folder') ?? (terminal.hasMailServer ? undefined : USUAL_FOLDER);
  const command = commandOf({ toFolder: folder !== undefined });
  const sendsNothing = terminal.author.dryRun === true || 'elsewhere' in command.input;
  if (folder !== undefined && !sendsNothing)
    await mkdir(folder, { recursive: true }).catch(({ code }: NodeJS.ErrnoException) => {
      throw new Refusal('invalid-input', `--folder: ${folder} cannot be made (${code}). Give another.`);
    });

  const sending = await terminal.withLedger(async (ledger) => {
    const started = await ledger.send(command);
    const numbers = started.messages.map(({ number }) => number);
    if (sendsNothing || numbers.length === 0) return started;
    if (folder === undefined) {
      await ledger.jobs.connect([MAIL_JOB], (error) => terminal.note(`Retrying: ${messageOf(error)}`));
      await ledger.jobs.work(AT_ONCE);
    } else {
      await writeMessages(ledger, numbers, terminal, folder);
      terminal.note(`No server has seen these. They count as sent, so hand the files in ${folder} to a mail program.`);
    }
    return { ...started, messages: await awaitMessages(ledger, numbers, terminal) };
  });
  terminal.note(...sending.messages.flatMap(({ warnings = [] }) => warnings));
  terminal.print(sending, printSending);
  if (!sendsNothing && sending.messages.some(({ status }) => status !== 'sent')) terminal.fail();
}
