import type { Content } from 'pdfmake/interfaces.js';
import { nameOf } from '#book/adjustments';
import { type Invoice, labelOf } from '#finance/invoicing';
import { grouped, Ratio } from '#core';
import { instalmentDays } from '#rules/rating';
import { noteOnOriginal, type Statement, titleOfDocument } from '../statement.js';
import { ACCENT, GREY, wrapped } from './parts.js';

const KINDS: Record<string, string> = {
  retro: 'Retrospective premium adjustment',
  'large-deductible': 'Deductible reimbursement',
  treaty: 'Treaty account',
  custom: 'Adjustment',
};

function aboutOf({ invoice, subject }: Statement): string {
  if (subject.instalments) return 'Deposit premium';
  return subject.settled === undefined ? KINDS[invoice.kind]! : 'Commutation';
}

function party(label: string, name: string | undefined, ...details: (string | undefined)[]): Content {
  if (name === undefined) return '';
  const lines = details.flatMap((detail) => detail?.split(';') ?? []).map((line) => wrapped(line.trim(), 40));
  return [{ text: label, color: GREY }, { ...wrapped(name, 34), bold: true, fontSize: 10.5 }, ...lines];
}

function facts(rows: [string, string | undefined][]): Content {
  const body = rows.flatMap(([label, value]) =>
    value === undefined ? [] : [[{ text: label, color: GREY }, wrapped(value, 28)]],
  );
  return { table: { widths: [62, '*'], body }, layout: 'noBorders' };
}

function whatToDo(document: Invoice): string {
  const { type, due, cancels, replaces } = document;
  if (cancels) return 'The two documents settle each other. Anything that was paid on the first is taken into account.';
  const paid = replaces ? ' What was paid on the earlier document counts towards it.' : '';
  if (type === 'invoice') return `Payable by ${due}. Please quote invoice ${labelOf(document)}.${paid}`;
  return `To be paid to you, or set against what you owe, by ${due}.${paid}`;
}

/** Who bills whom, for what, how much, and by when. */
export function cover(statement: Statement): Content[] {
  const { invoice, settings, payer, subject, part, corrected } = statement;
  const { terms, cancellation } = subject.contract;
  const owed = invoice.type === 'invoice';
  const taxId = (id: string | undefined): string | undefined => id && `Tax ID ${id}`;
  const heading = owed ? 'Amount due' : 'Amount in your favour';
  const due: Content[] = [
    [
      { text: invoice.cancels ? 'Amount cancelled' : heading, bold: true, fontSize: 11 },
      whatToDo(invoice),
      ...(owed && !invoice.cancels && settings.paymentInstructions ? [wrapped(settings.paymentInstructions, 50)] : []),
    ],
    {
      text: `${invoice.currency} ${grouped(invoice.amount.replace('-', ''))}`,
      bold: true,
      fontSize: 16,
      alignment: 'right',
      noWrap: true,
    },
  ];
  return [
    { text: titleOfDocument(invoice), fontSize: 20, bold: true, color: ACCENT },
    {
      text: [aboutOf(statement), noteOnOriginal(statement)].filter(Boolean).join('. '),
      color: GREY,
      fontSize: 10.5,
      margin: [0, 0, 0, 14],
    },
    {
      columnGap: 24,
      columns: [
        party('To', payer.name, payer.address, payer.contact, taxId(payer.taxId)),
        party('From', settings.issuerName, settings.issuerAddress, settings.issuerContact, taxId(settings.issuerTaxId)),
      ],
    },
    {
      columnGap: 24,
      margin: [0, 12, 0, 12],
      columns: [
        facts([
          ['Contract', invoice.contract],
          [
            'Term',
            `${terms.effective} to ${terms.expiry}${cancellation ? `, cancelled from ${cancellation.date}` : ''}`,
          ],
          subject.instalments
            ? [
                'Instalment',
                invoice.instalment ? `${invoice.instalment} of ${instalmentDays(terms).length}` : undefined,
              ]
            : ['Adjustment', nameOf({ number: invoice.adjustment, revision: invoice.revision })],
          ['Your share', part.share && `${Ratio.of(part.share).times(100n).toString()}%`],
        ]),
        facts([
          ['Issued', invoice.issued],
          ['Due', invoice.cancels ? undefined : invoice.due],
          [subject.instalments ? 'As of' : 'Valued', invoice.valuation],
          ['Corrects', corrected ? `Document ${labelOf(corrected)}` : undefined],
        ]),
      ],
    },
    {
      table: { widths: ['*', 'auto'], body: [due.map((cell) => ({ stack: [cell], fillColor: '#eef2f7', margin: 8 }))] },
      layout: { defaultBorder: false },
    },
  ];
}
