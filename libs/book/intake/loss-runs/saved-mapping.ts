import { type Findings, quote } from '#core';
import type { Table } from '#platform/tables';
import { columnNamed, isPlace } from '../columns/column-names.js';
import { keyOf } from '../columns/headings.js';
import type { LossRunOptions } from './read-options.js';

/** The flags that a mapping keeps, besides the sheets. */
export const SAVED_OPTIONS = ['decimal', 'dates', 'encoding', 'separator', 'shortRows', 'rows', 'amountsIn'] as const;
const MAX_NAMED = 10;

/** How one sender's files are read. */
export interface SavedMapping {
  name: string;
  map: Record<string, string>;
  options: Pick<LossRunOptions, (typeof SAVED_OPTIONS)[number]> & { sheet?: string };
  /** Where there are several. */
  sheets?: string[];
  /** The headings of each table that it was saved with. A mapping of format 1 has none. */
  layouts?: string[][];
}

export function optionsOf({ options: { sheet, ...rest }, sheets }: SavedMapping): LossRunOptions {
  return { ...rest, sheet: sheets ?? (sheet === undefined ? undefined : [sheet]) };
}

export function sameLayout(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((heading, i) => keyOf(heading) === keyOf(b[i]!));
}

/** Whether a mapping was saved for a table with these headings. */
export function wasSavedFor({ layouts, map }: SavedMapping, headings: readonly string[]): boolean {
  if (layouts) return layouts.some((layout) => sameLayout(layout, headings));
  const names = Object.keys(map);
  return names.length > 0 && names.every((name) => columnNamed(headings, name) >= 0);
}

/** A sender who changes the columns may have changed what they hold. `given` is what the user has mapped since. */
export function checkLayout(
  saved: SavedMapping,
  table: Table,
  given: Record<string, string>,
  findings: Findings,
): void {
  const { headings, name: file, headerRow: row } = table;
  if (!saved.layouts || wasSavedFor(saved, headings)) return;
  const lacking = (some: readonly string[], others: readonly string[]): string[] =>
    some.filter((heading) => heading !== '' && !others.map(keyOf).includes(keyOf(heading)));
  const [before] = saved.layouts.toSorted((a, b) => lacking(a, headings).length - lacking(b, headings).length) as [
    string[],
  ];
  const list = (word: string, some: string[]): string[] =>
    some.length > 0 ? [`${word} ${some.slice(0, MAX_NAMED).map(quote).join(', ')}`] : [];
  const changes = [...list('new:', lacking(headings, before)), ...list('gone:', lacking(before, headings))];
  findings.warn(
    'layout-changed',
    'The headings are not those that the mapping was saved with. Check how the file was read, and save the mapping again.',
    { file, message: changes.join('; ') || 'The columns stand in another order.' },
  );
  for (const [place, target] of Object.entries(saved.map).filter(([name]) => isPlace(name) && !(name in given))) {
    const was = before[columnNamed(before, place)] ?? '';
    const now = headings[columnNamed(headings, place)] ?? '';
    if (keyOf(was) === keyOf(now)) continue;
    const what = `The mapping ${saved.name} reads column ${place} as ${target}. That was ${quote(was)}, and is now ${quote(now)}.`;
    findings.fault({ file, row, message: `${what} Leave the mapping out, and save it again.` });
  }
}
