import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { streamOf } from '#book/contracts';
import { EventStore, NOW, Write } from '#platform/event-store';
import { readInvoice } from '#finance/invoicing';
import { flagSchema, reasonSchema, strict } from '#core';
import { write } from '#platform/operations';
import { counting } from '#book/adjustments';
import { DisputeResolved, DocumentDisputed } from './settlement.js';

export const disputeInput = strict({
  resolve: flagSchema.optional().describe('End the dispute'),
  reason: reasonSchema,
});
export const disputeSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  number: z.number(),
  disputed: z.boolean(),
});
type Result = z.output<typeof disputeSchema>;

/** A dispute marks the document in the ageing. It changes no amount. */
export class DisputeDocument extends Write<z.output<typeof disputeInput> & { number: number }, Result> {}

@CommandHandler(DisputeDocument)
export class DisputeDocumentHandler implements ICommandHandler<DisputeDocument> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { number, resolve, reason }, author }: DisputeDocument): Promise<Result> {
    return this.store.write(author, async (tx) => {
      const { contract } = await readInvoice({ sql: tx.sql, position: NOW }, number);
      const last = await tx.sql.first<{ reason: string | null }>(
        'SELECT reason FROM disputes WHERE document = $1 ORDER BY position DESC LIMIT 1',
        [number],
      );
      const changed = (last?.reason ?? undefined) !== (resolve ? undefined : reason);
      if (changed)
        await tx.append([
          (resolve ? DisputeResolved : DocumentDisputed).of(streamOf(contract), { document: number }, { reason }),
        ]);
      return { dryRun: author.dryRun === true, changed, number, disputed: !resolve };
    });
  }
}

export const disputeOperations = [
  write({
    name: 'dispute',
    summary: 'Mark a document as disputed, or end the dispute',
    route: 'POST /v1/invoices/:number/dispute',
    role: 'finance',
    params: { number: counting },
    input: disputeInput,
    result: disputeSchema,
    request: (input, author) => new DisputeDocument(input, author),
    cli: {
      usage: 'dispute <number>',
      section: 'Bill and collect',
      examples: ['17 --reason "Insured contests claim 1042"'],
      print: ({ number, disputed }) => [`Document ${number} is ${disputed ? '' : 'not '}in dispute.`],
    },
    console: [
      { on: 'document', label: 'Mark as disputed', when: { disputed: false }, fixed: { resolve: false } },
      { on: 'document', label: 'End the dispute', when: { disputed: true }, fixed: { resolve: true } },
    ],
  }),
];
