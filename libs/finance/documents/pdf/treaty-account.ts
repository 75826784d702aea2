import type { Content } from 'pdfmake/interfaces.js';
import { Currency, grouped, type Money, percentOf, Ratio, sum } from '#core';
import { amounts, remark, section, words } from '#platform/pdf';
import {
  COMMISSION_LINES,
  type Evaluated,
  kindFiguresOf,
  LOSS_LINES,
  payerAccount,
  type PayerLine,
} from '#rules/rating';
import type { ExplainedStatement } from '../statement.js';
import { headingOf, onItsSide, SIDES } from './letterhead.js';

const ITEMS: Record<string, string> = {
  premium: 'Premium',
  reinstatementPremium: 'Reinstatement premium',
  commission: 'Commission',
  profitCommission: 'Profit commission',
  brokerage: 'Brokerage',
  paidLoss: 'Losses settled',
  ownLines: "The treaty's own clauses",
  billedElsewhere: 'Billed before the takeover',
  commutation: 'Commutation',
};

/** The recipient's own share of each item, and who pays what has moved. */
export function treatyAccount({ adjustment, last, part, invoice, subject }: ExplainedStatement): Content[] {
  const { terms } = subject.contract;
  if (terms.kind !== 'treaty') return [];
  const currency = Currency.of(invoice.currency);
  const lines = payerAccount(terms, adjustment, last, part.payer);
  const items = lines.filter(({ name, toDate, before }) => name in ITEMS && (toDate !== 0n || before !== 0n));
  const dueToUs = ({ name, now }: PayerLine): Money => {
    const isPaidByReinsurer = COMMISSION_LINES.includes(name) || LOSS_LINES.includes(name);
    return isPaidByReinsurer === (terms.side === 'ceded') ? now : -now;
  };

  const rows = items.map((line) => [
    ITEMS[line.name]!,
    currency.format(line.toDate),
    currency.format(line.before),
    ...(line.now === 0n ? ['', ''] : onItsSide(dueToUs(line), currency)),
  ]);
  const amount = currency.parse(invoice.amount);
  const odd = amount - sum(items.map(dueToUs));
  if (odd !== 0n) rows.push(['Rounding', '', '', ...onItsSide(odd, currency)]);
  rows.push([headingOf(invoice.amount), '', '', ...onItsSide(amount, currency)]);

  const isShared = adjustment.parts.length > 1;
  const ceded = lines.find(({ name }) => name === 'cededLoss')!;
  const losses = `The ceded loss${isShared ? ' at your share' : ''} is ${grouped(currency.format(ceded.toDate))}, and was ${grouped(currency.format(ceded.before))}.`;
  const figures = kindFiguresOf(adjustment.worksheet);
  const premium = Ratio.of(figures.premiumEarned ?? figures.premium ?? '0');
  const hasRatio = figures.cededLoss !== undefined && premium.sign > 0;
  return [
    ...section(
      isShared ? 'Your share of the technical account' : 'Technical account',
      [words('Item'), amounts('To date', 80), amounts('Billed before', 80), ...SIDES],
      rows,
      (row) => row === rows.length - 1,
    ),
    ...(hasRatio
      ? [remark(`${losses} The treaty's loss ratio is ${percentOf(Ratio.of(figures.cededLoss!).over(premium))}.`)]
      : []),
  ];
}

/** The agreed points, with this account in its place among them. */
export function slidingScale({ subject }: ExplainedStatement, { kind, evaluation }: Evaluated): Content[] {
  const { terms } = subject.contract;
  const onScale = kind.treaty?.onScale;
  if (!onScale || terms.kind !== 'treaty') return [];
  const points = terms.slidingScale!.map(([lossRatio, rate]) => ({
    name: 'Agreed',
    lossRatio: Ratio.of(lossRatio),
    rate: Ratio.of(rate),
  }));
  const here = {
    name: 'This account',
    lossRatio: evaluation.number(onScale.lossRatio),
    rate: evaluation.number(onScale.rate),
  };
  const all = [...points, here].sort((a, b) => a.lossRatio.compare(b.lossRatio));
  const carried =
    terms.carryForwardFrom === undefined
      ? ''
      : ` The loss ratio includes any loss carried in from ${terms.carryForwardFrom}.`;
  return [
    ...section(
      'Sliding scale',
      [words('Point'), amounts('Loss ratio'), amounts('Commission')],
      all.map(({ name, lossRatio, rate }) => [name, percentOf(lossRatio), percentOf(rate)]),
      (row) => all[row] === here,
    ),
    remark(`The commission runs straight from one point to the next, and is flat beyond the ends.${carried}`),
  ];
}
