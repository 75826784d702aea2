import type { Content } from 'pdfmake/interfaces.js';
import { nameOf } from '#book/adjustments';
import { Currency, grouped, plural, Ratio, titleOf } from '#core';
import { alaeOf, exclusionOf, instalmentDays, type Part, totalLineOf, weightOf } from '#rules/rating';
import { type Statement, titleOfDocument } from '../statement.js';
import { amounts, GREY, section, words, wrapped } from './parts.js';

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
  return count > MAX_LISTED ? [...sections, { text: note, color: GREY, margin: [0, 4, 0, 0] }] : sections;
}

function shareInWords({ share, key }: Part, parts: readonly Part[]): string {
  if (share === undefined) return 'no share any longer';
  if (key === undefined) return `a share of ${Ratio.of(share).times(100n).toString()}%`;
  const all = Ratio.sum(parts.flatMap((each) => weightOf(each) ?? []));
  return `your key of ${grouped(key)} in ${grouped(all.toString())} for all members`;
}

export function calculation({ adjustment, part, invoice, subject }: Statement): Content[] {
  const lines = adjustment.worksheet.filter(({ formula }) => formula !== 'none');
  const rows = lines.map(({ name, label, formula, amount }) => [label ?? titleOf(name), shortened(formula), amount]);
  const { rounding } = subject.contract.terms;
  const totalRow = lines.indexOf(totalLineOf(lines)!);
  const shared = adjustment.parts.length > 1;
  if (shared) rows.push(['Your part', shareInWords(part, adjustment.parts), part.total]);
  rows.push([
    'Billed before',
    subject.instalments ? 'the earlier instalments' : 'the deposit and the earlier adjustments',
    part.billed,
  ]);
  rows.push(['Amount', invoice.type === 'invoice' ? 'due from you' : 'in your favour', part.amount]);
  const columns = [words('Line', 120), words('How it is calculated'), amounts(invoice.currency, 92)];
  const account = (adjustment.account ?? []).map(({ name, toDate, before, now }) => [
    titleOf(name) + (name === 'cededLoss' ? ' (for information)' : ''),
    toDate,
    before,
    now,
  ]);
  return [
    ...section(
      rounding ? `Worksheet, each line rounded to ${rounding}` : 'Worksheet',
      columns,
      rows,
      (row) => row === totalRow || row === rows.length - 1,
    ),
    ...section(
      `Technical account${shared ? ', for all participants' : ''}`,
      [words('Item'), amounts('To date', 92), amounts('Before', 92), amounts('Now', 92)],
      account,
    ),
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

export function losses({ adjustment, subject }: Statement): Content[] {
  const { limited, excluded, basis, kind } = adjustment;
  const currency = Currency.of(adjustment.currency);
  const whyNot = exclusionOf(subject.contract);
  const counted = subject.claims.filter((claim) => whyNot(claim) === undefined);
  const show = (amount: bigint | undefined): string => (amount ? currency.format(amount) : '');
  const withAlae = alaeOf(subject.contract.terms) !== 'excluded';
  const claims = counted.slice(0, MAX_LISTED).map((claim) => {
    const alae = basis === 'paid' ? claim.alaePaid : (claim.alaeIncurred ?? claim.alaePaid);
    return [
      claim.claim,
      claim.occurrence === claim.claim ? undefined : claim.occurrence,
      claim.lossDate,
      claim.reportDate,
      claim.original &&
        `${claim.original.currency} ${grouped(Currency.of(claim.original.currency).format(claim.original[basis] ?? 0n))}`,
      currency.format(claim[basis] ?? 0n),
      show(withAlae ? alae : undefined),
      show(claim.recovered),
    ];
  });
  const columns = [
    words('Claim'),
    words('Occurrence', 80),
    words('Loss date', 54),
    words('Reported', 54),
    words('Converted from', 84),
    amounts(titleOf(basis), 76),
    amounts('ALAE', 62),
    amounts('Recovered', 62),
  ];
  const used = columns.flatMap((_, i) => (claims.some((cells) => cells[i]) ? [i] : []));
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
    ...capped(
      section(
        `${plural(counted.length, 'claim')}, valued ${adjustment.valuation}`,
        used.map((i) => columns[i]!),
        claims.map((cells) => used.map((i) => cells[i])),
      ),
      counted.length,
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
