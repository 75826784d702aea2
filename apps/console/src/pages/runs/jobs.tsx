import type { ReactNode } from 'react';
import { useKnownAt } from '../../address';
import { useQuery } from '../../api';
import { titleOf } from '../../format';
import { To } from '../../parts/links';
import { List } from '../../parts/list/list';
import { Loaded } from '../../parts/loaded';
import { Note, Page } from '../../parts/page';
import { Rows } from '../../parts/rows';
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
  return (
    <Page title="Runs" tabs={RUN_TABS}>
      <List
        of="listJobs"
        title="Work that is owed, or has failed"
        actions={<Offers on="jobs" />}
        sort="id"
        shown={['id', 'kind', 'owedSince', 'attempts', 'state', 'error']}
        extra={() => ({ Action: (job) => <Offers on="job" subject={job} /> })}
        keyOf={({ id }) => String(id)}
        isMoving={({ state }) => state === 'due'}
        empty="No work is owed."
      >
        {useKnownAt() && <Note>Jobs are not in the log, so this is how they stand now.</Note>}
      </List>
    </Page>
  );
}
