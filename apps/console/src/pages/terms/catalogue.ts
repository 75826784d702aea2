import { TERMS } from '../../declared';

/** The shape of a term, as `x-terms` in the OpenAPI document says. */
export type CellForm =
  | { is: 'text' | 'day' | 'amount' | 'factor' | 'number' | 'count' | 'flag' | 'json' | 'factor-or-column' }
  | { is: 'group'; parts: Record<string, CellForm> }
  | { is: 'choice'; options: readonly string[] }
  | { is: 'list' | 'entries'; of: CellForm }
  | { is: 'fields'; fields: Record<string, CellForm>; least: number; pair?: boolean };

/** A part of a clause has a name such as `swing.basic`. */
export interface Term {
  name: string;
  label: string;
  help: string;
  default?: string;
  example?: string;
  columns?: string[];
  headings?: string[];
  required: boolean;
  unpriced?: boolean;
  automatic?: boolean;
  cell: CellForm;
}

export interface TermCatalogue extends Record<'parties' | 'schedule' | 'own', Term[]> {
  kinds: Record<string, Term[]>;
  formulas: { names: Record<string, string>; functions: Record<string, string> };
}

export type Terms = Record<string, unknown>;

/** A term of several parts has a box for each, and none of its own. Any other term has one. */
export function boxesOf(described: readonly Term[]): Term[] {
  const boxed = new Set(described.filter(({ cell }) => cell.is !== 'group').map(({ name }) => name));
  return described.filter(
    ({ name, automatic }) => boxed.has(name) && !automatic && !(name.includes('.') && boxed.has(wholeOf(name))),
  );
}

export const wholeOf = (name: string): string => name.split('.')[0]!;

/** All but the parties and the term. */
export function termsOfKind(kind: string): Term[] {
  return [...(TERMS.kinds[kind] ?? []), ...TERMS.schedule, ...TERMS.own].filter(({ automatic }) => !automatic);
}

export function valueIn(terms: object, name: string): unknown {
  return name.split('.').reduce<unknown>((part, key) => (part as Terms | undefined)?.[key], terms);
}
