import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { streamOf } from '#book/contracts';
import { EventStore, NOW, Write } from '#platform/event-store';
import { readInvoice } from '#finance/invoicing';
import { flagSchema, reasonSchema, strict } from '#core';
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
