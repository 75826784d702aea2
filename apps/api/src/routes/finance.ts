import { Body, Controller, Param, Query, Req, Res } from '@nestjs/common';
import type { Response } from 'express';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import {
  type CashResult,
  cashResultSchema,
  DisputeDocument,
  disputeInput,
  disputeSchema,
  entryInput,
  RecordCash,
  reversalInput,
  ReverseEntry,
} from '#finance/cash';
import { DOCUMENT_FORMATS, RenderDocument } from '#finance/documents';
import type { Author } from '#platform/event-store';
import { fileOptions } from '#book/intake';
import { type Approval, approvalInput, approvalSchema, DecideApproval } from '#finance/invoicing';
import { Ledger } from '#ledger';
import { strict } from '#core';
import { By, ContractId, Reads, type SignedRequest, Writes } from '../route.js';
import { MEDIA, sendFile } from '../send-file.js';
import { TakesFiles, wayFor, withUploads } from '../uploads.js';

const documentOptions = strict({ format: z.enum(DOCUMENT_FORMATS).default('pdf') });
const readingOptions = strict(fileOptions);
const Numbered = (): ParameterDecorator => Param('number', { schema: counting });

@Controller('v1')
export class FinanceRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads('invoices/:number/document', 'An invoice or credit note as PDF, or as a workbook with live formulas', [
    MEDIA.pdf,
    MEDIA.xlsx,
  ])
  async renderDocument(
    @Numbered() number: number,
    @Query({ schema: documentOptions }) { format }: z.output<typeof documentOptions>,
    @Res() response: Response,
  ): Promise<void> {
    const { name, content } = await this.ledger.aside(new RenderDocument({ number, format }));
    await sendFile(response, name, format, [Buffer.from(content)]);
  }

  @Writes(
    'contracts/:contract/approve',
    'approver',
    'Approve an adjustment that waits, and issue its documents',
    approvalSchema,
  )
  approve(
    @ContractId() contract: string,
    @Body({ schema: approvalInput }) input: z.output<typeof approvalInput>,
    @By() author: Author,
  ): Promise<Approval> {
    return this.ledger.send(new DecideApproval({ ...input, contract, approve: true }, author));
  }

  @Writes('contracts/:contract/reject', 'approver', 'Reject an adjustment that waits', approvalSchema)
  reject(
    @ContractId() contract: string,
    @Body({ schema: approvalInput }) input: z.output<typeof approvalInput>,
    @By() author: Author,
  ): Promise<Approval> {
    return this.ledger.send(new DecideApproval({ ...input, contract, approve: false }, author));
  }

  @Writes('invoices/:number/dispute', 'finance', 'Mark a document as disputed, or end the dispute', disputeSchema)
  dispute(
    @Numbered() number: number,
    @Body({ schema: disputeInput }) input: z.output<typeof disputeInput>,
    @By() author: Author,
  ): Promise<z.output<typeof disputeSchema>> {
    return this.ledger.send(new DisputeDocument({ ...input, number }, author));
  }

  @Writes('payments', 'finance', 'Record a payment, refund, offset or write-off', cashResultSchema)
  recordCash(
    @Body({ schema: entryInput }) entry: z.output<typeof entryInput>,
    @By() author: Author,
  ): Promise<CashResult> {
    return this.ledger.send(new RecordCash({ entry }, author));
  }

  @Writes('payments/:number/reverse', 'finance', 'Undo a cash entry with a new one', cashResultSchema)
  reverseEntry(
    @Numbered() number: number,
    @Body({ schema: reversalInput }) input: z.output<typeof reversalInput>,
    @By() author: Author,
  ): Promise<CashResult> {
    return this.ledger.send(new ReverseEntry({ ...input, number }, author));
  }

  @Writes('imports/payments', 'finance', 'Record cash entries from files', cashResultSchema)
  @TakesFiles('files')
  importPayments(
    @Req() request: SignedRequest,
    @Query({ schema: readingOptions }) options: z.output<typeof readingOptions>,
  ): Promise<CashResult> {
    return withUploads(request, (sources, author) =>
      this.ledger[wayFor(sources)](new RecordCash({ ...options, sources }, author)),
    );
  }
}
