import { isDeepStrictEqual } from 'node:util';
import { rateFiles } from '#book/intake';
import { messageOf, Refusal } from '#core';
import { file } from '../support/files.js';
import { generateLossRun } from '../support/layouts/generate.js';
import { policy } from '../support/terms.js';

const FILES = Number(process.env.LAYOUT_FILES ?? 200);
const FIRST = Number(process.env.LAYOUT_SEED ?? 1);

/** Whether someone who knows the file would choose an answer. The totals beside it play no part. */
function isRight({ options: { map = [], ...flags } }, { columns, options }) {
  const holds = (pair) => {
    const [name, target] = pair.split('=');
    return (columns[name.slice(1) - 1] ?? columns.find(({ heading }) => heading === name))?.is.includes(target);
  };
  return map.every(holds) && Object.entries(flags).every(([name, value]) => isDeepStrictEqual(options[name], value));
}

async function follow(run) {
  const sources = [file('losses', run.content)];
  const contract = file('contract.json', policy(run.terms));
  let options = { policy: 'C-1', valuation: '2024-06-30', map: [] };
  for (let rounds = 0; ; rounds++) {
    try {
      const { adjustments } = await rateFiles(contract, sources, options);
      return { rounds, losses: adjustments[0].figures.losses };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const chosen = error.faults.flatMap(
        ({ question }) => question?.answers.find((answer) => isRight(answer, run)) ?? [],
      );
      if (chosen.length === 0 || rounds === 3) return { rounds, refusal: messageOf(error) };
      for (const { options: more } of chosen)
        options = { ...options, ...more, map: [...options.map, ...(more.map ?? [])] };
    }
  }
}

it(`misreads none of ${FILES} generated loss runs, and reads each by following its messages`, async () => {
  const wrong = [];
  const tally = { unaided: 0, afterOneRound: 0, afterMore: 0, rightlyRefused: 0 };
  for (let seed = FIRST; seed < FIRST + FILES; seed++) {
    const run = await generateLossRun(seed);
    const { rounds, losses, refusal } = await follow(run);
    const namesCause = run.losses !== undefined || /is in "EUR"|Put quotes around/.test(refusal);
    if (losses !== run.losses || !namesCause)
      wrong.push({ seed, wanted: run.losses, losses, rounds, refusal, habits: JSON.stringify(run.habits) });
    else tally[losses === undefined ? 'rightlyRefused' : (['unaided', 'afterOneRound'][rounds] ?? 'afterMore')] += 1;
  }
  if (process.env.LAYOUT_FILES) console.log(tally);
  expect(wrong).toEqual([]);
}, 1_800_000);
