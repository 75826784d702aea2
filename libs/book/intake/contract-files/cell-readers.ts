import { quote, Refusal } from '#core';
import { BadCell, type Cell, type Habits, parseJson, textOf } from '#platform/tables';
import type { CellForm } from '#rules/rating';
import { readFactor, readNumber } from '../read-number.js';

function readAmount(cell: Cell, habits: Habits): string | undefined {
  if (typeof cell === 'object' && cell.shownAs === 'percent')
    throw new BadCell('It is a percentage, and this term is an amount. Give the amount.');
  // A dash is 0 in a loss run, but here it could as well mean no limit.
  if (!/\d/.test(textOf(cell)))
    throw new BadCell(
      `${quote(textOf(cell))} is not an amount. Write a number, or leave the cell empty for none or no limit.`,
    );
  return habits.amount(cell)?.toString();
}

/** Other text is passed on, to be refused with the term's own words. */
function readFlag(text: string): boolean | string {
  if (/^(?:y|yes|true|1|x)$/i.test(text)) return true;
  return /^(?:n|no|false|0)$/i.test(text) ? false : text;
}

function entriesOf(cell: Cell): Cell[] {
  if (typeof cell === 'object') return [cell];
  return cell
    .replace(/[;|\s]+$/, '')
    .split(/[;|\n]/)
    .map((entry) => entry.trim());
}

/** Values separated by colons. The first may be a name that holds colons itself. */
function readFields(form: Extract<CellForm, { is: 'fields' }>, text: string, habits: Habits, example = ''): unknown {
  const names = Object.keys(form.fields);
  const parts = text.split(/[:=]/);
  if (names[0] === 'name' && parts.length > 2) parts.splice(0, parts.length - 1, text.replace(/[:=][^:=]*$/, ''));
  if (parts.length < form.least || parts.length > names.length)
    throw new BadCell(`${quote(text)} cannot be read. Write it like ${example}.`);
  const read = names.flatMap((name, i): [string, unknown][] => {
    const part = parts[i]?.trim();
    return part ? [[name, readCell(form.fields[name]!, part, habits)]] : [];
  });
  return form.pair ? read.map(([, value]) => value) : Object.fromEntries(read);
}

/** "name: value; name: value". `formOf` tells how each value is written. */
function readNamed(text: string, formOf: (name: string) => CellForm, habits: Habits): Record<string, unknown> {
  const named = text
    .split(';')
    .filter((entry) => entry.trim())
    .map((entry): [string, unknown] => {
      const [, name, value] = /^\s*([^:=]*[^:=\s])\s*[:=]\s*(\S[^]*)$/.exec(entry) ?? [];
      if (name === undefined) throw new BadCell(`${quote(entry)} cannot be read. Write "name: value; name: value".`);
      return [name, readTermCell(formOf(name), value!, habits)];
    });
  if (new Set(named.map(([name]) => name)).size < named.length)
    throw new BadCell('A name stands twice. Give it once, with its values separated by |.');
  return Object.fromEntries(named);
}

function readCell(form: CellForm, cell: Cell, habits: Habits, example?: string): unknown {
  const text = textOf(cell);
  switch (form.is) {
    case 'text':
    case 'count':
      return text.replace(/^="(.*)"$/, '$1');
    case 'choice':
      return text.toLowerCase().replace(/[ _]+/g, '-');
    case 'day':
      return habits.day(cell);
    case 'amount':
      return readAmount(cell, habits);
    case 'factor':
      return readFactor(cell, habits);
    case 'factor-or-column': {
      const column = /^column\s*[:=]\s*(.+)$/i.exec(text)?.[1];
      if (column === undefined && /^\p{L}/u.test(text))
        throw new BadCell(`${quote(text)} is not a ratio. For a column, write "column: ${text}".`);
      return column === undefined ? readFactor(cell, habits) : { column };
    }
    case 'number':
      return readNumber(cell, habits);
    case 'flag':
      return readFlag(text);
    case 'json':
      throw new BadCell(`${quote(text)} cannot be read. Write it as JSON, or name a plan.`);
    case 'list':
      return entriesOf(cell).map((entry) => readCell(form.of, entry, habits, example));
    case 'fields':
      return readFields(form, text, habits, example);
    case 'entries':
      return readNamed(text, () => form.of, habits);
    case 'group':
      return readNamed(text, (name) => (Object.hasOwn(form.parts, name) ? form.parts[name]! : { is: 'text' }), habits);
  }
}

/** A term's value from its cell. Any term but a plain text may also be written as JSON. */
export function readTermCell(form: CellForm, cell: Cell, habits: Habits, example?: string): unknown {
  const isJson = form.is !== 'text' && form.is !== 'count' && typeof cell === 'string' && /^\s*[[{]/.test(cell);
  if (!isJson) return readCell(form, cell, habits, example);
  try {
    return parseJson(cell);
  } catch (error) {
    throw error instanceof Refusal ? new BadCell(error.message) : error;
  }
}
