import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { answerOf, api, type Item, useQuery } from '../../api';
import { instant, titleOf } from '../../format';
import { Action } from '../../parts/action';
import { To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Note, Page, Status } from '../../parts/page';
import { Paged, Rows } from '../../parts/rows';
import { RUN_TABS } from './tabs';

function Retry({ job: { id, state, kind } }: { job: Item<'listJobs'> }): ReactNode {
  if (state !== 'failed') return null;
  return (
    <Action
      key={id}
      label="Retry"
      role="analyst"
      about={`Makes the ${kind} job ${id} due again.`}
      submit={() => answerOf(api.POST('/v1/jobs/{id}/retry', { params: { path: { id } } }))}
    />
  );
}

export function Failures(): ReactNode {
  const jobs = useQuery('get', '/v1/jobs', { params: { query: { state: 'failed', limit: 5 } } });
  const [run] = useQuery('get', '/v1/runs', { params: { query: { limit: 1 } } }).data?.items ?? [];
  return (
    <>
      {run?.status === 'failed' && (
        <To to={`/runs/${run.id}`}>The last run could not finish {run.failed.length} of its contracts</To>
      )}
      <Loaded query={jobs}>
        {({ items }) => (
          <Rows
            rows={items}
            empty="No job has failed."
            columns={{
              Job: ({ kind }) => titleOf(kind),
              Error: ({ error }) => error,
              Action: (job) => <Retry job={job} />,
            }}
          />
        )}
      </Loaded>
    </>
  );
}

export function Jobs(): ReactNode {
  const [{ after, knownAt }] = useAddress();
  const jobs = useQuery(
    'get',
    '/v1/jobs',
    { params: { query: { after, limit: 50 } } },
    { refetchInterval: ({ state }) => !!state.data?.items.some((job) => job.state === 'due') && 2000 },
  );
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Card title="Work that is owed, or has failed">
        {knownAt && <Note>Jobs are not in the log, so this is how they stand now.</Note>}
        <Paged
          query={jobs}
          empty="No work is owed."
          columns={{
            No$: ({ id }) => id,
            Job: ({ kind }) => titleOf(kind),
            'Owed since (UTC)!': ({ owedSince }) => instant(owedSince),
            Attempts$: ({ attempts }) => attempts,
            State: ({ state }) => <Status of={state} />,
            Error: ({ error }) => error,
            Action: (job) => <Retry job={job} />,
          }}
        />
      </Card>
    </Page>
  );
}
