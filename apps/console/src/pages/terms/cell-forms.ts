/** How a term is written in one box, as `x-terms` in the OpenAPI document says. */
export type CellForm =
  | { is: 'text' | 'day' | 'amount' | 'factor' | 'number' | 'count' | 'flag' | 'json' | 'factor-or-column' }
  | { is: 'group'; parts: Record<string, CellForm> }
  | { is: 'choice'; options: readonly string[] }
  | { is: 'list' | 'entries'; of: CellForm }
  | { is: 'fields'; fields: Record<string, CellForm>; least: number; pair?: boolean };

export interface DescribedTerm {
  name: string;
  label: string;
  help: string;
  default?: string;
  example?: string;
  headings?: string[];
  required: boolean;
  unpriced?: boolean;
  automatic?: boolean;
  cell: CellForm;
}

export interface TermCatalogue extends Record<'parties' | 'schedule' | 'own', DescribedTerm[]> {
  kinds: Record<string, DescribedTerm[]>;
}

function partsOf(text: string, mark: RegExp): string[] {
  return text
    .split(mark)
    .map((part) => part.trim())
    .filter(Boolean);
}

/** Any colons beyond the last value's belong to the first, which may be a name. */
function fieldsOf(text: string, most: number): string[] {
  const parts = text.split(':');
  const surplus = parts.splice(0, Math.max(1, parts.length - most + 1)).join(':');
  return [surplus, ...parts].map((part) => part.trim());
}

/** Text that cannot be read is sent as it is. The server then says what the term takes. */
export function readCell(form: CellForm, text: string): unknown {
  if (form.is !== 'text' && /^[[{]/.test(text)) {
    try {
      return JSON.parse(text) as unknown;
    } catch {
      return text;
    }
  }
  switch (form.is) {
    case 'flag':
      return text === 'yes';
    case 'factor-or-column': {
      const column = /^column\s*:\s*(.+)$/i.exec(text)?.[1];
      return column === undefined ? text : { column };
    }
    case 'list':
      return partsOf(text, /[;|]/).map((entry) => readCell(form.of, entry));
    case 'fields': {
      const names = Object.keys(form.fields);
      const parts = fieldsOf(text, names.length);
      return form.pair ? parts : Object.fromEntries(parts.flatMap((part, i) => (part ? [[names[i]!, part]] : [])));
    }
    case 'entries': {
      const entries = partsOf(text, /;/).map((entry) => /^([^:]+?)\s*:\s*(.+)$/.exec(entry));
      const names = new Set(entries.map((entry) => entry?.[1]));
      if (names.has(undefined) || names.size < entries.length) return text;
      return Object.fromEntries(entries.map((entry) => [entry![1]!, readCell(form.of, entry![2]!)]));
    }
    default:
      return text;
  }
}

function plainly(form: CellForm, value: unknown, between = '; '): string {
  switch (form.is) {
    case 'flag':
      return value ? 'yes' : 'no';
    case 'factor-or-column':
      return typeof value === 'object' ? `column: ${(value as { column: string }).column}` : `${value as string}`;
    case 'list':
      return [value]
        .flat()
        .map((entry) => plainly(form.of, entry))
        .join(between);
    case 'fields': {
      const parts = form.pair
        ? (value as string[])
        : Object.keys(form.fields).map((name) => (value as Record<string, string>)[name]);
      return parts.join(': ').replace(/(?:: )+$/, '');
    }
    case 'entries':
      return Object.entries(value as object)
        .map(([name, entry]) => `${name}: ${plainly(form.of, entry, ' | ')}`)
        .join('; ');
    default:
      return typeof value === 'object' ? JSON.stringify(value) : `${value as string}`;
  }
}

/** As JSON where the plain form would not read back as the same, as with an empty list or a name that holds a semicolon. */
export function writeCell(form: CellForm, value: unknown): string {
  const text = plainly(form, value);
  if (typeof value !== 'object') return text;
  const json = JSON.stringify(value);
  return text !== '' && JSON.stringify(readCell(form, text)) === json ? text : json;
}
