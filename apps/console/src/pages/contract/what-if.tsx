import { Button, Group, Modal, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useKnownAt } from '../../address';
import { type Answer, answerOf, api, refusal, useQuery } from '../../api';
import { money } from '../../format';
import { WORKSHEET } from '../../parts/columns';
import { Trouble } from '../../parts/loaded';
import { Warnings } from '../../parts/outcomes';
import { Facts } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { SmallTable } from '../../parts/small-table';
import { termsOfKind } from '../terms/catalogue';
import { Causes } from './causes';

const SUGGESTED = 200;

function Supposed({ of }: { of: Answer<'whatIf'> }): ReactNode {
  return (
    <Stack gap="xs" role="status">
      <Facts
        of={{
          [`Total of adjustment ${of.number}`]: money(of.billed),
          'It would be': money(of.total),
          Difference: `${money(of.amount)} ${of.currency}`,
        }}
      />
      <Warnings of={of.remarks} />
      <Causes of={of.causes} />
      <Rows rows={of.worksheet} columns={WORKSHEET} />
    </Stack>
  );
}

function pairsOf(rows: string[][]): Record<string, string> {
  const filled = rows.filter((row) => row.some(Boolean)).map(([name = '', value = '']) => [name, value] as const);
  const twice = filled.find(([name], i) => filled.findIndex(([other]) => other === name) < i);
  if (twice) throw refusal(`${twice[0]} stands twice. Give it once.`);
  return Object.fromEntries(filled);
}

function Supposing({ contract }: { contract: string }): ReactNode {
  const knownAt = useKnownAt();
  const path = { contract };
  const [claims, setClaims] = useState([['', '']]);
  const [terms, setTerms] = useState([['', '']]);
  const kind = useQuery('get', '/v1/contracts/{contract}', { params: { path, query: { knownAt } } }).data?.kind;
  const largest = useQuery('get', '/v1/contracts/{contract}/claims', {
    params: { path, query: { knownAt, sort: '-incurred', limit: SUGGESTED } },
  }).data?.items;
  const supposed = useMutation({
    mutationFn: () =>
      answerOf(
        api.POST('/v1/contracts/{contract}/what-if', {
          params: { path },
          body: { claims: pairsOf(claims), set: pairsOf(terms), knownAt },
        }),
      ),
  });
  const choices = termsOfKind(kind ?? 'custom').filter(({ name, cell }) => !name.includes('.') && cell.is !== 'json');
  return (
    <form
      onChange={() => supposed.reset()}
      onSubmit={(event) => {
        event.preventDefault();
        supposed.mutate();
      }}
    >
      <Stack gap="xs">
        <Text size="sm">Rates the latest period again, with other claims or terms. It records nothing.</Text>
        <SmallTable
          label="Claims that settle"
          rows={claims}
          onChange={setClaims}
          columns={[
            {
              label: 'Claim',
              suggestions: largest?.map(({ claim, incurred, paid }) => ({
                value: claim,
                label: money(incurred ?? paid),
              })),
            },
            { label: 'Settled at', example: '40,000' },
          ]}
        />
        <SmallTable
          label="Other terms"
          rows={terms}
          onChange={setTerms}
          columns={[
            {
              label: 'Term',
              options: [{ value: '', label: '' }, ...choices.map(({ name, label }) => ({ value: name, label }))],
            },
            { label: 'New value', example: '100,000 or 40%' },
          ]}
        />
        <Group justify="flex-end">
          <Button type="submit" loading={supposed.isPending}>
            Work it out
          </Button>
        </Group>
        <Trouble error={supposed.error} />
        {supposed.data && <Supposed of={supposed.data} />}
      </Stack>
    </form>
  );
}

export function WhatIf({ contract }: { contract: string }): ReactNode {
  const [opened, setOpened] = useState(false);
  return (
    <>
      <Button variant="default" onClick={() => setOpened(true)}>
        What if
      </Button>
      <Modal
        opened={opened}
        onClose={() => setOpened(false)}
        title="What if"
        size="xl"
        closeButtonProps={{ 'aria-label': 'Close' }}
        transitionProps={{ duration: 0 }}
      >
        <Supposing contract={contract} />
      </Modal>
    </>
  );
}
