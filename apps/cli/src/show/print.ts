import { tame } from '#platform/terminal';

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

/** One line that is written over on a terminal, and a line for each quarter in a log. */
export function progress(title: string): (jobs: { done: number; total: number }) => void {
  const { isTTY } = process.stderr;
  let shown = -1;
  return ({ done, total }) => {
    const step = isTTY ? done : Math.floor((4 * done) / total);
    if (total === 0 || step === shown) return;
    shown = step;
    const start = isTTY ? '\r' : '';
    const end = isTTY && done < total ? '' : '\n';
    process.stderr.write(`${start}${title}: ${done} of ${total} jobs${end}`);
  };
}
