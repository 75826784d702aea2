import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useQuery } from '../../api';
import { InvoiceList } from '../../parts/invoices';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Page, Status } from '../../parts/page';
import { RunResult } from './run-result';
import { RUN_TABS } from './tabs';

export function Run(): ReactNode {
  const id = useParams().id!;
  const run = useQuery(
    'get',
    '/v1/runs/{id}',
    { params: { path: { id } } },
    { refetchInterval: ({ state }) => (state.data?.status === 'running' ? 500 : false) },
  );
  const ended = run.data !== undefined && run.data.status !== 'running';
  const issued = ended && run.data.invoices + run.data.creditNotes > 0;
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Loaded query={run}>
        {(it) => (
          <Card
            title={`The run to ${it.valuation}, by ${it.actor}`}
            actions={
              <>
                {ended && it.adjustments + it.instalments > 0 && <Offers on="run" subject={it} />}
                <span role="status">
                  <Status of={it.status} />
                </span>
              </>
            }
          >
            <Progress value={it.jobs.total ? (100 * it.jobs.done) / it.jobs.total : 100} aria-label="Progress" />
            <RunResult of={it} />
          </Card>
        )}
      </Loaded>
      {ended && (
        <InvoiceList
          title="What it issued"
          fixed={{ run: id }}
          sort="-amount:size"
          actions={issued && <Offers on="run-documents" subject={{ run: id }} />}
          empty="It issued no document."
        />
      )}
    </Page>
  );
}
