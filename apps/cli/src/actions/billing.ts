import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { counting, nameOf } from '#book/adjustments';
import { DisputeDocument, disputeInput } from '#finance/cash';
import { DOCUMENT_FORMATS, RenderDocument } from '#finance/documents';
import { approvalInput, DecideApproval, ListInvoices } from '#finance/invoicing';
import { grouped, strict } from '#core';
import { identifier } from '#rules/rating';
import type { Call } from '../call.js';
import { deliver, formatOf } from '../deliver.js';
import { note } from '../show/print.js';

const documentOptions = strict({
  numbers: z.array(counting).optional(),
  run: z.uuid().optional(),
  all: z.boolean().optional(),
  format: z.enum(DOCUMENT_FORMATS),
  output: z.string().optional(),
  folder: z.string().default('.'),
})
  .refine(
    ({ numbers, run, all }) => [numbers, run, all].filter(Boolean).length === 1,
    'Give document numbers, or --run, or --all.',
  )
  .refine(
    ({ numbers, output }) => !output || numbers?.length === 1,
    '--output takes one document. For more, give --folder.',
  );

export async function document(call: Call): Promise<void> {
  const { numbers, run, format, output, folder } = call.input(documentOptions, {
    format: formatOf(call, DOCUMENT_FORMATS) ?? 'pdf',
  });
  const files: string[] = [];
  await call.withLedger(async (ledger) => {
    let anonymous = false;
    for (const number of numbers ??
      (await ledger.all((page) => new ListInvoices({ run, ...page }))).map((each) => each.number)) {
      const { name, content, hasIssuer } = await ledger.ask(new RenderDocument({ number, format }));
      if (!output) await mkdir(folder, { recursive: true });
      files.push(output ?? join(folder, `${name}.${format}`));
      await deliver([content], files.at(-1));
      anonymous ||= !hasIssuer;
    }
    if (anonymous)
      note('No issuer was set when this was issued. For later documents: retro settings set "issuerName=..."');
  });
  call.print({ files }, () => []);
}

export async function decide(call: Call, approve: boolean): Promise<void> {
  const command = new DecideApproval(
    { ...call.input(approvalInput.extend({ contract: identifier })), approve },
    call.author,
  );
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ adjustment, documents }) => [
    `Adjustment ${nameOf(adjustment)} of ${adjustment.contract}, for ${grouped(adjustment.amount)} ${adjustment.currency}, is ${approve ? 'approved' : 'rejected'}.`,
    ...documents.map(
      ({ type, number, payer, amount, currency }) =>
        `Issued ${type} ${number} to ${payer}: ${grouped(amount)} ${currency}`,
    ),
  ]);
}

export async function dispute(call: Call): Promise<void> {
  const command = new DisputeDocument(call.input(disputeInput.extend({ number: counting })), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ number, disputed }) => [
    `Document ${number} is ${disputed ? '' : 'not '}in dispute.`,
  ]);
}
