import type { Content } from 'pdfmake/interfaces.js';
import { nameOf } from '#book/adjustments';
import { type Invoice, labelOf } from '#finance/invoicing';
import { Currency, type Money, percentOf, sum } from '#core';
import type { OpenItem } from '#finance/cash';
import { GREY, section, words, wrapped } from '#platform/pdf';
import { brokerOf, instalmentDays, type Terms, typeOfTreaty } from '#rules/rating';
import { type ExplainedStatement, noteOnOriginal, type Statement, titleOfDocument } from '../statement.js';
import { balanceOnItsSide, headingOf, headline, letterhead, onItsSide, SIDES, titleOfItem } from './letterhead.js';

const MAX_OPEN = 20;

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

function facts(rows: [string, string | undefined][]): Content {
  const body = rows.flatMap(([label, value]) =>
    value === undefined ? [] : [[{ text: label, color: GREY }, wrapped(value, 28)]],
  );
  return { table: { widths: [62, '*'], body }, layout: 'noBorders' };
}

function treatyFacts(terms: Terms): [string, string | undefined][] {
  if (terms.kind !== 'treaty') return [];
  return [
    ['Treaty', typeOfTreaty(terms)],
    ['Our role', terms.side === 'ceded' ? 'Cedant' : `Reinsurer, for ${percentOf(terms.share ?? '1')}`],
    ['Broker', brokerOf(terms)],
  ];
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
  const subtitle = [aboutOf(statement), noteOnOriginal(statement)].filter(Boolean).join('. ');
  const isToPay = invoice.type === 'invoice' && !invoice.cancels;
  return [
    ...letterhead(titleOfDocument(invoice), subtitle, payer, settings),
    {
      columnGap: 24,
      margin: [0, 0, 0, 12],
      columns: [
        facts([
          ['Contract', invoice.contract],
          ...treatyFacts(terms),
          [
            'Term',
            `${terms.effective} to ${terms.expiry}${cancellation ? `, cancelled from ${cancellation.date}` : ''}`,
          ],
          ['Your share', part.share && percentOf(part.share)],
        ]),
        facts([
          subject.instalments
            ? [
                'Instalment',
                invoice.instalment ? `${invoice.instalment} of ${instalmentDays(terms).length}` : undefined,
              ]
            : ['Adjustment', nameOf({ number: invoice.adjustment, revision: invoice.revision })],
          [subject.instalments ? 'As of' : 'Valued', invoice.valuation],
          ['Issued', invoice.issued],
          ['Due', invoice.cancels ? undefined : invoice.due],
          ['Corrects', corrected ? `Document ${labelOf(corrected)}` : undefined],
        ]),
      ],
    },
    headline(
      invoice.cancels ? 'Amount cancelled' : headingOf(invoice.amount),
      [whatToDo(invoice), isToPay ? settings.paymentInstructions : undefined],
      [invoice],
    ),
  ];
}

/** So that nobody pays an invoice in full while we owe them more. */
export function otherOpenDocuments({ invoice, open, ownBalance }: ExplainedStatement): Content[] {
  if (open.length === 0) return [];
  const currency = Currency.of(invoice.currency);
  const totalOf = (items: readonly OpenItem[]): Money => sum(items.map(({ balance }) => currency.parse(balance)));
  const rows = open
    .slice(0, MAX_OPEN)
    .map((item) => [titleOfItem(item) + (item.dispute ? ', disputed' : ''), item.due!, ...balanceOnItsSide(item)]);
  const rest = open.slice(MAX_OPEN);
  if (rest.length > 0) rows.push([`${rest.length} more, net`, '', ...onItsSide(totalOf(rest), currency)]);
  rows.push(['Net, with this document', '', ...onItsSide(totalOf(open) + currency.parse(ownBalance), currency)]);
  const columns = [words('Document'), words('Due', 60), ...SIDES];
  return section('Also open under this contract when this was issued', columns, rows, (row) => row === rows.length - 1);
}
