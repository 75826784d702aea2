import type { Wording } from '#platform/operations';

const AS_SHOWN = 'As the file shows';

/** How flags and forms speak of `fileOptions`, which every import takes. */
export const FILE_FIELDS = {
  decimal: {
    value: 'mark',
    label: 'Decimal mark',
    none: AS_SHOWN,
    help: 'point or comma, when the file does not show which',
  },
  dates: {
    value: 'order',
    label: 'Order of dates',
    none: AS_SHOWN,
    help: 'mdy or dmy, when the file does not show which',
  },
  sheet: { value: 'name', label: 'Sheets' },
  shortRows: { value: 'pad', label: 'Rows with too few cells', none: 'Stop if in doubt' },
  separator: { value: 'character', help: 'The character between cells, or "tab"' },
  encoding: { value: 'name' },
} satisfies Record<string, Wording>;
