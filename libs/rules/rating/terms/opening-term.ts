import { z } from 'zod';
import { count, givenAmount, group, Term } from './term.js';
import { amount, identifier, looseNumber } from './values.js';

export const MAX_ADJUSTMENTS = 1200;
const MAX_FIGURES = 200;

const figures = z
  .record(identifier, looseNumber, 'Give lines with their figures, such as {"fund": 125000}.')
  .refine((lines) => Object.keys(lines).length <= MAX_FIGURES, `It names more than ${MAX_FIGURES} lines. Name fewer.`);

export const OPENING = group(
  {
    adjustment: count(1, MAX_ADJUSTMENTS, {
      label: 'Opening adjustment',
      help: 'The number of the last adjustment that was made elsewhere.',
    }),
    billed: new Term(
      {
        label: 'Opening billed',
        help: 'All that was billed through it, with the deposit. Negative if we have paid more than we were paid.',
      },
      { is: 'amount' },
      (digits) => amount(digits, 'signed'),
      givenAmount,
    ),
    figures: new Term(
      {
        label: 'Opening figures',
        columns: ['Line', 'Amount'],
        help: 'The lines that PREVIOUS reads, as they stood then.',
        default: 'Worked out from the earlier loss runs and facts',
        example: 'fund: 125000',
      },
      { is: 'entries', of: { is: 'number' } },
      () => figures,
    ).optional(),
  },
  { label: 'Opening', help: 'Where a contract that is taken over stands.' },
).optional();
