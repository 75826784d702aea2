import {
  type Adjustment,
  billBefore,
  type Case,
  CaseReader,
  END_OF_TIME,
  positionsOf,
  readWhy,
  selectAdjustments,
  statusBy,
  VOID,
  type Why,
} from '#book/adjustments';
import { Conditions } from '#platform/database';
import { eventsAt, type View } from '#platform/event-store';
import { type Invoice, labelOf, readInvoice, selectInvoices } from '#finance/invoicing';
import type { Valued } from '#book/losses';
import type { Part } from '#rules/rating';
import { type Party, readParty, readSettings, type Settings } from '#book/settings';
import { type OpenItem, readOpenItems } from '#finance/cash';

/** All that a document shows. */
export interface Statement {
  invoice: Invoice;
  /** The document that it cancels or replaces. */
  original?: Invoice;
  corrected?: Invoice;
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
  // One that cancels or replaces another shows the adjustment as it was first billed.
  const ofContract = await selectInvoices(view, new Conditions().when(contract, 'i.contract = ?'));
  const numbered = new Map(ofContract.map((document) => [document.number, document]));
  const firstOf = (document: Invoice): Invoice => {
    const earlier = document.cancels ?? document.replaces;
    return earlier ? firstOf(numbered.get(earlier)!) : document;
  };
  const first = firstOf(invoice);
  const partyOf = (document: Invoice): string => document.party ?? document.payer;
  const picked = `a.contract = $2 AND a.position <= $3 AND ${statusBy('$1')} NOT IN ${VOID} ORDER BY a.position`;
  const adjustments = await selectAdjustments(
    { ...now, position: first.position },
    picked,
    contract,
    adjustmentPosition,
  );
  const adjustment = adjustments.pop()!;
  const documents = ofContract.filter(
    (each) => partyOf(each) === partyOf(invoice) && !each.cancels && !each.cancelledBy,
  );
  const events = await eventsAt<Partial<Valued>>(view.sql, [invoice.position, ...positionsOf(adjustment.inputs)]);
  const sources = [...events.values()]
    .sort((a, b) => a.position - b.position)
    .flatMap(({ data }) => data.sources ?? []);
  // A counterparty that was renamed is still the one payer.
  const partOf = ({ parts }: Adjustment): Part | undefined =>
    parts.find((part) => part.payer === partyOf(first)) ?? (parts[0]!.share ? undefined : parts[0]);
  return {
    invoice,
    original: numbered.get(invoice.cancels ?? invoice.replaces ?? 0),
    corrected: numbered.get(invoice.corrects ?? 0),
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

export function titleOfDocument(document: Invoice): string {
  return `${document.type === 'invoice' ? 'Invoice' : 'Credit note'} ${labelOf(document)}`;
}

/** What a document says of the one that it cancels or replaces. */
export function noteOnOriginal({ invoice, original }: Statement): string | undefined {
  if (!original) return undefined;
  const named = `${original.type.replace('-', ' ')} ${labelOf(original)} of ${original.issued}`;
  return invoice.cancels ? `Cancels ${named} in full` : `Replaces ${named}`;
}

/** A statement, with what only the PDF tells. */
export interface ExplainedStatement extends Statement {
  why: Why;
  /** The bill before this one. */
  last?: Adjustment;
  /** The payer's other documents under the contract that were open when this one was issued. */
  open: OpenItem[];
  /** What was then open of this one. Cash may have followed it from one that it replaces. */
  ownBalance: string;
}

export async function readExplained(now: View, number: number): Promise<ExplainedStatement> {
  const statement = await readStatement(now, number);
  const { invoice, adjustment } = statement;
  const { contract, currency } = invoice;
  // All that was issued together with it counts, and bears the same instant.
  const { position } = (await now.sql.first<{ position: number }>(
    'SELECT max(position) AS position FROM events WHERE recorded_at = $1',
    [invoice.recordedAt],
  ))!;
  const items = await readOpenItems({ ...now, position }, END_OF_TIME, { payer: invoice.payer });
  const then = { ...now, position: adjustment.position };
  return {
    ...statement,
    why: await readWhy(then, adjustment),
    last: await billBefore(then, adjustment),
    open: items.filter((item) => item.contract === contract && item.currency === currency && item.number !== number),
    ownBalance: items.find((item) => item.number === number)?.balance ?? '0',
  };
}
