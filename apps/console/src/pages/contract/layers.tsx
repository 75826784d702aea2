import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { compact, money, percent } from '../../format';
import { ToContract } from '../../parts/links';
import { Note } from '../../parts/page';
import { Rows } from '../../parts/rows';

type Programme = Answer<'showProgramme'>;
type Treaty = Programme['treaties'][number];

const WIDTH = 300;
const HEIGHT = 18;
const NARROWEST = 6;
const USED = '#364fc7';
const LEFT = '#dbe4ff';
const USED_OF = { term: 'for the term', risk: 'by the largest risk', occurrence: 'by the largest occurrence' };

function coverOf({ layer }: Treaty): string {
  if (!layer) return '';
  const { from, to, per } = layer;
  if (to === undefined && Number(from) === 0) return 'Every loss';
  const limit = to === undefined ? 'All' : compact(Number(to) - Number(from));
  return `${limit} xs ${compact(Number(from))} ${per === 'aggregate' ? 'in all' : `each ${per}`}`;
}

/** Where a layer lies on the scale of all of them, with the part that is used filled in. */
function Bar({ of, top }: { of: Treaty; top: number }): ReactNode {
  const { layer } = of;
  if (!layer) return null;
  const start = Math.min((WIDTH * Number(layer.from)) / top, WIDTH - NARROWEST);
  const width = Math.max(NARROWEST, (layer.to === undefined ? WIDTH : (WIDTH * Number(layer.to)) / top) - start);
  return (
    <svg width={WIDTH + 1} height={HEIGHT + 1} role="img" aria-label={coverOf(of)} style={{ display: 'block' }}>
      <line x2={WIDTH} y1={HEIGHT / 2} y2={HEIGHT / 2} stroke="#ced4da" />
      <rect
        x={start + 0.5}
        y={0.5}
        width={width}
        height={HEIGHT}
        fill={LEFT}
        stroke={USED}
        strokeDasharray={layer.to === undefined ? 3 : undefined}
      />
      <rect x={start + 0.5} y={0.5} width={width * Number(layer.used?.ratio ?? 0)} height={HEIGHT} fill={USED} />
    </svg>
  );
}

export function Layers({ of: { treaties, total } }: { of: Programme }): ReactNode {
  const top = Math.max(1, ...treaties.map(({ layer }) => Number(layer?.to ?? 1.25 * Number(layer?.from ?? 0))));
  return (
    <>
      <Rows
        rows={treaties}
        columns={{
          Level$: ({ level }) => level,
          'Treaty!': ({ contract }) => <ToContract id={contract} />,
          Cession: ({ cession }) => (cession && !cession.startsWith('by ') ? percent(Number(cession)) : cession),
          Share$: ({ share }) => percent(Number(share)),
          Cover: coverOf,
          [`From 0 to ${compact(top)}`]: (treaty) => <Bar of={treaty} top={top} />,
          Used: ({ layer, waiting }) =>
            waiting ??
            (layer?.used &&
              `${percent(Number(layer.used.ratio), 0)} of ${compact(Number(layer.used.cover))} ${USED_OF[layer.used.of]}`),
          Ceded$: ({ contract }) => (Object.hasOwn(total.ceded, contract) ? money(total.ceded[contract]) : ''),
        }}
      />
      <Note>
        Each level sees what the treaties that inure to it leave. The dark part of a layer is used, and a dashed one has
        no limit.
      </Note>
    </>
  );
}
