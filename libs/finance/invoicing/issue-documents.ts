import { Injectable } from '@nestjs/common';
import { type Adjustment, selectAdjustments, STATUS } from '#book/adjustments';
import { addDays, type Day, isZero, negated } from '#core';
import { readContracts, streamOf } from '#book/contracts';
import { Conditions } from '#platform/database';
import { NOW, type RecordedEvent, type Transaction } from '#platform/event-store';
import { Accounts, readSettings } from '#book/settings';
import { INSTALMENT } from '#rules/rating';
import { CreditNoteIssued, InvoiceIssued, type Issued, STANDS } from './invoice-records.js';
import { type Invoice, selectInvoices } from './read-invoices.js';

export interface IssueOptions {
  run?: string;
  /** The default is today. */
  issueDate?: Day;
}

/** A document before it has a number. Its `payer` is the name that the contract uses. */
interface Draft extends Omit<Issued, 'number' | 'type' | 'issued' | 'due' | 'run' | 'prefix' | 'party'> {
  contract: string;
  reason?: string;
  /** For a cancellation, the day of its document. */
  notBefore?: Day;
  /** Documents with the same key correct each other. */
  key?: string;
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

  /** Issues what the contracts' adjustments owe. */
  async issue(tx: Transaction, ids: readonly string[], options: IssueOptions = {}): Promise<Issued[]> {
    tx.dependOn(ids.map(streamOf));
    const view = { sql: tx.sql, position: NOW };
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
    const drafts = queued.flatMap((adjustment) => {
      const { contract, parts, currency, kind, number, instalment, revision, valuation, position, period } = adjustment;
      const { terms, held } = contracts.get(contract)!;
      if (held !== undefined) return [];
      const side = terms.kind === 'treaty' ? (terms.side ?? 'assumed') : undefined;
      const about = {
        contract,
        currency,
        kind,
        side,
        adjustment: number,
        instalment,
        revision,
        valuation,
        adjustmentPosition: position,
      };
      return parts
        .filter(({ amount }) => !isZero(amount))
        .map(({ payer, amount }): Draft => ({
          ...about,
          payer,
          amount,
          key: keyOf({ contract, number, period, payer }),
        }));
    });
    return this.record(tx, drafts, options, await earlierDocuments(tx, queued));
  }

  /** Cancels what still stands of the contracts' withdrawn adjustments. */
  async cancelWithdrawn(tx: Transaction, ids: readonly string[], options: IssueOptions = {}): Promise<Issued[]> {
    if (ids.length === 0) return [];
    const withdrawal =
      "SELECT position FROM adjustment_steps s WHERE s.adjustment = i.adjustment AND s.status = 'withdrawn'";
    const where = new Conditions().when(ids, 'i.contract = ANY(?)').add(`${STANDS} AND EXISTS (${withdrawal})`);
    const documents = await selectInvoices({ sql: tx.sql, position: NOW }, where);
    const rows = await tx.sql.rows<{ reason: string }>(
      `SELECT (SELECT reason FROM events WHERE position = (${withdrawal})) FROM invoices i WHERE number = ANY($1) ORDER BY number`,
      [documents.map(({ number }) => number)],
    );
    const drafts = documents.map((document, i) => cancellationOf(document, rows[i]!.reason));
    return this.record(tx, drafts, options);
  }

  /** Cancels a document, and issues it again to `payer`. */
  reissue(tx: Transaction, document: Invoice, payer: string, reason: string, issueDate?: Day): Promise<Issued[]> {
    const replacement = { ...copyOf(document), payer, replaces: document.number, corrects: document.corrects, reason };
    return this.record(tx, [cancellationOf(document, reason), replacement], { issueDate });
  }

  /** The append lock keeps the numbers without gaps. What was read before it is checked when they are appended. */
  private async record(
    tx: Transaction,
    drafts: readonly Draft[],
    { run, issueDate }: IssueOptions,
    earlier = new Map<string, number>(),
  ): Promise<Issued[]> {
    if (drafts.length === 0) return [];
    await tx.holdLock();
    const view = { sql: tx.sql, position: NOW };
    const today = await tx.today();
    const day = issueDate ?? today;
    const { paymentDays, firstDocumentNumber = 1, documentPrefix: prefix } = await readSettings(view);
    const accounts = await Accounts.read(view);
    const { last } = (await tx.sql.first<{ last: number | null }>('SELECT max(number) AS last FROM invoices'))!;
    const first = Math.max((last ?? 0) + 1, firstDocumentNumber);
    const usualDue = addDays(day, paymentDays);

    const events = drafts.map(({ contract, reason, notBefore, key = '', ...draft }, i) => {
      const { amount, currency, kind, side, adjustment, revision, valuation, adjustmentPosition, cancels, replaces } =
        draft;
      const number = first + i;
      const type = amount.startsWith('-') ? 'credit-note' : 'invoice';
      const payer = accounts.of(draft.payer);
      const issued = notBefore ? cancellationDay(notBefore, day, today) : day;
      const due = issued === day ? usualDue : addDays(issued, paymentDays);
      const corrects = draft.corrects ?? earlier.get(key);
      if (key) earlier.set(key, number);
      const party = payer === draft.payer ? undefined : draft.payer;
      const data: Issued = {
        number,
        type,
        amount,
        currency,
        payer,
        kind,
        side,
        issued,
        due,
        adjustment,
        instalment: draft.instalment,
        revision,
        valuation,
        adjustmentPosition,
        corrects,
        run,
        prefix,
        party,
        cancels,
        replaces,
      };
      return (type === 'invoice' ? InvoiceIssued : CreditNoteIssued).of(streamOf(contract), data, {
        effective: issued,
        reason,
      });
    });
    const documents = (await tx.append(events)) as RecordedEvent<Issued>[];
    for (const listener of this.listeners) await listener(tx, documents);
    return documents.map(({ data }) => data);
  }
}

function copyOf(document: Invoice): Draft {
  const { contract, amount, currency, kind, side, adjustment, instalment, revision, valuation, adjustmentPosition } =
    document;
  const payer = document.party ?? document.payer;
  return {
    contract,
    amount,
    currency,
    payer,
    kind,
    side,
    adjustment,
    instalment,
    revision,
    valuation,
    adjustmentPosition,
  };
}

/** Before the document itself, the payer would seem to be owed its amount. Ahead of today, it would still seem due. */
function cancellationDay(ofDocument: Day, asked: Day, today: Day): Day {
  const day = asked < today ? asked : today;
  return ofDocument > day ? ofDocument : day;
}

function cancellationOf(document: Invoice, reason: string): Draft {
  const { amount, number, issued } = document;
  return { ...copyOf(document), amount: negated(amount), cancels: number, notBefore: issued, reason };
}

interface Billed {
  contract: string;
  number: number;
  period: Day;
  payer: string;
}

/** Instalments all have one number, and are told apart by their days. */
function keyOf({ contract, number, period, payer }: Billed): string {
  return JSON.stringify([contract, number === INSTALMENT ? period : number, payer]);
}

async function earlierDocuments({ sql }: Transaction, queued: readonly Adjustment[]): Promise<Map<string, number>> {
  const corrected = queued.filter(({ revision }) => revision > 1).map(({ contract }) => contract);
  const rows = await sql.rows<Billed & { document: number }>(
    `SELECT i.contract, a.number, a.period, payer, i.number AS document FROM invoices i JOIN adjustments a ON a.position = i.adjustment
     WHERE i.contract = ANY($1) AND ${STANDS} ORDER BY i.adjustment`,
    [corrected],
  );
  return new Map(rows.map((row) => [keyOf(row), row.document]));
}
