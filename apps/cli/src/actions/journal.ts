import { knownAtSchema } from '#platform/event-store';
import {
  closeInput,
  CloseMonth,
  CutBatch,
  describeControl,
  JOURNAL_FORMATS,
  journalFilter,
  ShowJournal,
  ShowJournalStatus,
  writeJournal,
} from '#finance/journal';
import { strict } from '#core';
import type { Call } from '../call.js';
import { deliver, formatOf } from '../deliver.js';
import { indent, note } from '../show/print.js';

export async function exportJournal(call: Call): Promise<void> {
  const [format = 'csv', file] = [formatOf(call, JOURNAL_FORMATS), call.take('output')];
  const query = new ShowJournal(call.input(journalFilter));
  const journal = await call.withLedger((ledger) => ledger.ask(query));
  await deliver(call.json ? [`${JSON.stringify(journal)}\n`] : writeJournal(journal, format), file);
  note(...describeControl(journal.control));
}

export async function close(call: Call): Promise<void> {
  const command = new CloseMonth(call.input(closeInput), call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ closedThrough }) => [
    `Closed through ${closedThrough}. What is dated earlier now posts to the first open day.`,
  ]);
}

export async function batch(call: Call): Promise<void> {
  call.print(await call.withLedger((ledger) => ledger.send(new CutBatch({}, call.author))), ({ batch: cut }) =>
    cut
      ? [
          `Batch ${cut.number}. Export it with: retro export journal --batch ${cut.number}`,
          ...indent(describeControl(cut)),
        ]
      : ['Every entry is in a batch already.'],
  );
}

export async function status(call: Call): Promise<void> {
  const query = new ShowJournalStatus(call.input(strict({ knownAt: knownAtSchema })));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), ({ closedThrough, batches }) => [
    closedThrough ? `Closed through ${closedThrough}.` : 'No month is closed.',
    ...batches.flatMap((each) => [`Batch ${each.number}`, ...indent(describeControl(each))]),
  ]);
}
