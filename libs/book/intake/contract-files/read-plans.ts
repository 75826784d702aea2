import { isDeepStrictEqual } from 'node:util';
import { type Findings, plural } from '#core';
import { inspectFile, readJsonRecords, refuseFile, type Source } from '#platform/tables';
import { checkPlan, type Plan } from '#rules/rating';
import { checkFileCount } from '../file-count.js';
import type { FileOptions } from '../loss-runs/read-options.js';

const MAX_PLANS = 1000;

export interface ReadPlan {
  plan: Plan;
  source: { name: string; sha256: string; row: number };
}

/** Reads and checks the plans in files of JSON. What is wrong with them goes into `findings`. */
export async function readPlanFiles(
  sources: readonly Source[],
  options: Pick<FileOptions, 'encoding'>,
  findings: Findings,
): Promise<ReadPlan[]> {
  checkFileCount(sources);
  const plans = new Map<string, ReadPlan>();
  for (const source of sources) {
    try {
      const file = await inspectFile(source);
      const records = await readJsonRecords(file, options);
      if (!records)
        throw refuseFile('It is not JSON. Give a plan such as {"name": "fees", "lines": [...]}, or a list of them.');
      if (records.length === 0) throw refuseFile('It holds no plan.');
      if (plans.size + records.length > MAX_PLANS)
        throw refuseFile(`Import at most ${plural(MAX_PLANS, 'plan')} at once.`);
      for (const { row, value } of records) {
        const place = { file: file.name, row };
        const checked = checkPlan(value);
        if ('faults' in checked) {
          for (const fault of checked.faults) findings.fault({ ...place, ...fault });
          continue;
        }
        const plan = checked.value;
        const earlier = plans.get(plan.name);
        if (!earlier) plans.set(plan.name, { plan, source: { name: file.name, sha256: file.sha256, row } });
        else if (!isDeepStrictEqual(earlier.plan, plan)) {
          findings.fault({
            ...place,
            message: `The plan ${plan.name} also stands in ${earlier.source.name}, with other lines. Keep one.`,
          });
        }
      }
    } catch (error) {
      findings.absorb(error, source.name);
    }
  }
  return [...plans.values()];
}
