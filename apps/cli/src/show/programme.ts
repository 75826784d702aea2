import type { Programme } from '#book/adjustments';
import { grouped, plural, Ratio, titleOf } from '#core';
import { indent, table } from '#platform/terminal';

type Treaty = Programme['treaties'][number];

const PICTURE_WIDTH = 24;
/** With more treaties than this, the rows have one column for them all. */
const MAX_COLUMNS = 6;
const USED_OF = {
  term: 'of its cover for the term',
  risk: 'of its limit, by the largest risk',
  occurrence: 'of its limit, by the largest occurrence',
};

const percent = (ratio: string): string => `${Ratio.of(ratio).times(100n).toString()}%`;
const short = (amount: string): string => grouped(Ratio.of(amount).toString());

function coverOf({ layer, share, cession }: Treaty): string {
  const parts = [
    ...(share === '1' ? [] : [`${percent(share)} of`]),
    ...(cession === undefined ? [] : [cession.startsWith('by ') ? `ceded ${cession},` : `${percent(cession)} ceded,`]),
  ];
  if (!layer) return parts.join(' ').replace(/,$| of$/, '');
  const { from, to, per } = layer;
  const limit = to === undefined ? 'all' : short(Ratio.of(to).minus(Ratio.of(from)).toString());
  const isWhole = to === undefined && Ratio.of(from).sign === 0;
  const each = per === 'aggregate' ? 'in all' : `each ${per}`;
  return [...parts, isWhole ? 'every loss' : `${limit} xs ${short(from)} ${each}`].join(' ');
}

/** Where a layer lies on the scale of all of them. The part that is used is filled in. */
function pictureOf({ layer }: Treaty, top: number): string {
  if (!layer) return '';
  const place = (amount: string): number => Math.round((PICTURE_WIDTH * Number(amount)) / top);
  const start = Math.min(place(layer.from), PICTURE_WIDTH - 1);
  const width = Math.max(1, (layer.to === undefined ? PICTURE_WIDTH : place(layer.to)) - start);
  const filled = Math.ceil(width * Number(layer.used?.ratio ?? 0));
  const bar = layer.used ? '█'.repeat(filled).padEnd(width, '░') : `${'═'.repeat(width - 1)}>`;
  return `${'·'.repeat(start)}${bar}`.padEnd(PICTURE_WIDTH, '·');
}

function layersOf({ treaties }: Programme): string[] {
  const top = Math.max(1, ...treaties.map(({ layer }) => Number(layer?.to ?? 1.25 * Number(layer?.from ?? 0))));
  const rows = treaties.map((treaty) => {
    const used = treaty.layer?.used;
    const words = used ? `${Math.round(100 * Number(used.ratio))}% ${USED_OF[used.of]}` : undefined;
    return [treaty.level, treaty.contract, coverOf(treaty), pictureOf(treaty, top), treaty.waiting ? 'waiting' : words];
  });
  return table(['Level#', 'Treaty', 'Cover', `0 to ${grouped(String(Math.round(top)))}`, 'Used'], rows);
}

function rowsOf({ treaties, rows, by, total }: Programme): string[] {
  const ids = treaties.map(({ contract }) => contract).filter((id) => Object.hasOwn(total.ceded, id));
  const apart = ids.length <= MAX_COLUMNS;
  const cellsOf = ({ gross, ceded, net }: Programme['total']): (string | undefined)[] => {
    const named = Object.entries(ceded).map(([id, amount]) => `${id} ${grouped(amount)}`);
    return apart ? [gross, ...ids.map((id) => ceded[id]), net] : [gross, net, named.join('; ')];
  };
  return table(
    [titleOf(by), 'Loss date', 'Gross$', ...(apart ? [...ids.map((id) => `${id}$`), 'Net$'] : ['Net$', 'Ceded to'])],
    rows.map((row) => [by === 'claim' ? row.claims[0] : row.occurrence, row.lossDate, ...cellsOf(row)]),
  );
}

export function showProgramme(programme: Programme): string[] {
  const { valuation, basis, currency, treaties, total, rows, count, by } = programme;
  const parts = treaties.map(({ contract, counterparty }) => [
    `  ${contract}`,
    counterparty,
    Object.hasOwn(total.ceded, contract) ? total.ceded[contract] : undefined,
  ]);
  const more =
    count > rows.length ? [`The largest ${rows.length} of ${plural(count, by)}. For more, give --rows.`] : [];
  const notes = [
    ...treaties.flatMap(({ contract, waiting }) => (waiting ? `${contract} is not counted. ${waiting}` : [])),
    ...programme.warnings,
  ];
  return [
    `A programme of ${treaties.length === 1 ? '1 treaty' : `${treaties.length} treaties`}, valued ${valuation}, ${basis}, in ${currency}`,
    ...indent(layersOf(programme)),
    '',
    ...indent(table(['', '', '$'], [['Gross', '', total.gross], ...parts, ['Net', '', total.net]])),
    ...(rows.length > 0 ? ['', ...indent([...rowsOf(programme), ...more])] : []),
    ...(notes.length > 0 ? ['', ...notes] : []),
  ];
}
