import { type Fault, quote } from '#core';
import { BadCell, Habits } from '#platform/tables';
import type { CellForm } from '#rules/rating';
import { readTermCell } from './cell-readers.js';
import { formOf } from './term-cells.js';

/** How one part of a term is written. A constant's list, points or table hold numbers, whatever their depth. */
function formOfPart(form: CellForm, part: string): CellForm | undefined {
  if (form.is === 'list' || form.is === 'entries') return form.of;
  if (form.is === 'group') return Object.hasOwn(form.parts, part) ? form.parts[part] : undefined;
  if (form.is !== 'fields') return form.is === 'number' ? form : undefined;
  if (form.pair) return Object.values(form.fields)[Number(part)];
  return Object.hasOwn(form.fields, part) ? form.fields[part] : undefined;
}

const MAX_DEPTH = 5;

/** Terms in their usual shape, whose every text is read as a cell of a table would be: "40%" is 0.4, and "2,000" is 2000. */
export function readTypedTerms(typed: Record<string, unknown>): { terms: Record<string, unknown>; faults: Fault[] } {
  const habits = new Habits({ body: () => [] }, { decimal: 'point' });
  const faults: Fault[] = [];
  const read = (form: CellForm | undefined, value: unknown, path: string[]): unknown => {
    if (!form || value === null || path.length > MAX_DEPTH) return value;
    if (typeof value === 'object') {
      const parts = Object.entries(value).map(
        ([part, each]) => [part, read(formOfPart(form, part), each, [...path, part])] as const,
      );
      return Array.isArray(value) ? parts.map(([, each]) => each) : Object.fromEntries(parts);
    }
    if (typeof value !== 'string' || form.is === 'day' || form.is === 'text') return value;
    try {
      // A cell may also hold JSON, which no box of a form does.
      if (/^\s*[[{]/.test(value)) throw new BadCell(`${quote(value)} cannot be read. Write one value.`);
      return readTermCell(form, value, habits);
    } catch (error) {
      if (!(error instanceof BadCell)) throw error;
      faults.push({ term: path.join('.'), message: error.message });
      return value;
    }
  };
  const terms = Object.entries(typed).map(([name, value]) => [name, read(formOf(name), value, [name])] as const);
  return { terms: Object.fromEntries(terms), faults };
}
