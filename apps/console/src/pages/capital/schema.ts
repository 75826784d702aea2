import { numberOf, titleOf } from '../../format';

/** As much of a JSON schema as the assumptions use. */
export interface Schema {
  type?: string;
  description?: string;
  enum?: (string | number)[];
  const?: string | number;
  properties?: Record<string, Schema>;
  required?: string[];
  additionalProperties?: Schema | boolean;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

export type Value = unknown;
export type Fields = Record<string, Value>;

/** With a union of plain values as one. */
export function plain(schema: Schema): Schema {
  const { description, anyOf, oneOf: options = anyOf } = schema;
  if (!options) return schema;
  if (options.every(({ properties }) => properties)) return { description, oneOf: options };
  const all = options.map(plain);
  if (all.every((each) => choicesIn(each))) return { description, enum: all.flatMap((each) => choicesIn(each)!) };
  return { description, type: all.some(({ type }) => type === 'number' || type === 'integer') ? 'number' : 'string' };
}

export function choicesIn(schema: Schema): (string | number)[] | undefined {
  return schema.const === undefined ? schema.enum : [schema.const];
}

/** The field that says which of several forms a value has, such as a distribution's family. */
export function deciderOf(options: Schema[]): string {
  return Object.keys(options[0]!.properties!)[0]!;
}

export function variantOf(options: Schema[], value: Fields): Schema | undefined {
  const decider = deciderOf(options);
  return options.find(({ properties }) => choicesIn(properties![decider]!)!.includes(value[decider] as string));
}

export function entrySchemaOf({ additionalProperties: each }: Schema): Schema | undefined {
  return typeof each === 'object' ? plain(each) : undefined;
}

export const isPairs = ({ items }: Schema): boolean => items!.type === 'array';

/** What was typed, as the server takes it. What is left empty is absent. */
export function readDraft(given: Schema, draft: Value, name = ''): Value {
  const schema = plain(given);
  if (draft === undefined || draft === '') return undefined;
  if (name === 'contracts') return draft;
  if (schema.oneOf) return readDraft(variantOf(schema.oneOf, draft as Fields) ?? { properties: {} }, draft);
  if (schema.properties) {
    const parts = Object.entries(schema.properties).map(([part, each]) => [
      part,
      readDraft(each, (draft as Fields)[part], part),
    ]);
    return Object.fromEntries(parts.filter(([, value]) => value !== undefined));
  }
  if (schema.type === 'array') {
    const isBlank = (entry: Value): boolean => [entry].flat().every((cell) => cell === '');
    const entries = (draft as Value[]).filter((entry) => !isBlank(entry));
    const read = (entry: Value): Value =>
      isPairs(schema)
        ? (entry as Value[]).map((cell) => numberOf(String(cell)) ?? '')
        : readDraft(schema.items!, entry);
    return entries.length > 0 ? entries.map(read) : undefined;
  }
  if (typeof draft !== 'string') return draft;
  if (schema.enum) return schema.enum.find((choice) => String(choice) === draft);
  if (schema.type === 'boolean') return draft === 'true';
  return schema.type === 'number' || schema.type === 'integer' ? numberOf(draft) : draft.trim();
}

const LABELS: Record<string, string> = {
  by: 'One triangle for each',
  everyMonths: 'Months between ages',
  incurred: 'Incurred factors',
  paid: 'Paid factors',
  model: 'Loss model',
  modelPremium: 'Premium of the model',
  observed: 'Observed totals',
  observedLimited: 'Observed totals, limited',
  frequency: 'Number of claims',
  severity: 'Size of a claim',
  aggregate: 'Total of a term',
  market: 'Market risk',
  operational: 'Operational risk',
  nonProportionalCover: 'Non-proportional cover',
};

export const labelOf = (name: string): string => LABELS[name] ?? titleOf(name);

export const PAIRS: Record<string, string[]> = {
  discountCurve: ['Years', 'Spot rate'],
  incurred: ['Age in months', 'Factor to ultimate'],
  paid: ['Age in months', 'Factor to ultimate'],
};
