import { nameOf } from '#book/adjustments';
import { Ratio, titleOf } from '#core';
import type { Sheet } from '#platform/tables';
import { constant, type Expression, formulaOf } from '#rules/expressions';
import { evaluate, type Evaluated, NONE, weightOf } from '#rules/rating';
import { noteOnOriginal, type Statement, titleOfDocument } from '../statement.js';
import { formulaCell, givenCell } from './cells.js';
import { Workbook } from './workbook.js';

function payersPart({ adjustment: { parts }, part }: Statement, { total, sheet, evaluation }: Evaluated): Expression {
  if (parts.length === 1) return total;
  const signed = Ratio.sum(parts.flatMap((each) => weightOf(each) ?? []));
  // Once the last participant has left, the counterparty has it all.
  const unsigned = part === parts[0] ? Ratio.ONE : Ratio.ZERO;
  const measure = parts[0]!.key === undefined ? 'share' : 'key';
  const own = constant(signed.sign > 0 ? (weightOf(part) ?? Ratio.ZERO) : unsigned, 'factor', `Your ${measure}`);
  const all = constant(signed.sign > 0 ? signed : Ratio.ONE, 'factor', `All ${measure}s`);
  const exact = total.times(own).over(all).roundedTo(sheet.minorUnit);
  const odd = Ratio.of(part.total).minus(evaluation.number(exact));
  const oddUnit = constant(odd, 'money', 'Odd unit', 'So that all the parts add up');
  // More than one unit is no rounding, and must show as a disagreement.
  const isRounding = odd.compare(sheet.minorUnit) === 0 || odd.negated().compare(sheet.minorUnit) === 0;
  return exact.plus(isRounding ? oddUnit : undefined).labelled('Your part');
}

function writeHeading(document: Statement, { statement, terms }: Workbook): void {
  const { invoice, adjustment, settings } = document;
  const facts = {
    From: settings.issuerName,
    To: invoice.payer,
    Contract: invoice.contract,
    Adjustment: nameOf(adjustment),
    Valued: invoice.valuation,
    Issued: invoice.issued,
    Due: invoice.due,
    Currency: invoice.currency,
    Note: noteOnOriginal(document),
  };
  statement.rows.push(
    [{ heading: titleOfDocument(invoice) }],
    ...Object.entries(facts).filter(([, fact]) => fact),
    [],
    [{ heading: 'Worksheet' }],
  );
  terms.rows.push([{ heading: `Terms of ${invoice.contract}` }]);
}

/** The document as a workbook, with live formulas from the claims to the amount. */
export function statementSheets(document: Statement): Sheet[] {
  const { invoice, subject, part } = document;
  const evaluated = evaluate(subject);
  const { sheet, evaluation } = evaluated;
  const { currency } = sheet;
  const book = new Workbook(subject, evaluated);
  writeHeading(document, book);
  for (const { name, line, label, own } of sheet.entries) {
    // The line of an absent clause gets a row only if a formula reads it.
    if (line.operands[0] !== NONE) book.addLine(line, label ?? titleOf(name), own?.formula);
  }

  const owed = payersPart(document, evaluated);
  const owedCell = formulaOf(owed, book).text;
  const billed = Ratio.of(part.billed);
  const note = 'The deposit and the earlier adjustments';
  const billedCell = book.statement.add('Billed before', givenCell(billed, 'money', currency), note);
  const difference = evaluation.number(owed).minus(billed);
  const amount = invoice.cancels ? difference.negated() : difference;
  const formula = `${invoice.cancels ? '-' : ''}ROUND(${owedCell}-${billedCell},${currency.digits})`;
  book.statement.add({ heading: 'Amount due' }, formulaCell(formula, amount, 'money', currency, true));
  book.statement.rows.push(
    [],
    ['A negative amount is in your favour. Change a claim or a term, and the amount follows.'],
  );
  // A workbook that disagreed with its own invoice would start a dispute.
  if (amount.compare(Ratio.of(invoice.amount)) !== 0) {
    throw new Error(
      `The formulas give ${amount.toString()}, but document ${invoice.number} is for ${invoice.amount}. Run retro verify --recompute.`,
    );
  }
  return book.sheets();
}
