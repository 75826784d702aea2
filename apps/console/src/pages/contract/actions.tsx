import type { ReactNode } from 'react';
import { contractPath } from '../../address';
import { type Answer, answerOf, api } from '../../api';
import { titleOf } from '../../format';
import { Action, REASON } from '../../parts/action';
import { ButtonTo } from '../../parts/links';
import { useMay } from '../../session';

export interface OfContract {
  of: Answer<'showContract'>;
}

export function ContractActions({ of: { id, kind, terms, status, held } }: OfContract): ReactNode {
  const params = { path: { contract: id } };
  const step = (
    name: 'close' | 'reopen' | 'hold' | 'release',
    role: 'analyst' | 'approver',
    label = titleOf(name),
  ): ReactNode => (
    <Action
      label={label}
      role={role}
      fields={[REASON]}
      submit={({ reason = '' }) => answerOf(api.POST(`/v1/contracts/{contract}/${name}`, { params, body: { reason } }))}
    />
  );
  const premium = kind === 'retro' ? 'audit-premium' : terms.subjectPremium ? 'subject-premium' : undefined;
  return (
    <>
      <ButtonTo to="/audit" search={{ contract: id }}>
        History
      </ButtonTo>
      {useMay('analyst') && <ButtonTo to={`${contractPath(id)}/endorse`}>Endorse</ButtonTo>}
      {premium && !terms.states && (
        <Action
          label={titleOf(premium)}
          role="analyst"
          fields={[
            { name: 'premium', required: true },
            { ...REASON, required: false },
          ]}
          submit={(body) => answerOf(api.POST(`/v1/contracts/{contract}/${premium}`, { params, body }))}
        />
      )}
      {status === 'open' && kind !== 'treaty' && (
        <Action
          label="Cancel policy"
          role="analyst"
          fields={[
            { name: 'date', label: 'First day not covered', type: 'date', required: true },
            { name: 'shortRate', hint: 'The part earned. Empty for pro rata' },
            REASON,
          ]}
          submit={({ reason = '', ...rest }) =>
            answerOf(api.POST('/v1/contracts/{contract}/cancel', { params, body: { reason, ...rest } }))
          }
        />
      )}
      {status === 'open' && kind === 'treaty' && (
        <Action
          label="Commute"
          role="analyst"
          fields={[
            { name: 'date', type: 'date', required: true },
            { name: 'amount', hint: 'What the reinsurer pays, on top of all that was billed', required: true },
            REASON,
          ]}
          submit={({ date = '', amount = '', reason = '' }) =>
            answerOf(api.POST('/v1/contracts/{contract}/commute', { params, body: { date, amount, reason } }))
          }
        />
      )}
      {step(held ? 'release' : 'hold', 'approver')}
      {status === 'closed' ? step('reopen', 'analyst') : step('close', 'analyst', 'Close out')}
    </>
  );
}
