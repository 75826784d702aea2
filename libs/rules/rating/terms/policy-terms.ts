import { line } from '#core';
import { MAX_ADJUSTMENTS } from './common-terms.js';
import { count, factor, listOf, record, Term, text } from './term.js';
import { looseNumber } from './values.js';

// The terms that several kinds of policy share.

export const lossConversionFactor = factor(0.5, 10, {
  label: 'Loss conversion factor',
  help: 'Loads the losses for the cost of handling claims.',
  headings: ['LCF'],
}).orElse('1');

export const taxMultiplier = factor(1, 3, { label: 'Tax multiplier', help: 'Loads the bill for premium tax.' });

export const incurredFromAdjustment = count(1, MAX_ADJUSTMENTS, {
  label: 'Incurred from adjustment',
  help: 'The adjustment at which a paid plan turns to incurred losses.',
  unpriced: true,
}).optional();

const MAX_MEMBERS = 5000;

const key = new Term({ label: 'Key', help: 'What its part is in proportion to.' }, { is: 'number' }, () =>
  looseNumber.refine(
    (value) => /^[\d.]*[1-9]/.test(value),
    'It is not above 0. Give a key above 0, or leave the member out.',
  ),
);

const member = record(
  { name: text(line(300), { label: 'Name', help: 'Who is billed for this part.' }), key },
  {
    label: 'Members',
    help: "A group's members, each with its key, such as its standard premium. They share each total by it, and each gets its own documents.",
    example: 'Alder Mills: 300000; Birch Works: 150000',
    unpriced: true,
  },
);

export const members = listOf(member, MAX_MEMBERS)
  .with((list) => list.min(1, 'The list is empty. Give a member, or leave the term out.'))
  .optional();
