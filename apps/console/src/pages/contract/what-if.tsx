import { Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../../address';
import { type Answer, answerOf, api } from '../../api';
import { money } from '../../format';
import { pairsIn } from '../../offer';
import { Action } from '../../parts/action';
import { CAUSES, WORKSHEET } from '../../parts/columns';
import { Warnings } from '../../parts/outcomes';
import { Facts } from '../../parts/page';
import { Rows } from '../../parts/rows';

function Supposed({ of }: { of: Answer<'whatIf'> }): ReactNode {
  return (
    <Stack gap="xs">
      <Facts
        of={{
          [`Total of adjustment ${of.number}`]: money(of.billed),
          'It would be': money(of.total),
          Difference: `${money(of.amount)} ${of.currency}`,
        }}
      />
      <Warnings of={of.remarks} />
      <Rows rows={of.causes} first={10} columns={CAUSES} empty="Nothing would move." />
      <Rows rows={of.worksheet} columns={WORKSHEET} />
    </Stack>
  );
}

export function WhatIf({ contract }: { contract: string }): ReactNode {
  const knownAt = useKnownAt();
  return (
    <Action
      always
      label="What if"
      about="Rates the latest period again, with other claims or terms. It records nothing."
      fields={[
        { name: 'claims', label: 'Claims settled at', hint: 'Such as A-106=40,000; A-107=0' },
        { name: 'set', label: 'Other terms', hint: 'Such as accidentLimit=100000' },
      ]}
      submit={({ claims = '', set = '' }) =>
        answerOf(
          api.POST('/v1/contracts/{contract}/what-if', {
            params: { path: { contract } },
            body: { claims: pairsIn('claims', claims), set: pairsIn('set', set), knownAt },
          }),
        )
      }
      show={(supposed) => <Supposed of={supposed} />}
    />
  );
}
