import type { Expected, Header, TopRow } from '#platform/tables';
import { amountHeadingOf, continuesHeading, measuresIn } from './amount-headings.js';
import { isPlace, type Mapping, targetsOf } from './column-names.js';
import { keyOf, lesserFieldOf, textFieldOf } from './headings.js';
import { hints } from './hints.js';
import { ROLES } from './roles.js';

const FIGURE = /^[^\p{L}]*\d[^\p{L}]*$/u;

function isKnown(heading: string): boolean {
  return (textFieldOf(heading) ?? lesserFieldOf(heading) ?? amountHeadingOf(heading)) !== undefined;
}

/** What a loss run's header looks like. */
export function lossRunHeader(mapping: Mapping, unnumbered: boolean): Expected {
  const score = (cells: readonly string[]): number =>
    cells.filter((cell) => /\p{L}/u.test(cell) && (mapping.has(keyOf(cell)) || isKnown(cell))).length;
  // A summary sheet names no claim.
  const fits = (headings: string[]): boolean => {
    const uses = targetsOf(headings, mapping).map(
      (target, i) => target ?? textFieldOf(headings[i]!) ?? amountHeadingOf(headings[i]!)?.measure ?? '',
    );
    const ids = unnumbered ? ['lossDate'] : ['claim', 'occurrence'];
    return uses.some((use) => ids.includes(use)) && uses.some((use) => use in ROLES);
  };
  const header = (best: TopRow, top: readonly TopRow[]): Header => {
    const at = (row: number): TopRow | undefined => top.find((each) => each.row === row);
    const around = (row: TopRow): Header =>
      twoRows(row, at(row.row + 1), row) ??
      twoRows(at(row.row - 1), row, row) ?? { headings: row.cells, first: row.row, last: row.row };
    const own = around(best);
    if (fits(own.headings) && !hasFigures(best)) return own;
    // The headings of a summary below the claims may be better known than theirs.
    const filled = ({ cells }: TopRow): number => cells.filter(Boolean).length;
    const earlier =
      fits(own.headings) && score(own.headings) >= 2
        ? undefined
        : top.find(
            (row, i) =>
              row.row < own.first && filled(row) >= filled(best) && !hasFigures(row) && hasFigures(top[i + 1]!),
          );
    const chosen = earlier ? around(earlier) : own;
    return (score(chosen.headings) < 2 ? withoutHeader(top, mapping) : undefined) ?? chosen;
  };
  return { score, fits, header: (best, top) => namedByPlace(header(best, top), mapping, top) };
}

function hasFigures({ cells }: TopRow): boolean {
  return cells.some((cell) => FIGURE.test(cell));
}

function placesIn(mapping: Mapping): number[] {
  return [...mapping.keys()].filter(isPlace).map((place) => Number(place.slice(1)) - 1);
}

/** A column that is named by its place needs no heading. */
function namedByPlace(header: Header, mapping: Mapping, top: readonly TopRow[]): Header {
  const headings = [...header.headings];
  for (const place of placesIn(mapping)) {
    if (top.some(({ cells }) => cells[place])) headings[place] ||= `#${place + 1}`;
  }
  return { ...header, headings: Array.from(headings, (heading) => heading ?? '') };
}

/** Where the first row already holds figures, taking it as the header would lose a claim. */
function withoutHeader(top: readonly TopRow[], mapping: Mapping): Header | undefined {
  const width = Math.max(...top.map(({ cells }) => cells.filter(Boolean).length));
  const first = top.find(({ cells }) => cells.filter(Boolean).length > width / 2)!;
  if (!hasFigures(first)) return undefined;
  if (first.cells.some((cell) => mapping.has(keyOf(cell)) && cell !== '')) return undefined;
  if (first.cells.some((cell) => textFieldOf(cell))) return undefined;
  const length = Math.max(...top.map(({ cells }) => cells.length));
  return { headings: Array.from({ length }, (_, i) => `#${i + 1}`), first: first.row, last: first.row - 1 };
}

/** A header of two rows: groups over their columns, or headings that are wrapped. `best` is one of the two. */
function twoRows(upper: TopRow | undefined, lower: TopRow | undefined, best: TopRow): Header | undefined {
  if (!upper || !lower) return undefined;
  const other = upper === best ? lower : upper;
  const isTitle = upper.cells.slice(1).every((cell) => cell === '') || upper.cells.some((cell) => cell.endsWith(':'));
  const amounts = lower.cells.filter((cell) => amountHeadingOf(cell));
  // Over amounts with the same headings, even days and years are the names of groups.
  const needsGroups = other === upper && new Set(amounts).size < amounts.length;
  if (isTitle || (hasFigures(other) && !needsGroups)) return undefined;
  if (other === lower && lower.cells.some((cell) => /\d/.test(cell) && !amountHeadingOf(cell))) return undefined;

  const labels = spread(upper.cells, lower.cells);
  const headings = labels.map((label, i) => joined(label, lower.cells[i] ?? '', lower.cells));
  const known = (cells: readonly string[]): number => new Set(cells.filter(isKnown).map(keyOf)).size;
  const changesAmount = headings.some(
    (heading, i) =>
      heading !== best.cells[i] &&
      amountHeadingOf(best.cells[i] ?? '') &&
      (amountHeadingOf(heading) ?? hints(heading, 'earlier', 'movement')),
  );
  const tellsApart = needsGroups && new Set(headings).size > new Set(lower.cells).size;
  const isBetter = known(headings) > known(best.cells) || changesAmount || tellsApart;
  return isBetter ? { headings, first: upper.row, last: lower.row } : undefined;
}

function joined(label: string, heading: string, lower: readonly string[]): string {
  if (label === '' || heading === '' || label === heading) return heading || label;
  const whole = `${label} ${heading}`;
  const isRepeated = lower.filter((other) => other === heading).length > 1;
  const qualifies = amountHeadingOf(heading) && hints(label, 'earlier', 'movement', 'expense', 'recovery', 'cession');
  // A label such as "Financials" adds nothing, and would make a known heading unknown.
  return isKnown(heading) && !isKnown(whole) && !isRepeated && !qualifies ? heading : whole;
}

/** Gives each column the label of its group, which may be written only once, at the group's start or its middle. */
function spread(upper: readonly string[], lower: readonly string[]): string[] {
  const labels = Array.from({ length: Math.max(upper.length, lower.length) }, (_, i) => upper[i] ?? '');
  const isRepeated = (heading: string): boolean => lower.filter((other) => other === heading).length > 1;
  const needsGroup = (heading = ''): boolean =>
    heading !== '' &&
    (isRepeated(heading) ||
      /^total$/i.test(heading) ||
      (continuesHeading(heading) && measuresIn(heading).length === 0));
  // A group is a run of such headings in which none comes twice, with one label.
  const groups: number[][] = [];
  for (const i of labels.keys()) {
    const group = groups.at(-1);
    const label = group?.map((each) => upper[each]).find(Boolean);
    const isNext = group?.at(-1) === i - 1 && !group.some((each) => lower[each] === lower[i]);
    const fitsLabel = !label || !upper[i] || upper[i] === label;
    const belongs =
      needsGroup(lower[i]) || (upper[i] && lower[i] && !textFieldOf(lower[i]) && continuesHeading(lower[i]));
    if (!belongs) continue;
    if (isNext && fitsLabel) group.push(i);
    else groups.push([i]);
  }
  for (const group of groups) {
    const label = group.map((each) => upper[each]).find(Boolean) ?? '';
    for (const each of group) labels[each] = label;
  }
  return labels;
}
