import type { Rated } from '#book/intake';
import { grouped, isZero, titleOf } from '#core';
import { indent, table } from '#platform/terminal';

const MAX_LISTED = 15;

function section(title: string, lines: string[], count = 0): string[] {
  const more = count > MAX_LISTED ? [`and ${count - MAX_LISTED} more; --json lists all`] : [];
  return lines.length > 0 ? ['', ...indent([title, ...indent([...lines, ...more])])] : [];
}

export function rowsOfLines(worksheet: Rated['worksheet']): string[][] {
  return worksheet
    .filter(({ formula }) => formula !== 'none')
    .map(({ name, label, amount, formula }) => [label ?? titleOf(name), amount, formula]);
}

export function showWorksheet(rated: Rated & { revision?: number; instalment?: number; status?: string }): string[] {
  const {
    contract,
    number,
    revision = 1,
    valuation,
    currency,
    worksheet,
    account = [],
    parts,
    limited,
    excluded,
  } = rated;
  const lines = rowsOfLines(worksheet);
  lines.push(['Billed before', rated.billed, billedInWords(rated)], ['Amount', rated.amount, verdictOn(rated.amount)]);
  const adjustment = `adjustment ${number}${revision > 1 ? `, revision ${revision}` : ''}, valued ${valuation}`;
  const shared = parts.some(({ share }) => share) ? parts : [];
  return [
    `${contract}, ${rated.instalment === undefined ? adjustment : `the deposit as of ${valuation}`}, in ${currency}${rated.status === 'withdrawn' ? '. It was withdrawn' : ''}`,
    ...indent(table(['', '$', ''], lines)),
    ...section(
      'Technical account',
      table(
        ['', 'To date$', 'Before$', 'Now$'],
        account.map((line) => [titleOf(line.name), line.toDate, line.before, line.now]),
      ),
    ),
    ...section(
      rated.kind === 'treaty' ? 'Participants' : 'Members',
      table(
        ['', 'Share#', 'Total$', 'Billed$', 'Amount$'],
        shared.map((part) => [part.payer, part.share, part.total, part.billed, part.amount]),
      ),
    ),
    ...section(
      rated.kind === 'treaty' ? 'Occurrences in the layer' : 'Occurrences that were limited',
      table(
        ['Occurrence', 'Loss$', 'Counted$'],
        limited.slice(0, MAX_LISTED).map((each) => [each.occurrence, each.loss, each.counted]),
      ),
      limited.length,
    ),
    ...section(
      'Claims left out',
      table(
        ['', ''],
        excluded.slice(0, MAX_LISTED).map((each) => [each.claim, each.reason]),
      ),
      excluded.length,
    ),
    ...section('Warnings', rated.warnings),
  ];
}

function billedInWords({ opening, deposit, billed }: Rated): string {
  if (opening !== undefined) return `including ${grouped(deposit)} billed elsewhere, through adjustment ${opening}`;
  return isZero(deposit) && !isZero(billed) ? 'all of it here' : `including the deposit of ${grouped(deposit)}`;
}

function verdictOn(amount: string): string {
  if (amount.startsWith('-')) return 'we pay';
  return isZero(amount) ? 'nothing to bill' : 'due to us';
}
