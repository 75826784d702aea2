import { grouped, type Warning } from '#core';

/** A file's name or heading could hold codes that drive the terminal. */
export function tame(line: string): string {
  return line.replace(/\p{Cc}/gu, '\uFFFD');
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A heading with its lines under it, or nothing if there are none. */
export function section(heading: string, lines: readonly string[] | undefined): string[] {
  return lines?.length ? ['', heading, ...indent(lines)] : [];
}

export function showWarnings(warnings: readonly Warning[]): string[] {
  return warnings.flatMap(({ message, count, examples }) => [
    `Warning${count > 1 ? ` (${grouped(String(count))} times)` : ''}: ${message}`,
    ...indent(examples),
  ]);
}
