import { z } from 'zod';
import { reasonSchema } from '#core';
import type { FieldKind, Wording } from './operation.js';

/** A field of an input, with all that its schema and its wording tell. */
export interface Field extends Wording {
  name: string;
  kind: FieldKind;
  required: boolean;
  numeric: boolean;
  choices?: string[];
}

interface JsonSchema {
  type?: string | string[];
  format?: string;
  description?: string;
  enum?: string[];
  items?: JsonSchema;
}

/** Fields that mean the same in every operation. */
const USUAL: Record<string, Wording> = {
  reason: { value: 'text' },
  knownAt: { value: 'instant', help: 'Answer as the ledger stood then, such as 2025-03-31T17:00:00Z' },
  newestFirst: { help: 'Put the newest first' },
};

function kindOf({ type, format }: JsonSchema): FieldKind {
  if ([type].flat().includes('boolean')) return 'switch';
  if (type === 'array') return 'list';
  if (type === 'object') return 'pairs';
  return format === 'date' ? 'date' : 'text';
}

export function fieldsOf(input: z.ZodType | undefined, wordings: Record<string, Wording | undefined>): Field[] {
  const shape: Record<string, z.ZodType> = input instanceof z.ZodObject ? input.shape : {};
  return Object.entries(shape).map(([name, schema]) => {
    const json = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }) as JsonSchema;
    const item = json.items ?? json;
    return {
      name,
      kind: kindOf(json),
      required: !schema.safeParse(undefined).success,
      numeric: item.type === 'integer' || item.type === 'number',
      choices: item.enum,
      help: json.description === reasonSchema.description ? 'Why, for the audit trail' : json.description,
      ...USUAL[name],
      ...wordings[name],
    };
  });
}
