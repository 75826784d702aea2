import type { ChargeTable } from './tables.js';

const WIDTH = 1080;
const HEIGHT = 500;
const LEFT = 56;
const RIGHT = 496;
const TOP = 44;
const BOTTOM = 452;
const LEVELS = Array.from({ length: 500 }, (_, i) => (i + 0.5) / 500);
const COLOURS = { above: '#f1f3f5', eliminated: '#ffe8cc', loss: '#d0ebff', over: '#ff8787', under: '#69db7c' };

/** The names of the areas above both curves, between them and below both, for each band from the top down. */
const AREAS = {
  'table-m': { title: 'Table M', names: ['n s', 'p t', 'q u'], bounds: ['rG', 'rH'] },
  'table-l': { title: 'Table L', names: ['adj', 'bel', 'cim'], bounds: ['rG', 'rH'] },
  overlap: {
    title: 'Table M with an excess loss factor',
    names: ['AMU', 'BNV', 'COW', 'DPY', 'EQZ'],
    bounds: ['rG', 'rG − k', 'rH', 'rH − k'],
  },
};

const BOUNDS: Record<string, string> = { rG: ', the maximum', rH: ', the minimum' };
const BANDS = ['above the maximum', 'between the bounds', 'below the minimum'];
const OVERLAP_BANDS = [
  'above the maximum',
  'just below the maximum',
  'between the bounds',
  'just below the minimum',
  'further below it',
];

/** `place` is 0 above both curves, 1 between them and 2 below both. */
function meaningOf(kind: keyof typeof AREAS, band: number, place: number): string {
  const where = (kind === 'overlap' ? OVERLAP_BANDS : BANDS)[band]!;
  const meaning = `${['No loss', 'Cut off by the limit', 'Losses'][place]}, ${where}`;
  if (kind === 'overlap') return meaning;
  if (band === 0 && place === 2) return `${meaning} (charge)`;
  return band === 2 && place < 2 ? `${meaning} (savings)` : meaning;
}

interface Area {
  name: string;
  size: number;
  colour: string;
  /** For each level, the entry ratios between which it lies. */
  strip: (i: number) => [number, number];
}

function entryRatiosOf({ totals, expected }: ChargeTable): number[] {
  return LEVELS.map((level) => totals.quantile(level) / expected);
}

/** The four areas that make up the overlap error stand out: M and Q add to it, and V and D take from it. */
function colourOf({ name, colour }: Area): string {
  if ('MQ'.includes(name)) return COLOURS.over;
  if ('VD'.includes(name)) return COLOURS.under;
  return colour;
}

function areasOf(
  kind: keyof typeof AREAS,
  tableM: ChargeTable,
  tableL: ChargeTable,
  ratios: number[],
  top: number,
): (Area & { meaning: string })[] {
  const unlimited = entryRatiosOf(tableM);
  const limited = entryRatiosOf(tableL);
  const edges = [Infinity, ...ratios, 0];
  return AREAS[kind].names.flatMap((names, band) => {
    const high = edges[band]!;
    const low = edges[band + 1]!;
    const held = (ratio: number): number => Math.min(Math.max(ratio, low), high, top);
    const underM = tableM.excess(low) - tableM.excess(high);
    const underL = tableL.excess(low) - tableL.excess(high);
    const areas: Area[] = [
      {
        name: names[0]!,
        size: high - low - underM,
        colour: COLOURS.above,
        strip: (i) => [held(unlimited[i]!), held(top)],
      },
      {
        name: names[1]!,
        size: underM - underL,
        colour: COLOURS.eliminated,
        strip: (i) => [held(limited[i]!), held(unlimited[i]!)],
      },
      { name: names[2]!, size: underL, colour: COLOURS.loss, strip: (i) => [held(0), held(limited[i]!)] },
    ];
    return areas
      .map((area, place) => ({ ...area, meaning: meaningOf(kind, band, place) }))
      .filter(({ name }) => name !== ' ' && low < high)
      .map((area) => ({ ...area, colour: colourOf(area) }));
  });
}

