import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Item } from '../api';
import { namesInWords } from '../cures';
import { instant, money, titleOf } from '../format';
import { To, ToContract } from './links';
import type { Columns } from './rows';

type Claim = Item<'listClaims'>;
type Event = Item<'listEvents'>;

/** The cells that stand both in a list and in a part of some answer. */
export const CLAIM_CELLS = {
  status: ({ status, excluded }: Claim) => (excluded ? `Excluded: ${excluded}` : status),
  file: ({ file, row, sha256, carriedFrom }: Claim) =>
    carriedFrom ? (
      `Carried from ${carriedFrom}`
    ) : (
      <span title={`SHA-256 ${sha256}`}>
        {file}, row {row}
      </span>
    ),
};

export const CLAIMS: Columns<Claim> = {
  'Claim!': ({ claim }) => claim,
  Occurrence: ({ occurrence }) => occurrence,
  'Loss date!': ({ lossDate }) => lossDate,
  Status: CLAIM_CELLS.status,
  Paid$: ({ paid }) => money(paid),
  Incurred$: ({ incurred }) => money(incurred),
  ALAE$: ({ alaeIncurred, alaePaid }) => money(alaeIncurred ?? alaePaid),
  Recovered$: ({ recovered }) => money(recovered),
  Source: CLAIM_CELLS.file,
};

export const EVENT_CELLS = {
  recordedAt: ({ recordedAt }: Event) => (
    <To to="/" search={{ knownAt: recordedAt }}>
      {instant(recordedAt)}
    </To>
  ),
  type: ({ type }: Event) => titleOf(type),
  summary: ({ summary }: Event) => namesInWords(summary),
};

export const EVENTS: Columns<Event> = {
  No$: ({ position }) => position,
  'Recorded (UTC)!': EVENT_CELLS.recordedAt,
  By: ({ actor }) => actor,
  'Event!': EVENT_CELLS.type,
  Contract: ({ contract }) => <ToContract id={contract} />,
  What: EVENT_CELLS.summary,
  Why: ({ reason }) => reason,
};

type Line = Item<'listAdjustments'>['worksheet'][number];

/** A contract's own line shows its formula as it was written. */
export const calculationOf = ({ formula, own }: Line): ReactNode => (own ? <Code>{formula}</Code> : formula);

export const WORKSHEET: Columns<Line> = {
  'Line!': ({ name, label }) => label ?? titleOf(name),
  Amount$: ({ amount }) => money(amount),
  Calculation: calculationOf,
};
