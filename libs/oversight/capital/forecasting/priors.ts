import { amountOf, basisOf, emerged, type Exposure, exposureBase, type Prior } from '#rules/forecast';

/** With neither a stated ratio nor a peer. It is listed as a gap. */
export const USUAL_LOSS_RATIO = 0.65;
/** Nothing is known of the contract's own losses, so they may well be nothing, or twice as much. */
const CV = 1;
const MAX_SIZES = 500;

/** In the reporting currency. */
interface Peers {
  losses: number;
  /** Each one's premium, times the part of its losses that has emerged. Without a premium, each counts as 1. */
  used: number;
  sizes: number[];
}

function emergedOf(exposure: Exposure): number | undefined {
  const pattern = exposure.known[basisOf(exposure)]?.pattern;
  return pattern && exposure.valuation && !exposure.group.model ? emerged(pattern, exposure.age) : undefined;
}

/** Whether it has no losses to develop, though some are still to emerge. */
export function isBare(exposure: Exposure): boolean {
  const hasNone = amountOf(exposure, 'incurred') === 0 && amountOf(exposure, 'paid') === 0;
  return hasNone && !exposure.sources && (emergedOf(exposure) ?? 1) < 1 - 1e-6;
}

/** What a group's contracts say of one that has no losses yet: the Cape Cod estimate. */
export class Priors {
  private readonly peers = new Map<string, Peers>();
  /** The contracts that were given one, by where it came from. */
  readonly given = { stated: [] as string[], peers: [] as string[], usual: [] as string[], none: [] as string[] };

  learn(exposure: Exposure): void {
    const part = emergedOf(exposure);
    if (part === undefined || exposure.sources) return;
    const { rate, known } = exposure;
    const peers = this.peersOf(exposure);
    peers.losses += rate * amountOf(exposure, basisOf(exposure));
    peers.used += part * this.sizeOf(exposure);
    for (const { loss, alae } of (known.incurred ?? known.paid)!.occurrences)
      if (loss > 0 && peers.sizes.length < MAX_SIZES) peers.sizes.push(rate * (loss + alae));
  }

  for(exposure: Exposure): Prior | undefined {
    const { agreement, group, rate } = exposure;
    const { losses, used, sizes } = this.peersOf(exposure);
    const base = exposureBase(agreement);
    const choices: [keyof Priors['given'], number | undefined][] = [
      [
        'stated',
        base === undefined || group.expectedLossRatio === undefined ? undefined : base * group.expectedLossRatio,
      ],
      ['peers', losses > 0 && used > 0 ? ((losses / used) * this.sizeOf(exposure)) / rate : undefined],
      ['usual', base === undefined ? undefined : base * USUAL_LOSS_RATIO],
    ];
    const [from = 'none', ultimate] = choices.find(([, amount]) => amount !== undefined) ?? [];
    this.given[from].push(agreement.terms.id);
    return ultimate === undefined ? undefined : { ultimate, cv: CV, sizes: sizes.map((size) => size / rate) };
  }

  private sizeOf({ agreement, rate }: Exposure): number {
    const base = exposureBase(agreement);
    return base === undefined ? 1 : rate * base;
  }

  private peersOf({ groupName, agreement }: Exposure): Peers {
    const key = `${exposureBase(agreement) === undefined} ${groupName}`;
    if (!this.peers.has(key)) this.peers.set(key, { losses: 0, used: 0, sizes: [] });
    return this.peers.get(key)!;
  }
}
