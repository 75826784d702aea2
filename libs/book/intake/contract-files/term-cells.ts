import { Refusal } from '#core';
import { BadCell, type Cell, Habits } from '#platform/tables';
import { type CellForm, type DescribedTerm, KIND_NAMES, termCatalogue } from '#rules/rating';
import { keyOf } from '../columns/headings.js';
import { readTermCell } from './cell-readers.js';

type Known = Pick<DescribedTerm, 'name' | 'cell' | 'example' | 'headings'>;

let known: { byName: Map<string, Known>; byKey: Map<string, string> } | undefined;

/** Made on first use, so that a contract in JSON does not pay for it. */
function terms(): NonNullable<typeof known> {
  if (known) return known;
  const { parties, schedule, own, kinds } = termCatalogue();
  const kind: Known = { name: 'kind', cell: { is: 'choice', options: KIND_NAMES } };
  const all = [kind, ...parties, ...schedule, ...own, ...Object.values(kinds).flat()];
  const keys = all.flatMap(({ name, headings = [] }) =>
    [name, ...headings].map((each) => [keyOf(each), name] as const),
  );
  known = { byName: new Map(all.map((term) => [term.name, term])), byKey: new Map(keys) };
  return known;
}

export function formOf(term: string): CellForm | undefined {
  return terms().byName.get(term)?.cell;
}

/** The term that a heading names, in any case and spacing. `match.member` names one column of the match. */
export function termOf(heading: string): string | undefined {
  const { byKey } = terms();
  const [, first = '', entry] = /^(exchange[ _]rates|[a-z]+)[.: _]+(.+)$/i.exec(heading) ?? [];
  const whole = byKey.get(keyOf(first)) ?? '';
  return formOf(whole)?.is === 'entries' ? `${whole}.${entry}` : byKey.get(keyOf(heading));
}

export function readTerm(term: string, cell: Cell, habits: Habits): unknown {
  const whole = formOf(term.split('.')[0]!);
  const ofEntry = whole?.is === 'entries' ? whole.of : undefined;
  const form = formOf(term) ?? ofEntry ?? { is: 'text' };
  return readTermCell(form, cell, habits, terms().byName.get(term)?.example);
}

/** Gathers `swing.basic` and the like into their objects. */
export function nest(read: Iterable<[term: string, value: unknown]>): Record<string, unknown> {
  const nested = new Map<string, unknown>();
  for (const [term, value] of read) {
    const [, whole = '', part] = /^(\w+)\.(.+)$/.exec(term) ?? [];
    const form = formOf(whole)?.is;
    if (form === 'group' || form === 'entries' || (form && formOf(term)))
      nested.set(whole, { ...(nested.get(whole) as object), [part!]: value });
    else nested.set(term, value);
  }
  return Object.fromEntries(nested);
}

/** Terms typed on a command line, written as in a table. */
export function termsFromPairs(typed: Record<string, string>): Record<string, unknown> {
  const habits = new Habits({ body: () => [] }, { decimal: 'point' });
  const read = Object.entries(typed).map(([name, value]): [string, unknown] => {
    const term = termOf(name) ?? name;
    try {
      // A part alone would replace the whole, and drop the other parts unseen. Only a value is endorsed on its own.
      if (term.includes('.') && !term.startsWith('values.'))
        throw new BadCell(`Give all of ${term.split('.')[0]} at once, as "name: value; name: value".`);
      if (formOf(term)?.is === 'day') return [term, value];
      return [term, readTerm(term, value, habits)];
    } catch (error) {
      throw error instanceof BadCell ? new Refusal('invalid-input', `${name}: ${error.message}`) : error;
    }
  });
  return Object.fromEntries(read);
}
