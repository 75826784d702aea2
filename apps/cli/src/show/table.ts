import { grouped } from '#core';

type Cell = string | number | null | undefined;

/** Aligns rows. A heading that ends in `$` holds amounts, and one in `#` counts. Columns with nothing in them go. */
export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  const columns = headings.flatMap((heading, i) => {
    const cells = rows.map((row) => (heading.endsWith('$') ? grouped(String(row[i] ?? '')) : String(row[i] ?? '')));
    if (cells.every((cell) => cell === '')) return [];
    const texts = [heading.replace(/[$#]$/, ''), ...cells];
    const width = texts.reduce((most, text) => Math.max(most, text.length), 0);
    return [texts.map((text) => (/[$#]$/.test(heading) ? text.padStart(width) : text.padEnd(width)))];
  });
  const lines = (columns[0] ?? []).map((_, row) =>
    columns
      .map((column) => column[row])
      .join('  ')
      .trimEnd(),
  );
  return lines[0] === '' ? lines.slice(1) : lines;
}
