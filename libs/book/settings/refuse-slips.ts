import { type Findings, Refusal } from '#core';
import { NOW, type Transaction } from '#platform/event-store';
import { readSettings } from './settings.js';
import { isSlip, slipsIn } from './slips.js';

/** A slip is only a warning, so that scripts keep working, unless the desk has asked for more. */
export async function refuseSlips({ sql }: Transaction, { warnings }: Findings): Promise<void> {
  if (!warnings.some(({ code }) => isSlip(code))) return;
  const setting = (await readSettings({ sql, position: NOW })).refuseSlips;
  const refused = warnings.filter(({ code }) => setting !== undefined && slipsIn(setting).includes(code));
  if (refused.length === 0) return;
  throw new Refusal(
    'slip-refused',
    'The setting refuseSlips refuses this, and nothing was recorded. If it is meant, take its code out of the setting.',
    refused.map(({ code, message, examples }) => ({
      message: [`${code}:`, message, examples.join('; ')].join(' ').trim(),
    })),
  );
}
