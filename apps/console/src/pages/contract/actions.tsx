import type { ReactNode } from 'react';
import { contractPath } from '../../address';
import type { Answer } from '../../api';
import { ButtonTo } from '../../parts/links';
import { useMay } from '../../session';
import { ROLE_OF } from '../../declared';
import { Offers } from '../../parts/offers';

export interface OfContract {
  of: Answer<'showContract'>;
}

export function ContractActions({ of }: OfContract): ReactNode {
  return (
    <>
      <ButtonTo to="/audit" search={{ contract: of.id }}>
        History
      </ButtonTo>
      {useMay(ROLE_OF.endorse) && of.status !== 'withdrawn' && (
        <ButtonTo to={`${contractPath(of.id)}/endorse`}>Endorse</ButtonTo>
      )}
      <Offers on="contract" subject={{ ...of, contract: of.id }} hidden={of.status === 'withdrawn'} />
    </>
  );
}
