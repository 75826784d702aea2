import type { ReactNode } from 'react';
import type { Answer } from '../../api';
import { bySize, money, titleOf } from '../../format';
import { To, ToContract } from '../../parts/links';
import { Rows } from '../../parts/rows';

type Cause = Answer<'explain'>['causes'][number];

interface Props {
  of: Cause[];
  /** Where the claims are listed. One that has vanished is found at the valuation before. */
  claimsAt?: { to: string; valuation: string; since?: string };
}

export function Causes({ of, claimsAt }: Props): ReactNode {
  const subjectOf = ({ claim, contract, now }: Cause): ReactNode => {
    if (claim === undefined) return <ToContract id={contract} />;
    if (!claimsAt) return claim;
    const valuation = now === 'none' ? claimsAt.since : claimsAt.valuation;
    return (
      <To to={claimsAt.to} search={{ valuation, 'claim.has': claim }}>
        {claim}
      </To>
    );
  };
  return (
    <Rows
      rows={bySize(of)}
      first={10}
      empty="Nothing would move."
      columns={{
        Cause: ({ cause }) => titleOf(cause),
        'Claim or treaty': subjectOf,
        'Claim before$': ({ before }) => money(before),
        'Claim now$': ({ now }) => money(now),
        'Moves the bill by$': ({ amount }) => money(amount),
      }}
    />
  );
}
