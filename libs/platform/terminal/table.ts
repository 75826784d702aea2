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

export function tableOrNone(headings: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  return rows.length > 0 ? table(headings, rows) : ['None.'];
}

/** Each name beside its value. What is undefined is left out. */
export function facts(values: object): string[] {
  const rows = Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  return table(['', ''], rows);
}
