import { plural } from '#core';
import { refuseFile } from '../limits.js';
import { columnOf } from './calculate.js';
import type { WorkbookParts } from './workbook-parts.js';

const MAX_MERGES = 1_000_000;
const OVERLAP = 60;

/** What must be known of a whole sheet before its first row is read. */
export interface SheetSurvey {
  /** For each row, the cells that are merged downwards from it, with the last row that each spans. */
  merges: Map<number, Map<number, number>>;
  /** Whether its formulas' zeros only stand in for results. */
  uncalculated: boolean;
}

/** A program that does not calculate, such as XlsxWriter, stores 0 for each formula and asks for `recalculation`. */
export async function surveySheet(parts: WorkbookParts, path: string, recalculation: boolean): Promise<SheetSurvey> {
  const merges: SheetSurvey['merges'] = new Map();
  let count = 0;
  let uncalculated = recalculation;
  let tail = '';
  for await (const bytes of parts.bytes(path)) {
    const seam = tail + bytes.toString('latin1', 0, OVERLAP);
    const isWorthReading = bytes.includes('mergeCell ') || (uncalculated && bytes.includes('f>'));
    const text = isWorthReading ? tail + bytes.toString('latin1') : seam;
    for (const [, column, top, bottom] of text.matchAll(/mergeCell ref="([A-Z]{1,3})(\d+):[A-Z]{1,3}(\d+)"/g)) {
      if (top === bottom) continue;
      if (++count > MAX_MERGES)
        throw refuseFile(`It has more than ${plural(MAX_MERGES, 'merged cell')}. Unmerge them.`);
      const ofRow = merges.get(Number(top)) ?? new Map<number, number>();
      merges.set(Number(top), ofRow.set(columnOf(column!), Number(bottom)));
    }
    uncalculated &&= !/<\/(?:\w+:)?f>\s*<(?:\w+:)?v>-?(?:[1-9]|0\.0*[1-9])/.test(text);
    tail = (tail + bytes.toString('latin1', Math.max(0, bytes.length - OVERLAP))).slice(-OVERLAP);
  }
  return { merges, uncalculated };
}
