import { scr as scrOf, tableOne } from '#rules/forecast';
import type { Call } from '../call.js';
import { readRequest } from '../read-request.js';
import { showFormula, showTableOne } from '../show/formula.js';

export async function scr(call: Call): Promise<void> {
  call.print(scrOf(await readRequest(call.files('file')[0]!)), showFormula);
}

export function paper(call: Call): Promise<void> {
  return Promise.resolve(call.print(tableOne(), showTableOne));
}
