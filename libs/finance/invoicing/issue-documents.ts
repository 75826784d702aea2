import { Injectable } from '@nestjs/common';
import { type Adjustment, selectAdjustments, STATUS } from '#book/adjustments';
import { addDays, type Day, isZero } from '#core';
import { readContracts, streamOf } from '#book/contracts';
import { type NewEvent, NOW, type RecordedEvent, type Transaction } from '#platform/event-store';
import { readSettings } from '#book/settings';
import { CreditNoteIssued, InvoiceIssued, type Issued } from './invoice-records.js';

export interface IssueOptions {
  run?: string;
  /** The default is today. */
  issueDate?: Day;
}

/** Adjustments are invoiced in order, so none is owed from before a contract's last document. */
const SINCE_LAST_DOCUMENT = `SELECT recent.position FROM unnest($2::text[]) wanted, LATERAL (
  SELECT position FROM adjustments WHERE contract = wanted
  AND position >= coalesce((SELECT adjustment FROM invoices WHERE contract = wanted ORDER BY number DESC LIMIT 1), 0) OFFSET 0) recent`;

type Listener = (tx: Transaction, documents: readonly RecordedEvent<Issued>[]) => Promise<void>;

@Injectable()
export class Issuer {
  private readonly listeners: Listener[] = [];

  /** A listener runs in the transaction that issues the documents, and never in a replay. */
  onIssued(listener: Listener): void {
    this.listeners.push(listener);
  }

  /** Issues what the contracts' adjustments owe. The append lock keeps the numbers without gaps. */
  async issue(tx: Transaction, ids: readonly string[], { run, issueDate }: IssueOptions = {}): Promise<Issued[]> {
    tx.dependOn(ids.map(streamOf));
    const { sql } = tx;
    const view = { sql, position: NOW };
    const queued = await selectAdjustments(
      view,
      `a.position = ANY(ARRAY(${SINCE_LAST_DOCUMENT})) AND a.status <> 'nil' AND ${STATUS} = 'queued' ORDER BY a.contract, a.position`,
      ids,
    );
    if (queued.length === 0) return [];
    const contracts = await readContracts(
      view,
      queued.map(({ contract }) => contract),
    );
    const earlier = await earlierDocuments(tx, queued);
    // What was read so far is checked when the documents are appended.
    await tx.holdLock();
    const issued = issueDate ?? (await tx.today());
    const due = addDays(issued, (await readSettings(view)).paymentDays);
    let number = (await sql.first<{ last: number | null }>('SELECT max(number) AS last FROM invoices'))!.last ?? 0;

    const events: NewEvent<Issued>[] = [];
    for (const adjustment of queued) {
      const { contract, parts, currency, kind, revision, valuation } = adjustment;
      const { terms, held } = contracts.get(contract)!;
      if (held !== undefined) continue;
      for (const { payer, amount } of parts.filter((part) => !isZero(part.amount))) {
        const key = JSON.stringify([contract, adjustment.number, payer]);
        const type = amount.startsWith('-') ? 'credit-note' : 'invoice';
        const side = terms.kind === 'treaty' ? (terms.side ?? 'assumed') : undefined;
        const link = {
          adjustment: adjustment.number,
          revision,
          valuation,
          adjustmentPosition: adjustment.position,
          corrects: earlier.get(key),
        };
        const data: Issued = { number: ++number, type, amount, currency, payer, kind, side, issued, due, ...link, run };
        events.push(
          (type === 'invoice' ? InvoiceIssued : CreditNoteIssued).of(streamOf(contract), data, { effective: issued }),
        );
        earlier.set(key, number);
      }
    }
    const documents = (await tx.append(events)) as RecordedEvent<Issued>[];
    for (const listener of this.listeners) await listener(tx, documents);
    return documents.map(({ data }) => data);
  }
}

async function earlierDocuments({ sql }: Transaction, queued: readonly Adjustment[]): Promise<Map<string, number>> {
  const corrected = queued.filter(({ revision }) => revision > 1).map(({ contract }) => contract);
  const rows = await sql.rows<{ contract: string; adjustment: number; payer: string; number: number }>(
    `SELECT i.contract, a.number AS adjustment, payer, i.number FROM invoices i JOIN adjustments a ON a.position = i.adjustment
     WHERE i.contract = ANY($1) ORDER BY i.number`,
    [corrected],
  );
  return new Map(
    rows.map(({ contract, adjustment, payer, number }) => [JSON.stringify([contract, adjustment, payer]), number]),
  );
}
