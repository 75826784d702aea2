import type { Content } from 'pdfmake/interfaces.js';
import { nameOf } from '#book/adjustments';
import { Currency, grouped, percentOf, Ratio, titleOf } from '#core';
import { amounts, GREY, remark, section, words, wrapped } from '#platform/pdf';
import {
  type Evaluated,
  instalmentDays,
  type Line,
  type Part,
  totalLineOf,
  weightOf,
  worksheetInPercent,
} from '#rules/rating';
import { type Statement, titleOfDocument } from '../statement.js';
import { headingOf } from './letterhead.js';

export const MAX_LISTED = 2000;
const MAX_FORMULA = 2200;

const CUT_TITLES: Record<string, string> = {
  treaty: 'Occurrences in the layer',
  retro: 'Occurrences that hit the limit',
  'large-deductible': 'Occurrences above the deductible',
};

/** A row that is taller than a page would not print. The workbook has the whole formula. */
function shortened(formula: string): string {
  return formula.length > MAX_FORMULA ? `${formula.slice(0, MAX_FORMULA)}...` : formula;
}

export function capped(sections: Content[], count: number): Content[] {
  const note = `These are the first ${grouped(String(MAX_LISTED))} of ${grouped(String(count))}. The workbook of this document has all.`;
  return count > MAX_LISTED ? [...sections, remark(note)] : sections;
}

function shareInWords({ share, key }: Part, parts: readonly Part[]): string {
  if (share === undefined) return 'no share any longer';
  if (key === undefined) return `a share of ${percentOf(share)}`;
  const all = Ratio.sum(parts.flatMap((each) => weightOf(each) ?? []));
  return `your key of ${grouped(key)} in ${grouped(all.toString())} for all members`;
}

/** The stored lines, in percentages where today's rules still give the same amounts. */
function linesOf({ adjustment: { worksheet } }: Statement, evaluated: Evaluated): Line[] {
  const again = worksheetInPercent(evaluated);
  return again.length === worksheet.length && again.every(({ amount }, i) => amount === worksheet[i]!.amount)
    ? again
    : worksheet;
}

function figureOf({ amount, as }: Line): string {
  return as === 'factor' && /^0\./.test(amount) ? percentOf(amount) : amount;
}

export function calculation(statement: Statement, evaluated: Evaluated): Content[] {
  const { adjustment, part, invoice, subject } = statement;
  const lines = linesOf(statement, evaluated).filter(({ formula }) => formula !== 'none');
  const rows = lines.map((line) => [line.label ?? titleOf(line.name), shortened(line.formula), figureOf(line)]);
  const { rounding } = subject.contract.terms;
  const totalRow = lines.indexOf(totalLineOf(lines)!);
  if (adjustment.parts.length > 1) rows.push(['Your part', shareInWords(part, adjustment.parts), part.total]);
  rows.push([
    'Billed before',
    subject.instalments ? 'the earlier instalments' : 'the deposit and the earlier adjustments',
    part.billed,
  ]);
  const billed = part.billed.startsWith('-') ? `(${grouped(part.billed)})` : grouped(part.billed);
  const verdict = invoice.type === 'invoice' ? 'above zero, so you pay us' : 'below zero, so we pay you';
  rows.push([headingOf(part.amount), `${grouped(part.total)} − ${billed} is ${verdict}`, part.amount.replace('-', '')]);

  const columns = [words('Line', 120), words('How it is calculated'), amounts(invoice.currency, 92)];
  const remarks = [];
  if ([part.total, part.billed].some((amount) => amount.startsWith('-')))
    remarks.push('A total below zero is in your favour.');
  if (rows.some((cells) => cells.some((cell) => cell.includes('≈'))))
    remarks.push('A rate marked ≈ is rounded here, and exact in the calculation.');
  return [
    ...section(
      rounding ? `Worksheet, each line rounded to ${rounding}` : 'Worksheet',
      columns,
      rows,
      (row) => row === totalRow || row === rows.length - 1,
    ),
    ...(remarks.length > 0 ? [remark(remarks.join(' '))] : []),
  ];
}

export function history({ adjustment, earlier, part, invoice, subject }: Statement): Content[] {
  const currency = Currency.of(invoice.currency);
  const deposit = earlier.reduce(
    (left, each) => left - currency.parse(each.part?.amount ?? '0'),
    currency.parse(part.billed),
  );
  const rows = earlier.map((each) => [
    each.adjustment.instalment ? `Instalment ${each.adjustment.instalment}` : nameOf(each.adjustment),
    each.adjustment.valuation,
    each.document ? titleOfDocument(each.document) : 'none',
    each.part?.total,
    each.part?.amount,
  ]);
  const columns = [
    words('Adjustment', 120),
    words('Valued', 60),
    words('Document'),
    amounts(adjustment.parts.length > 1 ? 'Your total' : 'Total', 92),
    amounts('Amount', 92),
  ];
  const what = adjustment.opening ? `Up to ${adjustment.opening}, with the deposit` : 'Deposit';
  const isBilledHere = deposit === 0n && instalmentDays(subject.contract.terms).length > 0;
  if (!isBilledHere) rows.unshift([what, '', 'billed separately', '', currency.format(deposit)]);
  if (rows.length === 0) return [];
  const all = [...rows, ['Billed before', '', '', '', part.billed]];
  return section(isBilledHere ? 'Earlier bills' : 'Earlier adjustments', columns, all, (row) => row === all.length - 1);
}

export function losses({ adjustment: { limited, excluded, kind } }: Statement): Content[] {
  const cut = limited
    .slice(0, MAX_LISTED)
    .map((each) => [
      each.occurrence,
      each.claims.slice(0, 40).join(', ') + (each.claims.length > 40 ? ', ...' : ''),
      each.loss,
      each.counted,
    ]);
  const title = CUT_TITLES[kind] ?? '';
  return [
    ...capped(
      section(title, [words('Occurrence', 120), words('Claims'), amounts('Loss', 92), amounts('Counted', 92)], cut),
      limited.length,
    ),
    ...capped(
      section(
        'Claims left out',
        [words('Claim', 120), words('Reason')],
        excluded.slice(0, MAX_LISTED).map(({ claim, reason }) => [claim, reason]),
      ),
      excluded.length,
    ),
  ];
}

export function provenance({ adjustment, sources, hash }: Statement): Content {
  const lines = [
    ...adjustment.warnings,
    ...sources.map(({ name, sha256 }) => `Loss run: ${name.replace(/\p{Cc}/gu, ' ')}, SHA-256 ${sha256}`),
    `Ledger record: ${hash}. Rating rules, version ${adjustment.rules}.`,
  ];
  return { stack: lines.map((line) => wrapped(line, 100)), fontSize: 7, color: GREY, margin: [0, 14, 0, 0] };
}
