import { total } from '#core';
import { cessionColumnOf, type Terms, type TreatyTerms } from '#rules/rating';

/** What one new loss brings to a treaty's layer: a part of the whole loss, and parts of some layers of it. */
export interface Passage {
  whole: number;
  layers: { retention: number; limit: number; weight: number }[];
}

/** A function of the loss that runs straight between its bends. */
interface Bent {
  at: (loss: number) => number;
  bends: number[];
}

const FLAT = 1e-9;

/** Each stretch between two bends. The last has no end. */
function stretchesOf({ at, bends }: Bent): { from: number; to: number; slope: number }[] {
  const starts = [...new Set([0, ...bends])].sort((a, b) => a - b);
  return starts.map((from, i) => {
    const to = starts[i + 1] ?? Infinity;
    const probe = to === Infinity ? 2 * from + 1 : to;
    return { from, to, slope: (at(probe) - at(from)) / (probe - from) };
  });
}

function layerOf(amount: Bent, retention: string | undefined, limit: string | undefined): Bent {
  const low = Number(retention ?? 0);
  const width = Number(limit ?? Infinity);
  const crossings = stretchesOf(amount).flatMap(({ from, to, slope }) =>
    [low, low + width]
      .map((level) => from + (level - amount.at(from)) / slope)
      .filter((loss) => loss > from && loss < to),
  );
  return { at: (loss) => Math.min(width, Math.max(0, amount.at(loss) - low)), bends: [...amount.bends, ...crossings] };
}

/** Nothing if a cession is a column, which a new loss does not have. */
function inLayerOf(
  terms: TreatyTerms,
  below: (terms: Terms) => TreatyTerms[],
  done: Map<string, Bent | undefined>,
): Bent | undefined {
  if (done.has(terms.id)) return done.get(terms.id);
  const takes = below(terms).map((lower) => ({
    share: Number(lower.share ?? 1),
    inLayer: inLayerOf(lower, below, done),
  }));
  if (cessionColumnOf(terms) !== undefined || takes.some(({ inLayer }) => !inLayer)) return undefined;
  const cession = Number(terms.cession ?? 1);
  const known = new Map<number, number>();
  const left = (loss: number): number =>
    cession * Math.max(0, loss - total(takes, ({ share, inLayer }) => share * inLayer!.at(loss)));
  const subject: Bent = {
    // Each treaty above asks again, and a deep programme would take exponential time.
    at: (loss) => known.get(loss) ?? known.set(loss, left(loss)).get(loss)!,
    bends: [...new Set(takes.flatMap(({ inLayer }) => inLayer!.bends))],
  };
  done.set(terms.id, layerOf(layerOf(subject, terms.riskRetention, terms.riskLimit), terms.retention, terms.limit));
  return done.get(terms.id);
}

/** As in pricing, each new loss is one risk. The aggregate terms of the treaties below are not met. */
export function passageOf(terms: TreatyTerms, below: (terms: Terms) => TreatyTerms[]): Passage | undefined {
  const inLayer = inLayerOf(terms, below, new Map());
  if (!inLayer) return undefined;
  const stretches = stretchesOf(inLayer);
  const whole = stretches.at(-1)!.slope;
  const layers: Passage['layers'] = [];
  for (const { from, to, slope } of stretches) {
    const last = layers.at(-1);
    if (last && Math.abs(last.weight - (slope - whole)) < FLAT) last.limit = to - last.retention;
    else layers.push({ retention: from, limit: to - from, weight: slope - whole });
  }
  return { whole, layers: layers.filter(({ weight }) => Math.abs(weight) >= FLAT) };
}

export function through({ whole, layers }: Passage, loss: number): number {
  return (
    whole * loss +
    total(layers, ({ retention, limit, weight }) => weight * Math.min(limit, Math.max(0, loss - retention)))
  );
}
