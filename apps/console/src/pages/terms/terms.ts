import { TERMS } from '../../declared';
import type { Field, Values } from '../../parts/fields';
import { type CellForm, type DescribedTerm, readCell, writeCell } from './cell-forms';

type Terms = Record<string, unknown>;

/** A term's box in a form. */
export interface Term extends Field {
  cell?: CellForm;
  unpriced?: boolean;
}

function choicesOf(cell: CellForm): readonly string[] | undefined {
  if (cell.is === 'flag') return ['', 'yes', 'no'];
  return cell.is === 'choice' ? ['', ...cell.options] : undefined;
}

/** A clause has a box for each of its parts, and none of its own. Any other term has one box. */
function boxesOf(described: readonly DescribedTerm[]): Term[] {
  const boxed = new Set(described.filter(({ cell }) => cell.is !== 'group').map(({ name }) => name));
  return described
    .filter(
      ({ name, automatic }) => boxed.has(name) && !automatic && !(name.includes('.') && boxed.has(name.split('.')[0]!)),
    )
    .map(({ name, label, help, default: fallback, example, cell, unpriced }) => ({
      name,
      label,
      cell,
      unpriced,
      type: cell.is === 'day' ? 'date' : undefined,
      options: choicesOf(cell),
      none: 'Default',
      hint: example,
      help: fallback === undefined ? help : `${help} Default: ${fallback}.`,
    }));
}

export const KINDS = Object.keys(TERMS.kinds);
export const PARTIES = boxesOf(TERMS.parties);
export const SCHEDULE = boxesOf(TERMS.schedule);
export const OWN = boxesOf(TERMS.own);
export const PRICE = Object.fromEntries(KINDS.map((kind) => [kind, boxesOf(TERMS.kinds[kind]!)]));

export function textOf({ name, cell }: Term, terms: Terms): string | undefined {
  const value = name.split('.').reduce<unknown>((part, key) => (part as Terms | undefined)?.[key], terms);
  return value === undefined ? undefined : writeCell(cell ?? { is: 'text' }, value);
}

export function filled(fields: readonly Term[], terms: Terms): Term[] {
  return fields.map((field) => ({ ...field, initial: textOf(field, terms) }));
}

export function termsOf(fields: readonly Term[], values: Values): Terms {
  const terms: Terms = {};
  for (const { name, cell } of fields) {
    const text = values[name]?.trim();
    if (!text) continue;
    const value = readCell(cell ?? { is: 'text' }, text);
    const [whole, part] = name.split('.') as [string, string?];
    terms[whole] = part ? { ...(terms[whole] as Terms), [part]: value } : value;
  }
  return terms;
}

/** Only what was edited is sent, so that a term which one line cannot hold exactly stays as it is. */
export function changesOf(fields: readonly Term[], before: Terms, values: Values): Terms {
  const now = termsOf(fields, values);
  const edited = fields.filter((field) => textOf(field, before) !== (values[field.name]?.trim() || undefined));
  return Object.fromEntries(edited.map(({ name }) => name.split('.')[0]!).map((name) => [name, now[name] ?? null]));
}
