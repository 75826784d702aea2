import { type Findings, quote } from '#core';
import type { Table } from '#platform/tables';
import type { Columns } from '../columns/find-columns.js';
import { mentionsAmount, wordsOf } from '../columns/headings.js';
import type { Layout } from '../columns/layout.js';

/** An unknown column that would change the bill, should it turn out to hold amounts. */
export interface Suspect {
  index: number;
  holds: 'recovered' | 'alaePaid';
}

const NOT_AN_AMOUNT = /date|group|band|type|code|flag|status|count|\b(?:by|dt|id|no|number|mod)\b/;
const RECOVERY = /recov|subro|salvage|collect|reimburs/;
const EXPENSE = /expense|\b(?:alae|lae|dcc|legal|defen[cs]e|attorney|fees?)\b/;
const LOSS_DATE =
  /^(?=.*\b(?:date|dt)\b)(?!.*(?:report|notif|clos|paid|pay|enter|receiv|run))(?=.*(?:loss|injur|accident|occur|incident|illness))/;
const GROUPING = /\b(?:master|parent|lead) (?:claim|file)\b/;

/** Leaving a column out is a guess too, so one that looks as if it counts must be mapped or ignored by name. */
export function checkIgnored(
  file: string,
  table: Table,
  columns: Columns,
  layout: Layout,
  findings: Findings,
): Suspect[] {
  const used = new Set([
    ...columns.amounts.map(({ index }) => index),
    ...columns.mapped,
    ...Object.values(columns.text),
  ]);
  const hasTotal = (test: (role: NonNullable<Layout['roles'][number]>) => boolean): boolean =>
    layout.roles.some((role) => role && !role.part && test(role));
  const suspects: Suspect[] = [];
  table.headings.forEach((heading, index) => {
    if (used.has(index)) return;
    const words = wordsOf(heading).join(' ');
    const ask = (doubt: string, column: string): void =>
      findings.fault({ file, row: table.headerRow, column: heading, message: `${doubt} ${cureFor(heading, column)}` });
    if (columns.text.lossDate === undefined && LOSS_DATE.test(words))
      return ask('It may be the loss date.', 'lossDate');
    if (columns.text.occurrence === undefined && GROUPING.test(words))
      return ask('It may join claims into one occurrence.', 'occurrence');
    if (NOT_AN_AMOUNT.test(words)) return;

    if (RECOVERY.test(words) && !hasTotal(({ measure }) => measure === 'recovered'))
      suspects.push({ index, holds: 'recovered' });
    else if (EXPENSE.test(words) && !hasTotal(({ measure, scope }) => measure === 'incurred' && scope === 'alae'))
      suspects.push({ index, holds: 'alaePaid' });
    else if (!mentionsAmount(heading)) return;
    else if (layout.restsOnParts) ask('It may be a part of the losses, and no total shows whether.', 'paid');
    else
      findings.warn('amount-ignored', 'A column that looks like an amount was ignored. Use --map if it counts.', {
        file,
        message: quote(heading),
      });
  });
  return suspects;
}

export function cureFor(heading: string, column: string): string {
  return `Say what it is with --map "${heading}=${column}" or the like, or --map "${heading}=ignore".`;
}
