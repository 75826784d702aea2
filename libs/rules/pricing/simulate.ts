import { type Count, type Distribution, seeded } from '#rules/statistics';
import { type Losses, lossesOf, type Plan } from './plan.js';

/** Terms with claims on evenly likely days. A seed gives the same claims under any plan, so that plans compare fairly. */
export function simulate(
  count: Count,
  severity: Distribution,
  plan: Pick<Plan, 'cover' | 'timing' | 'own'>,
  scenarios: number,
  seed: number,
): Losses[] {
  const [random, when] = [seeded(seed), seeded(~seed)];
  const [claims, amount] = [count.sampler(random), severity.sampler(random)];
  const { cover, timing, own } = plan;
  return Array.from({ length: scenarios }, (): Losses => {
    let [gross, counted] = [0, 0];
    const sums = own?.readsEach ? own.none() : undefined;
    const hits: { loss: number; elapsed: number }[] = [];
    for (let left = claims(); left > 0; left--) {
      const loss = amount();
      gross += loss;
      counted += cover.counted(loss);
      if (sums) own!.addLoss(sums, loss);
      if (timing && loss > cover.retention) hits.push({ loss, elapsed: when() });
    }
    return { gross, counted, reinstated: timing ? lossesOf({ cover, timing }, hits).reinstated : undefined, sums };
  });
}
