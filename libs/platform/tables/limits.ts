import { Refusal } from '#core';

const MIB = 1024 * 1024;

/** Each is well above real use, and is stated in docs/files.md. */
export const LIMITS = {
  fileBytes: 4096 * MIB,
  rows: 50_000_000,
  columns: 1000,
  cellLength: 32_767,
  rowLength: 4 * MIB,
  rowsAboveHeader: 100,
  jsonBytes: 256 * MIB,
  jsonRecordLength: 16 * MIB,
  jsonValues: 20_000_000,
  nesting: 16,
  unpackedBytes: 2048 * MIB,
  sharedTextBytes: 256 * MIB,
  workbookParts: 10_000,
};

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}

export function refuseFile(message: string, row?: number): Refusal {
  return new Refusal('unreadable-file', message, row === undefined ? [] : [{ row, message }]);
}
