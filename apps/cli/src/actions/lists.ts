import { exportList, type List, type ListName, LISTS } from '#ledger';
import { ListRuns, ShowRun } from '#finance/runs';
import type { Call } from '../call.js';
import { deliver, formatOf } from '../deliver.js';
import { showList } from '../show/list.js';
import { tame } from '../show/print.js';
import { showRun } from '../show/run.js';
import { table } from '../show/table.js';

async function* jsonArray(batches: AsyncIterable<unknown[]>): AsyncGenerator<string> {
  let before = '[\n';
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield before + rows.map((row) => JSON.stringify(row)).join(',\n');
    before = ',\n';
  }
  yield before === ',\n' ? '\n]\n' : '[]\n';
}

export async function list(call: Call, name: ListName, usual: 'table' | 'csv'): Promise<void> {
  const chosen: List = LISTS[name];
  const [format = usual, file] = [formatOf(call, ['table', 'csv', 'xlsx']), call.take('output')];
  // Here --actor asks whose events to show.
  const filter = name === 'audit' ? { ...call.values, actor: call.statedActor } : call.values;
  await call.withLedger(async (ledger) => {
    const batches = call.naming(() => chosen.read(ledger, filter));
    if (call.json) return deliver(jsonArray(batches), file);
    if (format !== 'table') return deliver(await exportList(chosen, name, batches, format), file);
    const rows: unknown[] = [];
    for await (const batch of batches) for (const row of batch) rows.push(row);
    await deliver(
      [
        showList(chosen, rows)
          .map((line) => `${tame(line)}\n`)
          .join(''),
      ],
      file,
    );
  });
}

export async function runs(call: Call): Promise<void> {
  const id = call.take('id');
  await call.withLedger(async (ledger) => {
    if (id !== undefined) return call.print(await ledger.ask(new ShowRun({ id })), showRun);
    call.print(await ledger.ask(new ListRuns({ limit: 20 })), (all) => {
      const rows = all.map((run) => [
        run.id,
        run.startedAt,
        run.actor,
        run.valuation,
        run.status,
        run.adjustments,
        run.invoices + run.creditNotes,
        run.waiting.length,
      ]);
      return rows.length > 0
        ? table(['Run', 'Started', 'Actor', 'Valuation', 'Status', 'Adjustments#', 'Documents#', 'Waiting#'], rows)
        : ['None.'];
    });
  });
}
