import { type Cell, TELLING_LENGTH } from '#platform/tables';
import { hints } from '../columns/hints.js';
import type { LossRun } from './loss-run.js';

const SPACE = 32;

/** The columns in which two rows of one claim with the same figures can still differ. */
export function markedColumns({ table, columns, layout }: LossRun): number[] {
  const { status, reportDate, amountType, ...compared } = columns.text;
  const wholes = columns.amounts.filter((_, i) => !layout.roles[i]?.part).map(({ index }) => index);
  const settled = new Set([...Object.values(compared), ...wholes]);
  return [...table.headings.keys()].filter(
    (column) => !settled.has(column) && !hints(table.headings[column]!, 'rowNumber'),
  );
}

/** Cheques can be equal in every cell. */
export function listsPayments({ table }: LossRun): boolean {
  return table.headings.some((heading) => hints(heading, 'payment'));
}

/** One step of the FNV-1a hash. Spaces are passed over, and 0 ends a cell. */
export function mix(hash: number, code: number): number {
  return code === SPACE ? hash : Math.imul(hash ^ (code + 1), 16777619);
}

/** Gives each row a number that only a true repeat of it shares. */
export function rowMarker(run: LossRun): (cells: Cell[], row: number) => number {
  if (listsPayments(run)) return (_, row) => row;
  const columns = markedColumns(run);
  return (cells) => {
    let hash = 0;
    for (const column of columns) {
      const cell = cells[column] ?? '';
      const text = typeof cell === 'string' ? cell : cell.text;
      for (let i = 0; i < Math.min(text.length, TELLING_LENGTH); i++) hash = mix(hash, text.charCodeAt(i));
      hash = mix(hash, 0);
    }
    return hash;
  };
}
