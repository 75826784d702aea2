import { nearest, quote, Refusal } from '#core';
import { refuseFile, type Table } from '#platform/tables';
import { type AmountHeading, amountHeadingOf, keyOf, TEXT_FIELDS, type TextField, textFieldOf } from './headings.js';
import { type AmountColumn, optionsFor, ROLES } from './roles.js';

/** Heading → what the column holds. */
export type Mapping = Record<string, string>;

export const MAP_TARGETS = [...TEXT_FIELDS, ...Object.keys(ROLES), 'ignore'];

export interface Columns {
  text: Partial<Record<TextField, number>>;
  amounts: AmountColumn[];
  /** Columns that the mapping named, whether it uses or ignores them. */
  mapped: Set<number>;
}

/** The mapping by the keys of its headings. */
export function checkMapping(mapping: Mapping): Map<string, string> {
  for (const [heading, target] of Object.entries(mapping)) {
    if (MAP_TARGETS.includes(target)) continue;
    const hint = MAP_TARGETS.includes(heading) ? `${target}=${heading}` : `${heading}=${nearest(target, MAP_TARGETS)}`;
    throw new Refusal(
      'invalid-input',
      `--map takes HEADING=COLUMN, and ${quote(target)} is no column. Did you mean "${hint}"?`,
    );
  }
  return new Map(Object.entries(mapping).map(([heading, target]) => [keyOf(heading), target]));
}

export function headingScore(cells: string[], mapping: Map<string, string>): number {
  const known = (cell: string): unknown => mapping.has(keyOf(cell)) || (textFieldOf(cell) ?? amountHeadingOf(cell));
  return cells.filter((cell) => /\p{L}/u.test(cell) && known(cell)).length;
}

/** Whether headings name a claim and an amount, as those of a summary sheet do not. */
export function listsClaims(headings: string[], mapping: Map<string, string>): boolean {
  const uses = headings.map(
    (heading) => mapping.get(keyOf(heading)) ?? textFieldOf(heading) ?? amountHeadingOf(heading)?.measure,
  );
  return (
    uses.some((use) => use === 'claim' || use === 'occurrence') && uses.some((use) => use !== undefined && use in ROLES)
  );
}

export function findColumns({ headings, headerRow }: Table, mapping: Map<string, string>): Columns {
  const targets = headings.map((heading) => mapping.get(keyOf(heading)));
  const text: Columns['text'] = {};
  for (const field of TEXT_FIELDS) {
    const where = (test: (heading: string, i: number) => boolean): number[] =>
      headings.flatMap((heading, i) => (test(heading, i) ? [i] : []));
    const mapped = where((_, i) => targets[i] === field);
    const found = mapped.length > 0 ? mapped : where((heading, i) => !targets[i] && textFieldOf(heading) === field);
    if (found.length > 1) {
      const names = found.map((i) => quote(headings[i]!)).join(' and ');
      throw refuseFile(
        `${names} could each be the ${field}. Choose one with --map "${headings[found[0]!]}=${field}".`,
        headerRow,
      );
    }
    text[field] = found[0];
  }

  const amounts = amountColumns(headings, targets);
  const seen = `Its headings are ${headings.filter(Boolean).slice(0, 40).map(quote).join(', ')}.`;
  if (text.claim === undefined && text.occurrence === undefined) {
    throw refuseFile(`No column holds the claim number. ${seen} Name it with --map "HEADING=claim".`, headerRow);
  }
  if (amounts.length === 0) {
    throw refuseFile(
      `No column holds the losses. ${seen} Name them with --map "HEADING=paid" or "HEADING=incurred".`,
      headerRow,
    );
  }
  return { text, amounts, mapped: new Set(targets.flatMap((target, i) => (target ? [i] : []))) };
}

function amountColumns(headings: string[], targets: (string | undefined)[]): AmountColumn[] {
  const said = headings.map((heading, i): AmountHeading | undefined => {
    const target = targets[i];
    if (!target) return amountHeadingOf(heading);
    const role = ROLES[target];
    return role && { measure: role.measure, scope: role.scope, total: false, net: !!role.net, outstanding: true };
  });
  const all = said.filter((each) => each !== undefined);
  return headings.flatMap((heading, index) => {
    const own = said[index];
    const target = targets[index];
    if (!own) return [];
    if (!target) return [{ index, heading, options: optionsFor(own, heading, all) }];
    // Several columns mapped to one amount add up, and so does one mapped beside recognised parts.
    const beside = said.some(
      (other) => other?.part && other.measure === own.measure && (other.scope ?? 'loss') === own.scope,
    );
    const role = { ...ROLES[target]!, part: targets.filter((each) => each === target).length > 1 };
    return [
      { index, heading, options: beside && !role.part ? [{ role }, { role: { ...role, part: true } }] : [{ role }] },
    ];
  });
}
