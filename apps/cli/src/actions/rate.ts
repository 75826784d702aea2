import { lossRunOptions, rateFiles } from '#book/intake';
import { strict } from '#core';
import type { Call } from '../call.js';
import { note } from '../show/print.js';
import { showFile, showWarnings } from '../show/reading.js';
import { showWorksheet } from '../show/worksheet.js';

export async function rate(call: Call): Promise<void> {
  const [[contract], losses] = [call.files('contract'), call.files()];
  const { adjustments, files, warnings } = await rateFiles(contract!, losses, call.input(strict(lossRunOptions)));
  note(...files.flatMap(showFile), ...showWarnings(warnings));
  call.print(adjustments, () => adjustments.flatMap((adjustment) => ['', ...showWorksheet(adjustment)]));
}
