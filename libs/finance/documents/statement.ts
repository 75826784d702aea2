import {
  type Adjustment,
  type Case,
  CaseReader,
  positionsOf,
  selectAdjustments,
  statusBy,
  VOID,
} from '#book/adjustments';
import { Conditions } from '#platform/database';
import { eventsAt, type View } from '#platform/event-store';
import { type Invoice, readInvoice, selectInvoices } from '#finance/invoicing';
import type { Valued } from '#book/losses';
import type { Part } from '#rules/rating';
import { type Party, readParty, readSettings, type Settings } from '#book/settings';

/** All that a document shows. */
export interface Statement {
  invoice: Invoice;
  /** Of the event that issued it. */
  hash: string;
  settings: Settings;
  payer: Party;
  adjustment: Adjustment;
  /** The payer's part of the adjustment. */
  part: Part;
  subject: Case;
  earlier: { adjustment: Adjustment; part?: Part; document?: Invoice }[];
  sources: Valued['sources'];
}

/** It is read as the ledger stood when the document was issued, so nothing that comes later can change it. */
export async function readStatement(now: View, number: number): Promise<Statement> {
  const invoice = await readInvoice(now, number);
  const view = { ...now, position: invoice.position };
  const { contract, payer, adjustmentPosition } = invoice;
  const picked = `a.contract = $2 AND a.position <= $3 AND ${statusBy('$1')} NOT IN ${VOID} ORDER BY a.position`;
  const adjustments = await selectAdjustments(view, picked, contract, adjustmentPosition);
  const adjustment = adjustments.pop()!;
  const documents = await selectInvoices(
    view,
    new Conditions().when(contract, 'i.contract = ?').when(payer, 'i.payer = ?'),
  );
  const events = await eventsAt<Partial<Valued>>(view.sql, [invoice.position, ...positionsOf(adjustment.inputs)]);
  const sources = [...events.values()]
    .sort((a, b) => a.position - b.position)
    .flatMap(({ data }) => data.sources ?? []);
  // A counterparty that was renamed is still the one payer.
  const partOf = ({ parts }: Adjustment): Part | undefined =>
    parts.find((part) => part.payer === payer) ?? (parts[0]!.share ? undefined : parts[0]);
  return {
    invoice,
    hash: events.get(invoice.position)!.hash,
    settings: await readSettings(view),
    payer: await readParty(view, payer),
    adjustment,
    part: partOf(adjustment)!,
    subject: (await CaseReader.load(view.sql, [adjustment.inputs])).caseOf(adjustment.inputs, adjustment.number),
    earlier: adjustments.map((each) => ({
      adjustment: each,
      part: partOf(each),
      document: documents.find((document) => document.adjustmentPosition === each.position),
    })),
    sources: [...new Map(sources.map((source) => [source.sha256, source])).values()],
  };
}

export function titleOfDocument({ type, number }: Invoice): string {
  return `${type === 'invoice' ? 'Invoice' : 'Credit note'} ${number}`;
}
