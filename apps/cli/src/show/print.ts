/** A file's name or heading could hold codes that drive the terminal. */
export function tame(line: string): string {
  return line.replace(/\p{Cc}/gu, '\uFFFD');
}

export function print(...lines: string[]): void {
  process.stdout.write(lines.map((line) => `${tame(line)}\n`).join(''));
}

/** Progress and warnings go to standard error. */
export function note(...lines: string[]): void {
  process.stderr.write(lines.map((line) => `${tame(line)}\n`).join(''));
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A heading with its lines under it, or nothing if there are none. */
export function section(heading: string, lines: readonly string[] | undefined): string[] {
  return lines?.length ? ['', heading, ...indent(lines)] : [];
}