/** A Lee diagram with Mahler's letters. `ratios` are its horizontal lines, from the top down. */
export function leeDiagram(
  kind: keyof typeof AREAS,
  tableM: ChargeTable,
  tableL: ChargeTable,
  ratios: number[],
): string {
  const top = Math.max(
    tableM.totals.quantile(0.985) / tableM.expected,
    1.25 * Math.max(1, ...ratios.filter(Number.isFinite)),
  );
  const x = (p: number): string => (LEFT + p * (RIGHT - LEFT)).toFixed(1);
  const y = (ratio: number): string => (BOTTOM - (Math.min(ratio, top) / top) * (BOTTOM - TOP)).toFixed(1);
  const text = (at: string | number, down: string | number, words: string, more = ''): string =>
    `<text x="${at}" y="${down}" ${more}>${words}</text>`;
  const areas = areasOf(kind, tableM, tableL, ratios, top);

  const shapes = areas.map(({ colour, strip }) => {
    const edge = (side: 0 | 1): string[] => LEVELS.map((p, i) => `${x(p)},${y(strip(i)[side])}`);
    return `<polygon points="${[...edge(0), ...edge(1).reverse()].join(' ')}" fill="${colour}"/>`;
  });
  const taken: [number, number][] = [];
  const labels = areas.flatMap(({ name, strip }) => {
    const heights = LEVELS.map((_, i) => strip(i)[1] - strip(i)[0]);
    let left = heights.reduce((sum, height) => sum + height, 0) / 2;
    if (left < 1e-9) return [];
    const middle = heights.findIndex((height) => (left -= height) <= 0);
    const at: [number, number] = [
      +x(Math.min(Math.max(LEVELS[middle]!, 0.012), 0.988)),
      +y(strip(middle)[0] + heights[middle]! / 2),
    ];
    // Slivers lie on top of each other in the corners.
    while (taken.some(([across, down]) => Math.abs(across - at[0]) < 10 && Math.abs(down - at[1]) < 12)) at[1] += 4;
    taken.push(at);
    return text(...at, name, 'dy="4" text-anchor="middle" font-weight="bold"');
  });
  const curves = (tableM === tableL ? [tableM] : [tableM, tableL]).map(({ totals, expected }, i) => {
    const points = LEVELS.map((p) => [p, totals.quantile(p) / expected] as const).filter(([, ratio]) => ratio <= top);
    return `<polyline points="${points.map(([p, ratio]) => `${x(p)},${y(ratio)}`).join(' ')}" fill="none" stroke="#212529" stroke-width="1.5"${i ? ' stroke-dasharray="5 3"' : ''}/>`;
  });
  let captionAt = -Infinity;
  const lines = ratios.flatMap((ratio, i) => {
    if (ratio <= 0 || ratio > top) return [];
    // Lines may coincide, so each caption keeps clear of the one above.
    captionAt = Math.max(+y(ratio), captionAt + 14);
    const bound = AREAS[kind].bounds[i]!;
    const caption = `${bound} = ${ratio.toFixed(3)}<tspan>${BOUNDS[bound] ?? ''}</tspan>`;
    return `<path d="M${LEFT} ${y(ratio)}H${RIGHT}" stroke="#495057"/>${text(RIGHT + 6, captionAt.toFixed(1), caption, 'dy="4"')}`;
  });
  const every = top > 6 ? 10 ** Math.floor(Math.log10(top / 1.2)) : 0.5;
  const axes = [
    ...[0, 0.2, 0.4, 0.6, 0.8, 1].map((p) => text(x(p), BOTTOM + 16, p.toFixed(1), 'text-anchor="middle"')),
    ...Array.from({ length: Math.floor(top / every) + 1 }, (_, i) =>
      text(LEFT - 6, y(i * every), (i * every).toFixed(1), 'dy="4" text-anchor="end"'),
    ),
    text(x(0.5), HEIGHT - 12, 'Cumulative probability', 'text-anchor="middle"'),
    text(-(TOP + BOTTOM) / 2, 16, 'Entry ratio', 'transform="rotate(-90)" text-anchor="middle"'),
  ];
  const sized = areas.filter(({ size }) => Number.isFinite(size)).sort((a, b) => (a.name < b.name ? -1 : 1));
  const legend = sized.map(({ name, meaning, size, colour }, i) => {
    const down = TOP + 28 + 18 * i;
    return [
      `<rect x="668" y="${down - 10}" width="11" height="11" fill="${colour}" stroke="#868e96"/>`,
      text(684, down, name),
      text(750, down, Math.max(size, 0).toFixed(4), 'text-anchor="end"'),
      text(760, down, meaning),
    ].join('');
  });
  const title = `Lee diagram: ${AREAS[kind].title}${tableM === tableL ? '' : `, k = ${tableL.k.toFixed(3)} (dashed: limited losses)`}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" height="${HEIGHT}" font-family="sans-serif" font-size="12" role="img">`,
    `<title>${title}</title><rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(LEFT, 26, title, 'font-size="14" font-weight="bold"'),
    ...shapes,
    `<path d="M${LEFT} ${TOP}H${RIGHT}V${BOTTOM}H${LEFT}Z" fill="none" stroke="#868e96"/>`,
    ...[curves, lines, labels, axes, [text(668, TOP + 10, 'Areas', 'font-weight="bold"')], legend].flat(),
    '</svg>\n',
  ].join('\n');
}
