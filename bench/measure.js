import { execFileSync } from 'node:child_process';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const python = (program) => execFileSync(process.env.PYTHON ?? 'python3', ['-c', program], { encoding: 'utf8' });

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

export const percent = (share) => `${Math.round(100 * share)}%`;
