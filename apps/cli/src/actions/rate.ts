import { lossRunOptions, printFileReport, rateFiles } from '#book/intake';
import { strict } from '#core';
import { showWarnings } from '#platform/terminal';
import type { Call } from '../call.js';
import { note } from '../show/print.js';
import { showWorksheet } from '../show/worksheet.js';

export async function rate(call: Call): Promise<void> {
  const [contract] = call.files('contract');
  const losses = call.files();
  const more = { plans: call.files('plans'), facts: call.files('facts') };
  const { adjustments, files, warnings } = await rateFiles(contract!, losses, call.input(strict(lossRunOptions)), more);
  note(...files.flatMap(printFileReport), ...showWarnings(warnings));
  call.print(adjustments, () => adjustments.flatMap((adjustment) => ['', ...showWorksheet(adjustment)]));
}
