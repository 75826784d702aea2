import { refusal } from './api';
import type { ROLE_OF } from './declared';
import { money, titleOf } from './format';
import type { Field, Values } from './parts/fields';

type Condition = Record<string, string | boolean>;

interface OfferedField {
  name: string;
  kind: 'text' | 'date' | 'month' | 'switch' | 'list' | 'pairs';
  label?: string;
  hint?: string;
  none?: string;
  choices?: string[];
  required: boolean;
}

/** A form that the API declares. `Form` in libs/platform/operations/operation.ts says what each part means. */
export interface Offer {
  operation: keyof typeof ROLE_OF;
  path: string;
  on: string;
  label: string;
  about?: string;
  primary?: boolean;
  when?: Condition;
  unless?: Condition;
  fields: OfferedField[];
  fixed?: Record<string, string | boolean>;
  taken?: string[];
  prefilled?: boolean;
  previewed?: boolean;
  secret?: { about: string; text: string };
  outcome?: { text: string; next: { to: string; label: string } };
}

function valueAt(subject: object, path: string): unknown {
  return path
    .split('.')
    .reduce<unknown>((value, name) => (value as Record<string, unknown> | undefined)?.[name], subject);
}

function textAt(subject: object, path: string): string {
  return (valueAt(subject, path) as string | number | undefined)?.toString() ?? '';
}

/** Puts the subject's values in place of each `{path}`. */
export function fill(template: string, subject: object): string {
  return template.replace(/\{([\w.]+)\}/g, (_, path: string) => {
    const text = textAt(subject, path);
    return path === 'amount' ? money(text) : text;
  });
}

function meets(subject: object, condition: Condition): boolean {
  return Object.entries(condition).every(([path, wanted]) => {
    const value = valueAt(subject, path);
    return typeof wanted === 'boolean' ? Boolean(value) === wanted : value === wanted;
  });
}

export function suits({ when = {}, unless }: Offer, subject: object): boolean {
  if (unless && meets(subject, unless)) return false;
  return meets(subject, when);
}

export function addressOf({ path }: Offer, subject: object): string {
  return path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(textAt(subject, name)));
}

function inputsOf({ kind, choices, ...field }: OfferedField, initial: unknown): Field[] {
  if (kind === 'list' && choices) {
    const ticked = (initial ?? []) as string[];
    return choices.map((choice) => ({
      name: `${field.name}.${choice}`,
      label: titleOf(choice),
      type: 'checkbox',
      initial: ticked.includes(choice) ? 'true' : undefined,
    }));
  }
  const common = { ...field, initial: (initial as string | number | undefined)?.toString() };
  if (field.name === 'contracts') return [{ ...common, type: 'contracts' }];
  if (kind === 'switch') return [{ ...common, type: 'checkbox', initial: initial ? 'true' : undefined }];
  if (kind === 'date' || kind === 'month') return [{ ...common, type: kind }];
  if (choices) return [{ ...common, options: field.required ? choices : ['', ...choices] }];
  return [common];
}

export function fieldsOf({ fields, prefilled }: Offer, subject: object): Field[] {
  return fields.flatMap((field) => inputsOf(field, prefilled ? valueAt(subject, field.name) : undefined));
}

/** A pair without a value is sent with an empty one, so that the server says what is wrong with it. */
export function pairsIn(name: string, text: string): Record<string, string> {
  const pairs = new Map<string, string>();
  for (const pair of text.split(';').filter((each) => each.trim() !== '')) {
    const [before = '', ...after] = pair.split('=');
    const key = before.trim();
    if (pairs.has(key)) throw refusal(`${name}: ${key} stands twice. Give it once.`);
    pairs.set(key, after.join('=').trim());
  }
  return Object.fromEntries(pairs);
}

/** After an equals sign, a comma before three digits belongs to an amount, as in 17=1,250.50. */
export function itemsIn(text: string): string[] {
  return text
    .split(/\s*;\s*|(?<!=[^;,]*(?:,\d{3})*),|,(?!\d{3}(?![\d=]))|(?<=\d)\s+(?=\d)/)
    .map((each) => each.trim())
    .filter(Boolean);
}

function entered({ name, kind, choices }: OfferedField, values: Values): unknown {
  if (kind === 'list' && choices) return choices.filter((choice) => values[`${name}.${choice}`]);
  const text = values[name];
  if (text === undefined) return undefined;
  if (kind === 'switch') return true;
  if (kind === 'list') return name === 'contracts' ? text.split('\n') : itemsIn(text);
  return kind === 'pairs' ? pairsIn(name, text) : text;
}

export function bodyOf({ fields, fixed, taken = [] }: Offer, subject: object, values: Values): object {
  return {
    ...Object.fromEntries(fields.map((field) => [field.name, entered(field, values)])),
    ...Object.fromEntries(taken.map((name) => [name, valueAt(subject, name)])),
    ...fixed,
  };
}
