import { Button, Group, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useNavigate } from 'react-router';
import { useKnownAt } from '../../address';
import { type Answer, answerOf, api, useQuery } from '../../api';
import { instant, money } from '../../format';
import { To, ToContract } from '../../parts/links';
import { Loaded, Trouble } from '../../parts/loaded';
import { Warnings } from '../../parts/outcomes';
import { Card, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { useMay } from '../../session';
import { RunResult } from './run';
import { RUN_TABS } from './tabs';
import { ROLE_OF } from '../../declared';

function NewRun(): ReactNode {
  const [valuation, setValuation] = useState('');
  const navigate = useNavigate();
  const preview = useMutation({ mutationFn: () => start(valuation, true) });
  const run = useMutation({
    mutationFn: () => start(valuation, false),
    onSuccess: ({ id }) => navigate(`/runs/${id}`),
  });
  const warnings = useQuery(
    'get',
    '/v1/run-warnings',
    { params: { query: { valuation } } },
    { enabled: valuation !== '' },
  );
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
            onChange={(event) => {
              setValuation(event.currentTarget.value);
              preview.reset();
            }}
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
      {preview.data && (
        <>
          <RunResult of={preview.data} />
          <Rows
            rows={preview.data.documents ?? []}
            empty="It would issue no document."
            columns={{
              'It would issue': (row) => `No. ${row.number}`,
              Contract: (row) => <ToContract id={row.contract} />,
              Payer: (row) => row.payer,
              Amount$: (row) => `${money(row.amount)} ${row.currency}`,
            }}
          />
        </>
      )}
    </Card>
  );
}

function start(valuation: string, dryRun: boolean): Promise<Answer<'startRun'>> {
  return answerOf(api.POST('/v1/runs', { body: { valuation }, params: { query: { dryRun } } }));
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
