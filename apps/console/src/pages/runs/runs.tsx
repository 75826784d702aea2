import { Button, Group, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { useKnownAt } from '../../address';
import { type Answer, answerOf, api, type Body, useQuery } from '../../api';
import { instant, money } from '../../format';
import { ContractPicker } from '../../parts/contract-picker';
import { To } from '../../parts/links';
import { Loaded, Trouble } from '../../parts/loaded';
import { Warnings } from '../../parts/outcomes';
import { Card, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { useMay } from '../../session';
import { RunResult } from './run-result';
import { RUN_TABS } from './tabs';
import { ROLE_OF } from '../../declared';

function start(body: Body<'startRun'>, dryRun: boolean): Promise<Answer<'startRun'>> {
  return answerOf(api.POST('/v1/runs', { body, params: { query: { dryRun } } }));
}

function NewRun(): ReactNode {
  const [form, setForm] = useState({ valuation: '', issueDate: '', contracts: [] as string[] });
  const { valuation, issueDate, contracts } = form;
  const body = {
    valuation,
    issueDate: issueDate || undefined,
    contracts: contracts.length > 0 ? contracts : undefined,
  };
  const navigate = useNavigate();
  const preview = useMutation({ mutationFn: () => start(body, true) });
  const run = useMutation({ mutationFn: () => start(body, false), onSuccess: ({ id }) => navigate(`/runs/${id}`) });
  const warnings = useQuery('get', '/v1/run-warnings', { params: { query: body } }, { enabled: valuation !== '' });
  const change = (changes: Partial<typeof form>): void => {
    setForm({ ...form, ...changes });
    preview.reset();
  };
  return (
    <Card title="A new run">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          preview.mutate();
        }}
      >
        <Group align="end" gap="xs">
          <TextInput
            type="date"
            label="Rate every period due by"
            required
            value={valuation}
            onChange={({ target }) => change({ valuation: target.value })}
          />
          <TextInput
            type="date"
            label="Issue date, if not today"
            value={issueDate}
            onChange={({ target }) => change({ issueDate: target.value })}
          />
          <ContractPicker
            label="Only these contracts"
            placeholder={contracts.length === 0 ? 'All' : undefined}
            flex={1}
            value={contracts}
            onChange={(chosen) => change({ contracts: chosen })}
          />
          <Button type="submit" variant="default" loading={preview.isPending}>
            Preview
          </Button>
          <Button disabled={!valuation || warnings.isFetching} loading={run.isPending} onClick={() => run.mutate()}>
            Start the run
          </Button>
        </Group>
      </form>
      <Warnings of={warnings.data?.items ?? []} />
      <Trouble error={run.error ?? preview.error} />
      {preview.data && <RunResult of={preview.data} />}
    </Card>
  );
}

export function Runs(): ReactNode {
  const knownAt = useKnownAt();
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      {useMay(ROLE_OF.startRun) && <NewRun />}
      <Card title="The latest runs">
        <Loaded query={useQuery('get', '/v1/runs')}>
          {({ items }) => (
            <Rows
              rows={items.filter(({ startedAt }) => !knownAt || Date.parse(startedAt) <= Date.parse(knownAt))}
              first={10}
              empty="There has been no run."
              columns={{
                'Started (UTC)': ({ id, startedAt }) => <To to={`/runs/${id}`}>{instant(startedAt)}</To>,
                'Valuation!': (row) => row.valuation,
                By: (row) => row.actor,
                Adjustments$: (row) => row.adjustments,
                Documents$: (row) => row.invoices + row.creditNotes,
                Waiting$: (row) => row.waiting.length,
                Net$: (row) =>
                  row.totals.map(({ net, currency }) => (
                    <div key={currency}>
                      {money(net)} {currency}
                    </div>
                  )),
                Status: (row) => <Status of={row.status} />,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
