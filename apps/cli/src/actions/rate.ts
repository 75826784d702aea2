import { lossRunOptions, printFileReport, rateFiles } from '#book/intake';
import { strict } from '#core';
import { showWarnings } from '#platform/terminal';
import type { Call } from '../call.js';
import { deliver } from '../deliver.js';
import { note } from '../show/print.js';
import { showWorksheet } from '../show/worksheet.js';

export async function rate(call: Call): Promise<void> {
  const [contract] = call.files('contract');
  const losses = call.files();
  const more = { plans: call.files('plans'), facts: call.files('facts') };
  const unmatchedFile = call.take('unmatched');
  const options = { ...call.input(strict(lossRunOptions)), unmatched: unmatchedFile !== undefined };
  const { adjustments, files, warnings, unmatched } = await rateFiles(contract!, losses, options, more);
  note(...files.flatMap(printFileReport), ...showWarnings(warnings));
  if (unmatched !== undefined) await deliver([unmatched], unmatchedFile);
  call.print(adjustments, () => adjustments.flatMap((adjustment) => ['', ...showWorksheet(adjustment)]));
}
