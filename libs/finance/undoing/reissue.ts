import { counting, selectAdjustments } from '#book/adjustments';
import { type ContractState, readContract, streamOf } from '#book/contracts';
import { refuseSlips } from '#book/settings';
import { daySchema, Findings, reasonSchema, Refusal, strict } from '#core';
import { DocumentDisputed } from '#finance/cash';
import { type Invoice, labelOf, readInvoice, warnBeforeIssuing } from '#finance/invoicing';
import { NOW, type Transaction, type View } from '#platform/event-store';
import { sharersOf } from '#rules/rating';
import { undoOperation } from './undo.js';
import { undone } from './undone.js';

function whyNotReissue({ cancels, cancelledBy, replacedBy }: Invoice): string | undefined {
  if (replacedBy) return `was replaced by no. ${replacedBy}. Reissue that one.`;
  if (cancelledBy) return `was cancelled by no. ${cancelledBy}. A run bills what is still due.`;
  return cancels ? `only cancels no. ${cancels}, so there is nothing to reissue.` : undefined;
}

/** A participant's document stays with that participant, as the next run settles any change of shares. */
async function payerToday(view: View, document: Invoice, { terms }: ContractState): Promise<string> {
  const [adjustment] = await selectAdjustments(view, 'a.position = $2', document.adjustmentPosition);
  const isShared = adjustment!.parts.length > 1 || adjustment!.parts[0]!.share !== undefined;
  return isShared || sharersOf(terms) ? (document.party ?? document.payer) : terms.counterparty;
}

async function carryDispute(tx: Transaction, { number, contract }: Invoice, replacement: number): Promise<void> {
  const query = 'SELECT reason FROM disputes WHERE document = $1 ORDER BY position DESC LIMIT 1';
  const reason = (await tx.sql.first<{ reason: string | null }>(query, [number]))?.reason;
  if (reason) await tx.append([DocumentDisputed.of(streamOf(contract), { document: replacement }, { reason })]);
}

export const reissue = undoOperation({
  name: 'reissue',
  summary: "Cancel a document, and issue it again with today's payer and details",
  route: 'POST /v1/invoices/:number/reissue',
  role: 'finance',
  params: { number: counting },
  input: strict({
    issueDate: daySchema.optional().describe('The date of the new document. The default is today'),
    reason: reasonSchema,
  }),
  fields: { issueDate: { label: 'Issue date, if not today' } },
  describe: ({ number, issueDate }) => `Reissue document ${number}${issueDate ? `, dated ${issueDate}` : ''}`,
  async perform(tx, { number, issueDate, reason }, issuer) {
    const view = { sql: tx.sql, position: NOW };
    const document = await readInvoice(view, number);
    const objection = whyNotReissue(document);
    if (objection) throw new Refusal('invalid-change', `No. ${number} ${objection}`);
    const state = await readContract(view, document.contract);
    if (state.held !== undefined)
      throw new Refusal('invalid-change', `${document.contract} is held: ${state.held}. Release the contract first.`);
    const findings = new Findings('invalid-change');
    await warnBeforeIssuing(tx, findings, { issueDate, valuation: document.valuation });
    await refuseSlips(tx, findings);

    const documents = await issuer.reissue(tx, document, await payerToday(view, document, state), reason, issueDate);
    const replacement = documents.at(-1)!;
    await carryDispute(tx, document, replacement.number);
    const summary = `No. ${labelOf(replacement)} stands in place of no. ${labelOf(document)}, with any cash that was on it.`;
    return { ...undone(summary, { documents, findings }), moves: [document] };
  },
  cli: {
    usage: 'reissue <number>',
    section: 'Bill and collect',
    examples: ['17 --reason "Sent to the parent company"'],
  },
  console: {
    on: 'document',
    label: 'Reissue',
    about:
      "Cancels it, and issues it again with today's payer and details. Cash follows. To change the payer, endorse the contract first.",
    when: { cancels: false, cancelledBy: false },
  },
});
