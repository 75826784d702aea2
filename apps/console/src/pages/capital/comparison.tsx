import type { ReactNode } from 'react';
import { type Answer, useQuery } from '../../api';
import { figure, titleOf } from '../../format';
import { ToContract } from '../../parts/links';
import { Loaded, pathInWords } from '../../parts/loaded';
import { Note, Pair } from '../../parts/page';
import { Rows } from '../../parts/rows';

const MOVEMENTS = {
  opening: 'Opening',
  billed: 'Billed',
  paid: 'Paid',
  newContracts: 'New contracts',
  experience: 'Experience against expected',
  assumptions: 'Changed assumptions',
  exchange: 'Exchange',
  closing: 'Closing',
};
type Movement = keyof typeof MOVEMENTS;

function RollForward({
  of,
}: {
  of: Pick<Answer<'compareSnapshots'>, 'rollForward' | 'reserveRollForward'>;
}): ReactNode {
  const column =
    (lines: Partial<Record<Movement, number>> | undefined) =>
    (name: Movement): string =>
      figure(lines?.[name]);
  return (
    <Rows
      rows={Object.keys(MOVEMENTS) as Movement[]}
      columns={{
        'Roll-forward': (name) => MOVEMENTS[name],
        'Accrued premium$': column(of.rollForward),
        'Net reserves$': column(of.reserveRollForward),
      }}
    />
  );
}

export function Comparison({ from, to }: { from: number; to: number }): ReactNode {
  return (
    <Loaded query={useQuery('get', '/v1/snapshots/{from}/compare/{to}', { params: { path: { from, to } } })}>
      {({ figures, contracts, assumptions, ...rolls }) => (
        <Pair>
          <div>
            <Rows
              rows={figures}
              columns={{
                Figure: (row) => titleOf(row.name),
                [`Snapshot ${from}$`]: (row) => figure(row.from),
                Change$: (row) => figure(row.change),
              }}
            />
          </div>
          <div>
            <RollForward of={rolls} />
            <Rows
              rows={contracts}
              first={12}
              empty="No contract moved."
              columns={{
                'Driven by': (row) => <ToContract id={row.contract} />,
                Ultimate$: (row) => figure(row.ultimateLoss),
                Accrued$: (row) => figure(row.accrued),
                'Part of ES$': (row) => figure(row.allocatedEs),
              }}
            />
            {assumptions.length > 0 && (
              <Note>These assumptions changed: {assumptions.map(pathInWords).join('; ')}.</Note>
            )}
          </div>
        </Pair>
      )}
    </Loaded>
  );
}
