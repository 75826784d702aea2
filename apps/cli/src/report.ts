import { messageOf, Refusal } from '#core';
import { showFault } from './show/fault.js';
import { note, printJson } from './show/print.js';

/** Says what went wrong, and returns the exit status. Commander has already printed a usage error. */
export function report(error: unknown, usage: boolean, json: boolean): number {
  if (error instanceof Refusal) {
    const { code, message, faults } = error;
    note(...faults.flatMap(showFault), message);
    if (json) printJson({ code, message, faults });
    return 2;
  }
  if (!usage)
    note(...(process.env.RETRO_DEBUG && error instanceof Error ? String(error.stack) : messageOf(error)).split('\n'));
  if (json) printJson({ code: usage ? 'invalid-input' : 'failed', message: messageOf(error), faults: [] });
  return usage ? 2 : 1;
}
