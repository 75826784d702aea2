import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ListAdjustments } from '#book/adjustments';
import { SNAPSHOT_JOB, StateAssumptions } from '#oversight/capital';
import { ImportContracts } from '#book/contracts';
import { assumptionChanges } from '#rules/forecast';
import { invoiceColumns, ListInvoices } from '#finance/invoicing';
import { ImportLosses } from '#book/losses';
import { parseInput, plural } from '#core';
import { printRun, RunJobs, StartRun } from '#finance/runs';
import { ChangeSettings, DescribeParty } from '#book/settings';
import type { Source } from '#platform/tables';
import { showList } from '#platform/operations';
import { indent } from '#platform/terminal';
import type { Call } from '../call.js';
import { readRequest } from '../read-request.js';
import { showWorksheet } from '../show/worksheet.js';

const BOOK = join(createRequire(import.meta.url).resolve('#package'), '../examples/book');
const VALUATION = '2025-06-30';
const SETTINGS = {
  issuerName: 'Example Mutual Insurance',
  issuerAddress: '1 Example Quay; Portland ME 04101',
  issuerContact: 'billing@example.com',
  paymentInstructions: 'This is a sample. Do not pay it.',
};

function files(prefix: string): Source[] {
  return readdirSync(BOOK)
    .filter((name) => name.startsWith(prefix))
    .sort()
    .map((name) => ({ name, path: join(BOOK, name) }));
}

/** It never reads DATABASE_URL or RETRO_DATA, so sample invoices cannot reach a real ledger. */
export async function demo(call: Call): Promise<void> {
  const dataFolder = call.dataFolder === undefined ? '.retro-demo' : join(call.dataFolder, 'demo');
  const author = { actor: 'demo' };
  const result = await call.withLedger(
    async (ledger) => {
      await ledger.send(new ChangeSettings({ changes: SETTINGS }, author));
      await ledger.send(
        new DescribeParty({ name: 'Alder Freight Lines', address: '12 Sample Road; Newark NJ 07105' }, author),
      );
      const contracts = await ledger.send(new ImportContracts({ sources: files('contracts') }, author));
      const losses = await ledger.send(new ImportLosses({ sources: files('losses') }, author));
      const changes = parseInput(assumptionChanges, await readRequest(files('assumptions')[0]!));
      await ledger.send(new StateAssumptions({ changes }, author));
      await ledger.jobs.connect([...RunJobs.KINDS, SNAPSHOT_JOB]);
      await ledger.jobs.work();
      const run = await ledger.finish((await ledger.send(new StartRun({ valuation: VALUATION }, author))).id);
      await ledger.idle();
      const adjustments = await ledger.all((page) => new ListAdjustments(page));
      const invoices = await ledger.all((page) => new ListInvoices(page));
      return { dataFolder, contracts, losses, run, adjustments, invoices };
    },
    { dataFolder },
  );

  if (call.take('serve')) return (await import('./serve.js')).serveDemo(call, dataFolder);

  const { contracts, losses, run, adjustments, invoices } = result;
  const shown = adjustments.findLast(({ contract }) => contract === 'WC-2023-ALDER')!;
  const program = `${process.env.npm_lifecycle_event === 'start' ? 'npx ' : ''}retro`;
  const retro = `${program} --data ${dataFolder}`;
  call.print(result, () => [
    `An invented book: ${plural(contracts.recorded + contracts.unchanged, 'contract')} and ${plural(losses.files.length, 'loss run')}, from examples/book.`,
    ...(contracts.recorded === 0 ? ['It was here already, so running it again bills nothing more.'] : []),
    ...printRun(run),
    '',
    ...showWorksheet(shown),
    '',
    'Invoices and credit notes',
    ...indent(showList({ columns: invoiceColumns }, invoices)),
    '',
    'Try next:',
    ...indent([
      `${retro} explain ${shown.contract}`,
      `${retro} audit --invoice 1`,
      `${retro} document 1`,
      `${retro} snapshot 1`,
      `${retro} verify`,
    ]),
    '',
    `To open this book in the console: ${program}${call.dataFolder ? ` --data ${call.dataFolder}` : ''} demo --serve`,
  ]);
}
