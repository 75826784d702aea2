import type { Answer, Item } from '../api';
import { instant, money, titleOf } from '../format';
import { To, ToContract } from './links';
import type { Columns } from './rows';

/** The lists that stand on more than one page. */
export const CLAIMS: Columns<Item<'listClaims'>> = {
  Claim: ({ claim }) => claim,
  Occurrence: ({ occurrence }) => occurrence,
  'Loss date!': ({ lossDate }) => lossDate,
  Status: ({ status, excluded }) => (excluded ? `Excluded: ${excluded}` : status),
  Paid$: ({ paid }) => money(paid),
  Incurred$: ({ incurred }) => money(incurred),
  ALAE$: ({ alaeIncurred, alaePaid }) => money(alaeIncurred ?? alaePaid),
  Recovered$: ({ recovered }) => money(recovered),
  Source: ({ file, row, sha256, carriedFrom }) =>
    carriedFrom ? (
      `Carried from ${carriedFrom}`
    ) : (
      <span title={`SHA-256 ${sha256}`}>
        {file}, row {row}
      </span>
    ),
};

export const EVENTS: Columns<Item<'listEvents'>> = {
  No$: ({ position }) => position,
  'Recorded (UTC)!': ({ recordedAt }) => (
    <To to="/" search={{ knownAt: recordedAt }}>
      {instant(recordedAt)}
    </To>
  ),
  By: ({ actor }) => actor,
  'Event!': ({ type }) => titleOf(type),
  Contract: ({ contract }) => <ToContract id={contract} />,
  What: ({ summary }) => summary,
  Why: ({ reason }) => reason,
};

export const WORKSHEET: Columns<Item<'listAdjustments'>['worksheet'][number]> = {
  'Line!': ({ name, label }) => label ?? titleOf(name),
  Amount$: ({ amount }) => money(amount),
  Calculation: ({ formula }) => formula,
};

export const CAUSES: Columns<Answer<'whatIf'>['causes'][number]> = {
  Cause: (row) => titleOf(row.cause),
  'Claim or treaty': (row) => row.claim ?? row.contract,
  'Loss moved$': (row) => money(row.loss),
  Amount$: (row) => money(row.amount),
};
