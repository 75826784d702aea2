import { plural, Refusal } from '#core';
import type { Source } from '#platform/tables';

export const MAX_FILES = 1000;

export function checkFileCount(sources: readonly Source[]): void {
  if (sources.length > MAX_FILES)
    throw new Refusal('too-many-files', `Import at most ${plural(MAX_FILES, 'file')} at once.`);
}
