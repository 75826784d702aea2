import type { SendMailOptions } from 'nodemailer';
import { Accounts, readParty, readSettings } from '#book/settings';
import { inBatches } from '#core';
import { END_OF_TIME } from '#book/adjustments';
import { isDebit, readOpenItems } from '#finance/cash';
import { billPaper, letterPaper, readExplained, readLetter, warningOfLetters, printPaper } from '#finance/documents';
import { chosenDocuments } from '#finance/invoicing';
import type { View } from '#platform/event-store';
import type { Threads } from '#platform/jobs';
import type { Paper } from '#platform/pdf';
import { type Covering, coverDocuments, coverLetter } from './covering-text.js';
import type { Queued, Sent } from './message-events.js';
import { NotSent } from './smtp.js';

/** Most servers take this much. */
const USUAL_KILOBYTES = 10_000;
/** Base64 and its line ends make a file this much larger. */
const ENCODED = 1.37;
/** In bytes: the headers of an attachment, and its line in the summary. */
const WRAPPING = 1000;

interface Attachment {
  filename: string;
  content: Buffer;
}

interface Contents extends Covering, Pick<Sent, 'chased'> {
  attachments: Attachment[];
}

type Print = (name: string, paper: Omit<Paper, 'fonts'>) => Promise<Attachment>;

/** A message that is ready, or the parts that it must go in. */
export type Composed =
  | { mail: SendMailOptions & { to: string[] }; facts: Pick<Sent, 'chased' | 'warnings' | 'readAt'> }
  | { parts: number[][] };

async function documentsIn(view: View, payer: string, { documents: numbers }: Queued, print: Print): Promise<Contents> {
  const documents = await chosenDocuments(view, { numbers });
  const accounts = await Accounts.read(view);
  if (documents.some((each) => accounts.of(each.party ?? each.payer) !== payer))
    throw new NotSent(
      'A merge was withdrawn meanwhile, so the documents are of several payers. Send them again.',
      'permanent',
    );
  const attachments = [];
  for (const { type, number } of documents)
    attachments.push(await print(`${type}-${number}`, billPaper(await readExplained(view, number))));
  const account = await readOpenItems(view, END_OF_TIME, { payer });
  return { ...coverDocuments(payer, await readSettings(view), documents, account), attachments };
}

async function letterIn(view: View, payer: string, queued: Queued, print: Print): Promise<Contents> {
  const kind = queued.kind as 'statement' | 'reminder';
  const letter = await readLetter(view, { kind, payer, ...queued.letter! });
  const chased = letter.items
    .filter(isDebit)
    .map(({ number, balance, currency }) => ({ number: number!, balance, currency }));
  if (kind === 'reminder' && chased.length === 0)
    throw new NotSent('Nothing is left to chase: it was paid or disputed meanwhile.', 'permanent');
  const attachments = [await print(`${kind}-${letter.asOf}`, letterPaper(letter))];
  return { ...coverLetter(letter), attachments, chased: kind === 'reminder' ? chased : undefined };
}

/** It goes to today's addresses, so one that is corrected while the message waits is used. */
export async function compose(view: View, threads: Threads, queued: Queued): Promise<Composed> {
  const { issuerEmail: from, mailKilobytes = USUAL_KILOBYTES } = await readSettings(view);
  const payer = (await Accounts.read(view)).of(queued.payer);
  const { email = [] } = await readParty(view, payer);
  const wanted = queued.only?.map((address) => address.toLowerCase());
  const to = email.filter((address) => wanted?.includes(address.toLowerCase()) ?? true);
  if (from === undefined || to.length === 0)
    throw new NotSent("The payer's address, or ours, was removed meanwhile.", 'permanent');

  const warnings: string[] = [];
  const print: Print = async (name, paper) => {
    const { content, unprinted } = await printPaper(view, paper, threads);
    warnings.push(...warningOfLetters(paper.title, unprinted));
    return { filename: `${name}.pdf`, content: Buffer.from(content) };
  };
  const { chased, ...contents } = await (queued.kind === 'documents' ? documentsIn : letterIn)(
    view,
    payer,
    queued,
    print,
  );

  const sizeOf = (place: number): number => contents.attachments[place]!.content.length * ENCODED + WRAPPING;
  const parts = [...inBatches(contents.attachments.keys(), 1000 * mailKilobytes - WRAPPING, sizeOf)];
  if (parts.length > 1) return { parts: parts.map((places) => places.map((place) => queued.documents[place]!)) };
  const mail = { ...contents, from, to, messageId: queued.messageId, disableFileAccess: true, disableUrlAccess: true };
  return { mail, facts: { chased, warnings, readAt: view.position } };
}
