import { plural } from '#core';
import { type CheckedPack, checkPack } from '#oversight/audit';
import type { Call } from '../call.js';

function showCheck({ ok, documents, files, events, head, faults }: CheckedPack): string[] {
  if (!ok) return [...faults, 'The pack is NOT as it was written.'];
  return [
    `The pack agrees with itself: ${plural(documents, 'document')}, ${plural(files, 'file')}, ${plural(events, 'event')}.`,
    `It was read from the log up to position ${head.position}, whose hash is ${head.hash}.`,
  ];
}

export async function checkEvidence(call: Call): Promise<void> {
  const checked = await checkPack(call.take('file')!);
  call.print(checked, showCheck);
  if (!checked.ok) call.fail();
}
