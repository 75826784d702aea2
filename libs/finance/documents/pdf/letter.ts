import type { Content } from 'pdfmake/interfaces.js';
import { Currency, groupBy, titleOf } from '#core';
import { age, isDebit, type OpenItem, type StatementLine } from '#finance/cash';
import { amounts, type Paper, remark, section, words } from '#platform/pdf';
import { type Letter, netOf } from '../letters.js';
import {
  balanceOnItsSide,
  headingOf,
  headline,
  letterhead,
  onItsSide,
  SIDES,
  sizeFor,
  titleOfItem,
} from './letterhead.js';

export const LETTER_TITLES = { statement: 'Statement of account', reminder: 'Reminder' };

function itemsIn(title: string, items: readonly OpenItem[]): Content[] {
  const [{ currency, amount }] = netOf(items) as [{ currency: string; amount: string }];
  const subtotal = (some: OpenItem[]): string => netOf(some)[0]?.amount.replace('-', '') ?? '';
  const rows = items.map((item) => [
    titleOfItem(item) + (item.dispute ? ', disputed' : ''),
    item.contract ?? '',
    item.due ?? '',
    isDebit(item) && item.daysOverdue ? String(item.daysOverdue) : '',
    ...balanceOnItsSide(item),
  ]);
  const debits = items.filter(isDebit);
  const credits = items.filter((item) => !isDebit(item));
  if (debits.length > 0 && credits.length > 0) rows.push(['In all', '', '', '', subtotal(debits), subtotal(credits)]);
  rows.push([headingOf(amount), '', '', '', ...balanceOnItsSide({ currency, balance: amount })]);
  const columns = [words('Document', 100), words('Contract'), words('Due', 52), amounts('Days late', 42), ...SIDES];
  return section(`${title}, in ${currency}`, columns, rows, (row) => row >= items.length);
}

function ageing(items: readonly OpenItem[]): Content[] {
  const rows = [...groupBy(items.filter(isDebit), ({ currency }) => currency).values()]
    .map(age)
    .map((each) => [each.currency, each.notDue, each.days1To30, each.days31To60, each.days61To90, each.over90]);
  const spans = ['Not yet due', '1 to 30 days', '31 to 60 days', '61 to 90 days', 'Over 90 days'];
  return section('Unpaid invoices, by how late they are', [words(''), ...spans.map((span) => amounts(span))], rows);
}

function movementsIn(code: string, lines: readonly StatementLine[]): Content[] {
  const currency = Currency.of(code);
  const rows = lines.map(({ date, type, number, oldNumber, prefix = '', reference, amount, balance }) => {
    const isDocument = type === 'invoice' || type === 'credit-note';
    const what =
      titleOf(type === 'write-off' ? type : type.replace('-', ' ')) +
      (isDocument ? ` ${oldNumber ?? prefix + number}` : '');
    return [date, what, reference ?? '', ...onItsSide(currency.parse(amount), currency), balance];
  });
  const columns = [
    words('Date', 52),
    words('Entry', 78),
    words('Reference'),
    amounts('Charged', 72),
    amounts('Credited', 72),
    amounts('Balance', 76),
  ];
  return section(`Movements, in ${code}`, columns, rows);
}

function statementBody({ items, movements, settings }: Letter): Content[] {
  const sums = netOf(items);
  const boxes = [...groupBy(sums, ({ amount }) => headingOf(amount))].map(([heading, some]) =>
    headline(
      heading,
      [
        'The net of all that is open, whether or not its day has come.',
        heading === headingOf('1') ? settings.paymentInstructions : undefined,
      ],
      some,
    ),
  );
  return [
    ...(sums.length > 0 ? boxes : [headline(headingOf('0'), ['Your account is settled.'], [])]),
    ...[...groupBy(items, ({ currency }) => currency).values()].flatMap((some) => itemsIn('Open items', some)),
    ...ageing(items),
    ...[...groupBy(movements, ({ currency }) => currency)].flatMap(([code, lines]) => movementsIn(code, lines)),
    ...(movements.length > 0 ? [remark('A balance below zero is in your favour.')] : []),
  ];
}

function reminderBody({ items, settings }: Letter): Content[] {
  const hasCredits = !items.every(isDebit);
  const request = `We have not received payment of the invoices below.${hasCredits ? ' What we owe you is taken off.' : ''} Please pay now, and quote the numbers.`;
  return [
    headline('Amount overdue', [request, settings.paymentInstructions], netOf(items)),
    ...[...groupBy(items, ({ currency }) => currency).values()].flatMap((some) => itemsIn('Overdue', some)),
    remark(
      'Invoices that are disputed or not yet due are left out. If your payment is on its way, please disregard this.',
    ),
  ];
}

/** A statement of account or a reminder. */
export function letterPaper(letter: Letter): Omit<Paper, 'fonts'> {
  const { kind, payer, settings, asOf, from, items, movements } = letter;
  const title = LETTER_TITLES[kind];
  const subtitle = from === undefined ? `As of ${asOf}` : `From ${from} to ${asOf}`;
  return {
    title,
    author: settings.issuerName,
    instant: `${asOf}T00:00:00Z`,
    size: sizeFor((items[0] ?? movements[0])?.currency),
    footer: `${title}, ${asOf}`,
    content: [
      ...letterhead(title, subtitle, payer, settings),
      ...(kind === 'statement' ? statementBody(letter) : reminderBody(letter)),
    ],
  };
}
