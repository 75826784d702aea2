import type { Content } from 'pdfmake/interfaces.js';
import { Currency, grouped, type Money, plural, sum } from '#core';
import { amounts, type Column, section, words } from '#platform/pdf';
import { alaeOf, type Claim, exclusionOf } from '#rules/rating';
import type { ExplainedStatement } from '../statement.js';
import { capped, MAX_LISTED } from './workings.js';

/** In points: the room on the narrower paper, and what a table puts between two columns. */
const PAGE_WIDTH = 499;
const GAP = 12;
/** The width of a digit, as a part of the size of the type. */
const LETTER = 0.58;
const MAX_LETTERS = 16;
const USUAL_SIZE = 9;

type Pair = readonly [before: Claim | undefined, now: Claim];

interface Listed {
  heading: string;
  isAmount: boolean;
  cells: (string | undefined)[];
}

/** A list with many columns is set in smaller type. */
function fitted(listed: readonly Listed[]): { columns: Column[]; fontSize: number } {
  const letters = listed.map(({ heading, isAmount, cells }) => {
    const texts = [
      ...heading.split(' '),
      ...cells.map((cell = '') => (isAmount ? grouped(cell) : cell.slice(0, MAX_LETTERS))),
    ];
    return Math.max(...texts.map(({ length }) => length));
  });
  const room = PAGE_WIDTH - GAP * (listed.length - 1);
  const perLetter = room / letters.reduce((all, count) => all + count);
  return {
    columns: listed.map(({ heading, isAmount }, i) =>
      isAmount ? amounts(heading, letters[i]! * perLetter) : words(heading, i === 0 ? '*' : letters[i]! * perLetter),
    ),
    fontSize: Math.min(USUAL_SIZE, perLetter / LETTER),
  };
}

/** Every claim that counts, with its value at the adjustment before, and the totals of them all. */
export function claimList({ adjustment, subject, why }: ExplainedStatement): Content[] {
  const { basis } = adjustment;
  const currency = Currency.of(adjustment.currency);
  const whyNot = exclusionOf(subject.contract);
  const whyNotThen = exclusionOf((why.before ?? subject).contract);
  const pairs = why.pairs.map(([before, now]) => [
    before && whyNotThen(before) === undefined ? before : undefined,
    now && whyNot(now) === undefined ? now : undefined,
  ]);
  const counted = pairs.filter((pair) => pair[1]) as unknown as Pair[];
  if (counted.length === 0) return [];
  const shown = counted.slice(0, MAX_LISTED);
  const gone = sum(pairs.map(([before, now]) => (now ? 0n : (before?.[basis] ?? 0n))));

  const text = (heading: string, of: (claim: Claim) => string | undefined): Listed => ({
    heading,
    isAmount: false,
    cells: shown.map(([, claim]) => of(claim)),
  });
  const money = (heading: string, of: (pair: Pair) => Money | undefined, ofThoseGone = 0n): Listed => {
    const values = counted.map(of);
    const format = (value: Money | undefined): string | undefined =>
      value === undefined ? undefined : currency.format(value);
    const total =
      values.some((value) => value !== undefined) || ofThoseGone !== 0n
        ? sum(values.map((value) => value ?? 0n)) + ofThoseGone
        : undefined;
    const below = gone === 0n ? [total] : [ofThoseGone || undefined, total];
    return { heading, isAmount: true, cells: [...values.slice(0, MAX_LISTED), ...below].map(format) };
  };
  const alae = ({ alaePaid, alaeIncurred }: Claim): Money | undefined => {
    if (alaeOf(subject.contract.terms) === 'excluded') return undefined;
    return (basis === 'paid' ? alaePaid : (alaeIncurred ?? alaePaid)) || undefined;
  };

  const numbers = text('Claim', ({ claim }) => claim);
  numbers.cells.push(...(gone === 0n ? [] : ['No longer counted']), 'Total');
  const listed = [
    numbers,
    text('Occurrence', ({ claim, occurrence }) => (occurrence === claim ? undefined : occurrence)),
    text('Loss date', ({ lossDate }) => lossDate),
    text('Reported', ({ reportDate }) => reportDate),
    text('Status', ({ status }) => status),
    text(
      'Converted from',
      ({ original }) =>
        original && `${original.currency} ${grouped(Currency.of(original.currency).format(original[basis] ?? 0n))}`,
    ),
    money('Paid', ([, { paid }]) => paid),
    money('Reserve', ([, { paid, incurred }]) =>
      paid === undefined || incurred === undefined ? undefined : incurred - paid,
    ),
    money('Incurred', ([, { incurred }]) => incurred),
    money(`Prior ${basis}`, ([before]) => before?.[basis], gone),
    money('ALAE', ([, claim]) => alae(claim)),
    money('Recovered', ([, { recovered }]) => recovered || undefined),
  ].filter(({ cells }) => cells.some(Boolean));

  const { columns, fontSize } = fitted(listed);
  const rows = numbers.cells.map((_, row) => listed.map(({ cells }) => cells[row]));
  const title = `${plural(counted.length, 'claim')}, valued ${adjustment.valuation}`;
  return capped(
    section(title, columns, rows, (row) => row === rows.length - 1, fontSize),
    counted.length,
  );
}
