import { type Count, type Distribution, seeded } from '#rules/statistics';
import { type Losses, lossesOf, type Plan } from './plan.js';

/**
 * Draws the claims of each scenario. Every day of the term is as likely as the next.
 * A seed gives the same claims under any plan, so that plans compare fairly.
 */
export function simulate(
  count: Count,
  severity: Distribution,
  plan: Pick<Plan, 'cover' | 'timing' | 'own'>,
  scenarios: number,
  seed: number,
): Losses[] {
  const random = seeded(seed);
  const drawElapsed = seeded(~seed);
  const drawCount = count.sampler(random);
  const drawLoss = severity.sampler(random);
  const { cover, timing, own } = plan;
  return Array.from({ length: scenarios }, (): Losses => {
    let gross = 0;
    let counted = 0;
    const sums = own?.readsEach ? own.none() : undefined;
    const hits: { loss: number; elapsed: number }[] = [];
    for (let left = drawCount(); left > 0; left--) {
      const loss = drawLoss();
      gross += loss;
      counted += cover.counted(loss);
      if (sums) own!.addLoss(sums, loss);
      if (timing && loss > cover.retention) hits.push({ loss, elapsed: drawElapsed() });
    }
    return { gross, counted, reinstated: timing ? lossesOf({ cover, timing }, hits).reinstated : undefined, sums };
  });
}
