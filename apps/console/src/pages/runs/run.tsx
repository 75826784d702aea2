import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { usePaging } from '../../address';
import { type Answer, useQuery } from '../../api';
import { money, titleOf } from '../../format';
import { InvoiceList } from '../../parts/invoices';
import { To, ToContract } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Facts, Page, Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { SaveFile } from '../../parts/save-file';
import { RUN_TABS } from './tabs';

export function RunResult({ of: run }: { of: Answer<'showRun'> }): ReactNode {
  const obstacles = [...run.failed, ...run.waiting];
  return (
    <>
      <Facts
        of={{
          Adjustments: run.adjustments,
          Instalments: run.instalments || undefined,
          'Of those corrections': run.corrections,
          Invoices: run.invoices,
          'Credit notes': run.creditNotes,
          ...Object.fromEntries(run.totals.map(({ currency, net }) => [`Net ${currency}`, money(net)])),
        }}
      />
      {obstacles.length > 0 && (
        <Rows
          rows={obstacles}
          first={10}
          columns={{
            'Held up': ({ contract }) => <ToContract id={contract} />,
            Needs: ({ needs }) => (needs === 'approval' ? <To to="/runs/approvals">Approval</To> : titleOf(needs)),
            'Period!': ({ period }) => period,
            Why: ({ message }) => message,
          }}
        />
      )}
    </>
  );
}

export function Run(): ReactNode {
  const id = useParams().id!;
  const run = useQuery(
    'get',
    '/v1/runs/{id}',
    { params: { path: { id } } },
    { refetchInterval: ({ state }) => (state.data?.status === 'running' ? 500 : false) },
  );
  const ended = run.data !== undefined && run.data.status !== 'running';
  const invoices = useQuery(
    'get',
    '/v1/invoices',
    { params: { query: { run: id, ...usePaging() } } },
    { enabled: ended },
  );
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
        <Card
          title="What it issued"
          actions={
            !!invoices.data?.items.length && (
              <>
                <SaveFile
                  label="Save all PDFs"
                  about="One zip, whose files are named after the payer and the contract."
                  to="/v1/invoices/archive"
                  search={{ run: id, knownAt: undefined }}
                />
                <Offers on="run-documents" subject={{ run: id }} />
              </>
            )
          }
        >
          <InvoiceList query={invoices} empty="It issued no document." />
        </Card>
      )}
    </Page>
  );
}
