import { grouped, plural, Refusal } from '#core';
import { tame } from '#platform/terminal';
import type { Buses, Printer } from '../operation.js';
import type { Terminal } from '../terminal.js';
import { arrangementOf, type Arranging } from './arrangement.js';
import { exportList, labelOf, showList } from './columns.js';
import type { List } from './list.js';
import type { Summary } from './paging.js';

export const FORMATS = ['table', 'csv', 'xlsx'] as const;

interface Reading {
  ledger: Buses;
  filter: Arranging;
  onNote?: (note: string) => void;
}

async function* batchesOf<Row>(list: List<Row>, { ledger, filter, onNote }: Reading): AsyncGenerator<Row[]> {
  for await (const { items, note } of list.read(ledger, filter)) {
    if (note) onNote?.(note);
    yield items;
  }
}

/** The chosen columns of the rows that match, as a file. With `inWords`, the headings are those that people see. */
export function fileOfList<Row>(
  list: List<Row>,
  reading: Reading,
  format: 'csv' | 'xlsx',
  inWords = false,
): Promise<AsyncIterable<string | Buffer>> {
  if (reading.filter.summary) throw new Refusal('invalid-input', 'summary: A file holds the rows. Leave it out.');
  const { columns } = arrangementOf(list, reading.filter);
  const heading = inWords ? (name: string) => labelOf(list, name) : undefined;
  return exportList({ word: list.word, columns, heading }, batchesOf(list, reading), format);
}

async function* jsonArray(batches: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  let before = '[\n';
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield before + rows.map((row) => JSON.stringify(row)).join(',\n');
    before = ',\n';
  }
  yield before === ',\n' ? '\n]\n' : '[]\n';
}

function printSummary<Row>(list: List<Row>, { count, totals }: Summary): string[] {
  const lines = totals.flatMap(({ currency, amounts }) =>
    Object.entries(amounts).map(([name, amount]) => `${labelOf(list, name)}: ${grouped(amount)} ${currency}`.trim()),
  );
  return [`${plural(count, 'row')}.`, ...lines];
}

/** What `retro WORD` and `retro export WORD` do. */
export async function writeList<Row>(
  list: List<Row>,
  usual: (typeof FORMATS)[number],
  terminal: Terminal,
  print?: Printer<Row[]>,
): Promise<void> {
  const format = terminal.format(FORMATS) ?? usual;
  const file = terminal.take('output');
  const filter = terminal.input(list.filter);
  const { columns } = arrangementOf(list, filter);
  await terminal.withLedger(async (ledger) => {
    const reading = { ledger, filter, onNote: (note: string) => terminal.note(note) };
    if (filter.summary && file === undefined) {
      for await (const { summary } of list.read(ledger, filter))
        terminal.print(summary!, (it) => printSummary(list, it));
      return;
    }
    if (filter.summary) throw new Refusal('invalid-input', '--summary is printed. Leave out --output.');
    if (terminal.json) return terminal.deliver(jsonArray(batchesOf(list, reading)), file);
    if (format !== 'table') return terminal.deliver(await fileOfList(list, reading, format), file);
    const rows: Row[] = [];
    for await (const batch of batchesOf(list, reading)) for (const row of batch) rows.push(row);
    if (print && file === undefined && filter.columns === undefined) return terminal.print(rows, print);
    const lines = showList({ columns }, rows).map((line) => `${tame(line)}\n`);
    await terminal.deliver([lines.join('')], file);
  });
}
