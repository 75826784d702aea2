import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  type Adjustment,
  AdjustmentApproved,
  adjustmentChoice,
  AdjustmentRejected,
  adjustmentSchema,
  lastAdjustments,
  nameOf,
  planOf,
  readAdjustment,
  showAdjustment,
} from '#book/adjustments';
import { streamOf } from '#book/contracts';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { refuseSlips } from '#book/settings';
import { Findings, grouped, reasonSchema, Refusal, strict, titleOf, warningSchema } from '#core';
import { type Operation, write } from '#platform/operations';
import { identifier } from '#rules/rating';
import { warnBeforeIssuing } from './issue-slips.js';
import { describeIssued, issuedSchema } from './invoice-records.js';
import { Issuer } from './issue-documents.js';

export const approvalInput = strict({ ...adjustmentChoice, reason: reasonSchema });

export const approvalSchema = z.object({
  dryRun: z.boolean(),
  adjustment: adjustmentSchema,
  documents: z.array(issuedSchema),
  warnings: z.array(warningSchema),
});
export type Approval = z.output<typeof approvalSchema>;

/** Approving issues the documents at once. */
export class DecideApproval extends Write<
  z.output<typeof approvalInput> & { contract: string; approve: boolean },
  Approval
> {}

@CommandHandler(DecideApproval)
export class DecideApprovalHandler implements ICommandHandler<DecideApproval> {
  constructor(
    private readonly store: EventStore,
    private readonly issuer: Issuer,
  ) {}

  execute({ input, author }: DecideApproval): Promise<Approval> {
    const { contract, approve, reason } = input;
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const adjustment = await readAdjustment(view, input);
      const { number, revision, position, status } = adjustment;
      const latest = (await lastAdjustments(view, [contract])).get(contract);
      const undecided =
        status === 'awaiting-approval' || (approve && status === 'rejected' && latest?.position === position);
      const refuse = (why: string): Refusal =>
        new Refusal('cannot-decide', `Adjustment ${nameOf(adjustment)} of ${contract} ${why}`);
      if (!undecided) throw refuse(`does not await approval: it is ${status}.`);
      const objection = approve ? await whyNotApprove(tx, adjustment) : undefined;
      if (objection) throw refuse(objection);

      const findings = new Findings('cannot-decide');
      if (approve) await warnBeforeIssuing(tx, findings);
      await refuseSlips(tx, findings);

      const event = approve ? AdjustmentApproved : AdjustmentRejected;
      await tx.append([event.of(streamOf(contract), { adjustment: position, number, revision }, { reason })]);
      const documents = approve ? await this.issuer.issue(tx, [contract]) : [];
      return {
        dryRun: author.dryRun === true,
        adjustment: showAdjustment(await readAdjustment(view, { contract, number, revision })),
        documents,
        warnings: findings.warnings,
      };
    });
  }
}

async function whyNotApprove(tx: Transaction, { contract, actor }: Adjustment): Promise<string | undefined> {
  if (actor.toLowerCase() === tx.actor.toLowerCase()) return `was run by ${actor}. Another person must approve it.`;
  const { state, outdated } = await planOf(tx, contract);
  if (state.held !== undefined) return `is held: ${state.held}. Release the contract first.`;
  if (state.closed) return 'belongs to a closed contract. Reopen that first.';
  return outdated ? 'rests on inputs that have changed since. Run again, and approve the new figures.' : undefined;
}

function printDecision({ adjustment, documents }: Approval, verdict: string): string[] {
  const sum = `${grouped(adjustment.amount)} ${adjustment.currency}`;
  return [
    `Adjustment ${nameOf(adjustment)} of ${adjustment.contract}, for ${sum}, is ${verdict}.`,
    ...documents.map(describeIssued),
  ];
}

function decision(step: 'approve' | 'reject', summary: string): Operation {
  const approve = step === 'approve';
  return write({
    name: step,
    summary,
    route: `POST /v1/contracts/:contract/${step}`,
    role: 'approver',
    params: { contract: identifier },
    input: approvalInput,
    fields: {
      number: { help: 'The adjustment (default: the latest)' },
      revision: { help: 'The revision that you checked (default: the latest)' },
    },
    result: approvalSchema,
    request: (input, author) => new DecideApproval({ ...input, approve }, author),
    cli: {
      usage: `${step} <contract>`,
      section: 'Bill and collect',
      examples: ['WC-1 --number 2 --reason "Agreed to the loss run"'],
      print: (approval) => printDecision(approval, approve ? 'approved' : 'rejected'),
    },
    console: {
      on: 'adjustment',
      label: titleOf(step),
      primary: approve,
      about: 'Adjustment {number} of {contract}, for {amount} {currency}.',
      // The revision that was on the screen, so that a newer one is never approved unseen.
      taken: ['number', 'revision'],
    },
  });
}

export const approvalOperations = [
  decision('approve', 'Approve an adjustment that waits, and issue its documents'),
  decision('reject', 'Reject an adjustment that waits, so that it is not billed'),
];
