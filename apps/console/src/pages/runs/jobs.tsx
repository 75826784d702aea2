import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { instant, titleOf } from '../../format';
import { To } from '../../parts/links';
import { Loaded } from '../../parts/loaded';
import { Card, Note, Page, Status } from '../../parts/page';
import { Paged, Rows } from '../../parts/rows';
import { RUN_TABS } from './tabs';
import { Offers } from '../../parts/offers';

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
              Action: (job) => <Offers on="job" subject={job} />,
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
    { refetchInterval: ({ state }) => (state.data?.items.some((job) => job.state === 'due') ? 2000 : false) },
  );
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <Card title="Work that is owed, or has failed" actions={<Offers on="jobs" />}>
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
            Action: (job) => <Offers on="job" subject={job} />,
          }}
        />
      </Card>
    </Page>
  );
}
