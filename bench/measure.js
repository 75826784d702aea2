import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const python = (program) => execFileSync(process.env.PYTHON ?? 'python3', ['-c', program], { encoding: 'utf8' });

export async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, seconds: (performance.now() - start) / 1000 };
}

/** The seconds for which all cores together were busy during some work, in any process. */
export async function busyDuring(work) {
  const busy = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0) / 1000;
  const before = busy();
  return { ...(await work()), busy: busy() - before };
}

export const percent = (share) => `${Math.round(100 * share)}%`;
