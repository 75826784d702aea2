import { contractImportOptions, ImportContracts } from '#book/contracts';
import { ImportLosses, type LossImport, lossImportOptions } from '#book/losses';
import { plural } from '#core';
import type { Call } from '../call.js';
import { note, print } from '../show/print.js';
import { showFile, showMovements, showWarnings } from '../show/reading.js';

export async function importContracts(call: Call): Promise<void> {
  const sources = call.files();
  const command = new ImportContracts({ ...call.input(contractImportOptions), sources }, call.author);
  const result = await call.withLedger((ledger) => ledger.send(command));
  note(...showWarnings(result.warnings));
  call.print(result, ({ recorded, endorsed, unchanged }) => [
    `${plural(recorded, 'contract')} recorded, ${endorsed} endorsed, ${unchanged} unchanged.`,
  ]);
}

export async function importLosses(call: Call): Promise<void> {
  const sources = call.files();
  const preview = ({ files, movements, warnings }: LossImport): void => {
    if (!call.json) print(...files.flatMap(showFile), ...showMovements(movements));
    note(...showWarnings(warnings));
  };
  const command = new ImportLosses({ ...call.input(lossImportOptions), sources, preview }, call.author);
  const result = await call.withLedger((ledger) => ledger.send(command));
  call.print(result, ({ valued, restated, unchanged }) => [
    `${plural(valued, 'valuation')} recorded, ${restated} restated, ${unchanged} unchanged.`,
  ]);
}
