import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import { Refusal } from '#core';
import { longName, renderDocument } from '#finance/documents';
import { ATTACHMENT, Ask, EVENT_COLUMNS, EventStore, NO_HASH, type View } from '#platform/event-store';
import { type Column, columns, exportList } from '#platform/operations';
import type { ZipEntry } from '#platform/tables';
import { eventColumns } from '../list-events.js';
import { type Trace, TraceInvoice } from '../trace-invoice.js';
import { attachmentPath, digestOf, type Link, type Listed } from './manifest.js';

/** One document's part of a pack. Several documents may share an event or an attachment. */
export interface Gathered {
  listed: Listed;
  files: ZipEntry[];
  links: Link[];
}

const SOURCE_ROWS = columns<Trace['claims'][number]>(
  'contract',
  'valuation:day',
  'claim',
  'paid:money',
  'incurred:money',
  'file',
  'sha256',
  'row:count',
);

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

async function csv<Row>(shown: Column<Row>[], rows: Row[]): Promise<Buffer> {
  return buffer(await exportList({ word: 'rows', columns: shown }, Readable.from([rows]), 'csv'));
}

function approvalsIn({ adjustment, invoice, events }: Trace): object {
  const steps = events
    .filter(
      ({ type, position }) =>
        position === invoice.adjustmentPosition ||
        position === invoice.position ||
        /^Adjustment(?:Approved|Rejected|Withdrawn)$/.test(type),
    )
    .map(({ type, actor, recordedAt, reason, position }) => ({ step: type, actor, recordedAt, reason, position }));
  return { status: adjustment.status, approved: steps.some(({ step }) => step === 'AdjustmentApproved'), steps };
}

async function linksAt({ sql }: View, positions: number[]): Promise<{ links: Link[]; attachments: ZipEntry[] }> {
  const rows = await sql.rows<Omit<Link, 'attachmentSha256'> & { attachment: string | null }>(
    `SELECT coalesce((SELECT hash FROM events p WHERE p.position < e.position ORDER BY p.position DESC LIMIT 1), $2) AS previous,
            ${EVENT_COLUMNS}, ${ATTACHMENT} AS attachment FROM events e WHERE position = ANY($1) ORDER BY position`,
    [positions, NO_HASH],
  );
  return {
    links: rows.map(({ attachment, ...link }) => ({
      ...link,
      attachmentSha256: attachment === null ? null : digestOf(attachment),
    })),
    attachments: rows.flatMap(({ position, attachment }) =>
      attachment === null ? [] : { path: attachmentPath(position), content: attachment },
    ),
  };
}

/** A workbook that cannot be written leaves a note, and stops no pack. */
async function papersOf(view: View, number: number): Promise<{ papers: ZipEntry[]; notes: string[] }> {
  const { name, content, warnings } = await renderDocument(view, number, 'pdf');
  const pdf = { path: `${name}.pdf`, content };
  try {
    const workbook = await renderDocument(view, number, 'xlsx');
    return { papers: [pdf, { path: `${name}.xlsx`, content: workbook.content }], notes: warnings };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { papers: [pdf], notes: [...warnings, `It has no workbook. ${error.message}`] };
  }
}

export class GatherEvidence extends Ask<{ number: number; knownAt: string }, Gathered> {}

@QueryHandler(GatherEvidence)
export class GatherEvidenceHandler implements IQueryHandler<GatherEvidence> {
  constructor(
    private readonly store: EventStore,
    private readonly queries: QueryBus,
  ) {}

  async execute({ input }: GatherEvidence): Promise<Gathered> {
    const trace = await this.queries.execute(new TraceInvoice(input));
    const { number, type, payer, contract, amount, currency, position } = trace.invoice;
    const events = trace.events.map((event) => event.position);
    const { links, attachments, papers, notes } = await this.store.read(input.knownAt, async (view) => ({
      ...(await linksAt(view, events)),
      ...(await papersOf(view, number)),
    }));
    const own: ZipEntry[] = [
      ...papers,
      { path: 'terms.json', content: json(trace.contract) },
      { path: 'adjustment.json', content: json(trace.adjustment) },
      { path: 'approvals.json', content: json(approvalsIn(trace)) },
      { path: 'source-rows.csv', content: await csv(SOURCE_ROWS, trace.claims) },
      { path: 'events.csv', content: await csv(eventColumns, trace.events) },
    ];
    const named = trace.events.flatMap(({ data }) => {
      const { sources = [], source = [] } = data as { sources?: Listed['sources']; source?: Listed['sources'][number] };
      return sources.concat(source);
    });
    const sources = [...new Map(named.map(({ name, sha256 }) => [sha256, { name, sha256 }])).values()];
    const folder = longName([payer, contract], `${type}-${number}`);
    return {
      listed: { number, payer, contract, amount, currency, folder, position, events, sources, notes },
      files: [...own.map(({ path, content }) => ({ path: `${folder}/${path}`, content })), ...attachments],
      links,
    };
  }
}
