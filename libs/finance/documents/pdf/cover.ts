import type { Content } from 'pdfmake/interfaces.js';
import { nameOf } from '#book/adjustments';
import { grouped, Ratio } from '#core';
import { type Statement, titleOfDocument } from '../statement.js';
import { ACCENT, GREY, wrapped } from './parts.js';

const KINDS: Record<string, string> = {
  retro: 'Retrospective premium adjustment',
  'large-deductible': 'Deductible reimbursement',
  treaty: 'Treaty account',
  custom: 'Adjustment',
};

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

/** Who bills whom, for what, how much, and by when. */
export function cover({ invoice, settings, payer, subject, part }: Statement): Content[] {
  const { terms, cancellation } = subject.contract;
  const owed = invoice.type === 'invoice';
  const taxId = (id: string | undefined): string | undefined => id && `Tax ID ${id}`;
  const when = owed
    ? `Payable by ${invoice.due}. Please quote invoice ${invoice.number}.`
    : `To be paid to you, or set against what you owe, by ${invoice.due}.`;
  const due: Content[] = [
    [
      { text: owed ? 'Amount due' : 'Amount in your favour', bold: true, fontSize: 11 },
      when,
      ...(owed && settings.paymentInstructions ? [wrapped(settings.paymentInstructions, 50)] : []),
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
      text: subject.settled === undefined ? KINDS[invoice.kind]! : 'Commutation',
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
          ['Adjustment', nameOf({ number: invoice.adjustment, revision: invoice.revision })],
          ['Your share', part.share && `${Ratio.of(part.share).times(100n).toString()}%`],
        ]),
        facts([
          ['Issued', invoice.issued],
          ['Due', invoice.due],
          ['Valued', invoice.valuation],
          ['Corrects', invoice.corrects ? `Document ${invoice.corrects}` : undefined],
        ]),
      ],
    },
    {
      table: { widths: ['*', 'auto'], body: [due.map((cell) => ({ stack: [cell], fillColor: '#eef2f7', margin: 8 }))] },
      layout: { defaultBorder: false },
    },
  ];
}
