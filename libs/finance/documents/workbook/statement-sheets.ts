import { nameOf } from '#book/adjustments';
import { Currency, Ratio } from '#core';
import { figuresOf, type LossBasis } from '#rules/rating';
import type { Sheet } from '#platform/tables';
import { type Statement, titleOfDocument } from '../statement.js';
import type { Formula } from './formula.js';
import { LossSheets } from './loss-sheets.js';
import { deductibleFormulas, retroFormulas, type Workings } from './policy-formulas.js';
import { Figures } from './sheets.js';
import { treatyFormulas } from './treaty-formulas.js';

function totalOf(workings: Workings): Formula {
  const { terms } = workings.subject.contract;
  if (terms.kind === 'retro') return retroFormulas(terms, workings);
  return terms.kind === 'treaty' ? treatyFormulas(terms, workings) : deductibleFormulas(terms, workings);
}

function payersPart(
  { adjustment: { parts, currency: code }, part }: Statement,
  total: Formula,
  { terms, lines }: Workings,
): Formula {
  if (parts.length === 1) return total;
  const currency = Currency.of(code);
  const signed = Ratio.sum(parts.flatMap(({ share }) => (share ? [Ratio.of(share)] : [])));
  const [own, all] = signed.sign > 0 ? [part.share ?? '0', signed.toString()] : [part === parts[0] ? '1' : '0', '1'];
  const exact = total
    .times(terms.given('Your share', own, 'factor'))
    .over(terms.given('All shares', all, 'factor'))
    .rounded(currency.format(1n));
  const odd = currency.parse(part.total) - exact.value.scaled(currency.digits);
  const note = 'So that the parts of all participants add up';
  return lines.exact(
    'Your part',
    exact.plus(odd === 0n ? undefined : lines.given('Odd unit', currency.format(odd), undefined, note)),
  );
}

/** The document as a workbook, with live formulas from the claims to the amount. */
export function statementSheets(statement: Statement): Sheet[] {
  const { invoice, adjustment, subject, settings, part } = statement;
  const plan = subject.contract.terms;
  const currency = Currency.of(invoice.currency);
  const unit = plan.rounding ?? currency.format(1n);
  const [lines, terms] = [new Figures('Statement', currency, unit), new Figures('Terms', currency, unit)];
  const facts = {
    From: settings.issuerName,
    To: invoice.payer,
    Contract: invoice.contract,
    Adjustment: nameOf(adjustment),
    Valued: invoice.valuation,
    Issued: invoice.issued,
    Due: invoice.due,
    Currency: currency.code,
  };
  lines.rows.push(
    [{ heading: titleOfDocument(invoice) }],
    ...Object.entries(facts).filter(([, fact]) => fact),
    [],
    [{ heading: 'Worksheet' }],
  );
  terms.rows.push([{ heading: `Terms of ${invoice.contract}` }]);

  const bases = new Set<LossBasis>([
    adjustment.basis,
    ...(plan.kind === 'treaty' && plan.settleLosses ? ['paid' as const] : []),
  ]);
  const workings = {
    subject,
    stored: figuresOf(adjustment.worksheet),
    terms,
    lines,
    losses: new LossSheets(subject, [...bases]),
  };
  const total = payersPart(statement, totalOf(workings), workings);
  const billed = lines.given('Billed before', part.billed, undefined, 'The deposit and the earlier adjustments');
  const amount = lines.exact('Amount due', total.minus(billed).rounded(currency.format(1n)), 'bold');
  lines.rows.push([], ['A negative amount is in your favour. Change a claim or a term, and the amount follows.']);
  // A workbook that disagreed with its own invoice would start a dispute.
  if (amount.value.compare(Ratio.of(invoice.amount)) !== 0) {
    throw new Error(
      `The formulas give ${amount.value.toString()}, but document ${invoice.number} is for ${invoice.amount}. Run retro verify --recompute.`,
    );
  }
  return [lines.sheet, terms.sheet, workings.losses.occurrences.sheet, workings.losses.claims.sheet];
}
