import { z } from 'zod';
import { readParty, readSettings } from '#book/settings';
import { Refusal } from '#core';
import { Conditions } from '#platform/database';
import { type Author, type EventStore, NOW, type Transaction, type View } from '#platform/event-store';
import { messageSchema, selectMessages } from './list-messages.js';
import type { Draft, Mailer } from './mailer.js';

const leftOutSchema = z.object({ payer: z.string(), documents: z.array(z.number()) });

/** What every operation that sends answers. */
export const sendingSchema = z.object({
  dryRun: z.boolean(),
  messages: z.array(messageSchema).describe('The new ones, and those that were still waiting'),
  alreadySent: z.number().describe('How many documents or letters had gone before'),
  withoutAddress: z.array(leftOutSchema),
  skipped: z.array(leftOutSchema.extend({ reason: z.string() })),
});
export type Sending = z.output<typeof sendingSchema>;

/** Set by the CLI alone, which then writes the messages itself. */
export interface ToFolder {
  toFolder?: boolean;
}

export interface Plan extends Pick<Sending, 'alreadySent' | 'skipped'> {
  drafts: Draft[];
  /** The messages that hold some of it already, and have not gone yet. */
  waiting: number[];
}

export async function answerWith(
  view: View,
  numbers: readonly number[],
  rest: Omit<Sending, 'messages'>,
): Promise<Sending> {
  return { ...rest, messages: await selectMessages(view, new Conditions().when(numbers, 'm.number = ANY(?)')) };
}

async function queuePlan(
  tx: Transaction,
  mailer: Mailer,
  { drafts, waiting }: Plan,
): Promise<{ numbers: number[]; withoutAddress: Sending['withoutAddress'] }> {
  const view = { sql: tx.sql, position: NOW };
  if ((await readSettings(view)).issuerEmail === undefined)
    throw new Refusal(
      'invalid-input',
      'No address to send from is set. Set it with: retro settings set issuerEmail=ADDRESS',
    );
  const addressed = [];
  const withoutAddress = [];
  for (const draft of drafts) {
    if ((await readParty(view, draft.payer)).email) addressed.push(draft);
    else withoutAddress.push({ payer: draft.payer, documents: draft.documents });
  }
  return { numbers: [...waiting, ...(await mailer.queue(tx, addressed))], withoutAddress };
}

/** The road of all that is sent: plan what is left, leave out who has no address, and queue the rest. */
export async function startSending(
  { store, mailer }: { store: EventStore; mailer: Mailer },
  { input: { toFolder }, author }: { input: ToFolder; author: Author },
  planOf: (view: View, today: string) => Promise<Plan>,
): Promise<Sending> {
  const dryRun = author.dryRun === true;
  if (!toFolder && !dryRun) await mailer.refuseUnfitServer();
  return store.write(author, async (tx) => {
    await tx.exclusive();
    const view = { sql: tx.sql, position: NOW };
    const plan = await planOf(view, await tx.today());
    const { numbers, withoutAddress } = await queuePlan(tx, mailer, plan);
    if (!toFolder) await mailer.hurry(tx, numbers);
    return answerWith(view, numbers, { dryRun, alreadySent: plan.alreadySent, withoutAddress, skipped: plan.skipped });
  });
}
