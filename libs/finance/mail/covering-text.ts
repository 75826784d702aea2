import type { Settings } from '#book/settings';
import { grouped, isZero, plural } from '#core';
import { isDebit, type OpenItem } from '#finance/cash';
import { type Letter, LETTER_TITLES, netOf, titleOfDocument, titleOfItem } from '#finance/documents';
import type { Invoice } from '#finance/invoicing';

/** The subject holds only our own words and numbers. Users' text stands in the body, which is plain text. */
export interface Covering {
  subject: string;
  text: string;
}

function whoPays(amount: string, currency: string): string {
  if (isZero(amount)) return `nothing in ${currency}`;
  return `${currency} ${grouped(amount.replace('-', ''))} ${amount.startsWith('-') ? 'in your favour' : 'due from you'}`;
}

function textOf(payer: string, settings: Settings, paragraphs: string[], items: readonly OpenItem[]): string {
  const isToPay = netOf(items).some(({ amount }) => !isZero(amount) && !amount.startsWith('-'));
  const signature = [settings.issuerName, settings.issuerContact].filter(Boolean).join('\n');
  return `${[`To ${payer}`, ...paragraphs, isToPay && settings.paymentInstructions, signature].filter(Boolean).join('\n\n')}\n`;
}

function netInWords(items: readonly OpenItem[]): string {
  return (
    netOf(items)
      .map(({ amount, currency }) => whoPays(amount, currency))
      .join(', and ') || 'nothing'
  );
}

function lineOn(document: Invoice, open: OpenItem | undefined): string {
  const { contract, amount, currency, due, cancels, cancelledBy } = document;
  const start = `${titleOfDocument(document)}, ${contract}:`;
  if (cancelledBy) return `${start} cancelled by no. ${cancelledBy}.`;
  if (cancels) return `${start} cancels no. ${cancels}.`;
  const billed = `${start} ${whoPays(amount, currency)} by ${due}.`;
  if (!open) return `${billed} It is settled.`;
  return open.balance === amount ? billed : `${billed} Still open: ${grouped(open.balance.replace('-', ''))}.`;
}

/** `account` is all that is open of the payer's today. */
export function coverDocuments(
  payer: string,
  settings: Settings,
  documents: readonly Invoice[],
  account: readonly OpenItem[],
): Covering {
  const counts = (['invoice', 'credit-note'] as const).flatMap((type) => {
    const count = documents.filter((document) => document.type === type).length;
    return count > 0 ? [plural(count, type.replace('-', ' '))] : [];
  });
  const numbers = new Set<number | null>(documents.map(({ number }) => number));
  const open = account.filter(({ number }) => numbers.has(number));
  const lines = documents.map((document) =>
    lineOn(
      document,
      open.find(({ number }) => number === document.number),
    ),
  );
  const paragraphs = [
    `Please find attached ${counts.join(' and ')}. The first page of each says what it is for.`,
    lines.join('\n'),
  ];
  if (documents.length > 1) paragraphs.push(`Open on these documents, net: ${netInWords(open)}.`);
  if (account.length > open.length) paragraphs.push(`Open on your whole account, net: ${netInWords(account)}.`);
  const first = titleOfDocument(documents[0]!);
  const subject = documents.length === 1 ? first : `${first} and ${plural(documents.length - 1, 'more document')}`;
  return { subject, text: textOf(payer, settings, paragraphs, open) };
}

export function coverLetter({ kind, payer, settings, asOf, items }: Letter): Covering {
  const chased = items
    .filter(isDebit)
    .map((item) => `${titleOfItem(item)}: ${whoPays(item.balance, item.currency)} since ${item.due}.`);
  const paragraphs =
    kind === 'statement'
      ? [`Please find attached your statement of account as of ${asOf}.`, `Open, net: ${netInWords(items)}.`]
      : [
          'We have not received payment of these invoices. The reminder is attached.',
          chased.join('\n'),
          `Overdue, less anything that we owe you: ${netInWords(items)}.`,
        ];
  return { subject: `${LETTER_TITLES[kind]}, ${asOf}`, text: textOf(payer.name, settings, paragraphs, items) };
}
