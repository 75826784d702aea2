import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress, usePaging } from '../address';
import { type Query, useQuery } from '../api';
import { EVENTS } from '../parts/columns';
import { Filters } from '../parts/fields';
import { Exports } from '../parts/links';
import { Trouble } from '../parts/loaded';
import { Card, Facts, Note, Page, Status } from '../parts/page';
import { Paged, Rows } from '../parts/rows';

function stateOf(check: { ok: boolean } | undefined): string {
  if (!check) return 'not checked';
  return check.ok ? 'whole' : 'broken';
}

/** A check replays the whole log, so it waits to be asked for. */
function Chain(): ReactNode {
  const [head] =
    useQuery('get', '/v1/audit', { params: { query: { newestFirst: true, limit: 1, knownAt: usePaging().knownAt } } })
      .data?.items ?? [];
  const check = useQuery('get', '/v1/verify', undefined, { enabled: false, gcTime: 0 });
  return (
    <Card
      title="The hash chain"
      actions={
        <Button variant="default" loading={check.isFetching} onClick={() => void check.refetch()}>
          Verify now
        </Button>
      }
    >
      <Facts
        of={{
          Events: head?.position ?? 0,
          'Head hash': head && <code style={{ overflowWrap: 'anywhere' }}>{head.hash}</code>,
          State: <Status of={stateOf(check.data)} />,
        }}
      />
      <Trouble error={check.error} />
      {check.data && (
        <Rows
          rows={check.data.checks}
          columns={{ Check: ({ name }) => name, Result: ({ faults }) => faults.join(' ') || 'Holds' }}
        />
      )}
    </Card>
  );
}

export function Audit(): ReactNode {
  const [{ contract, claim, invoice, actor, type, from, to }] = useAddress();
  const filter = {
    contract,
    claim,
    invoice,
    actor,
    from,
    to,
    type: type?.replace(/(?:^|\s+)(\w)/g, (_, letter: string) => letter.toUpperCase()),
  };
  const events = useQuery('get', '/v1/audit', {
    params: { query: { ...(filter as Query<'listEvents'>), newestFirst: true, ...usePaging() } },
  });
  return (
    <Page title="Audit">
      <Chain />
      <Card title="Timeline" actions={<Exports list="audit" search={filter} />}>
        <Filters
          fields={[
            { name: 'contract' },
            { name: 'claim' },
            { name: 'invoice' },
            { name: 'actor', label: 'By' },
            { name: 'type', label: 'Event', hint: 'Invoice issued' },
            { name: 'from', type: 'date' },
            { name: 'to', type: 'date' },
          ]}
        />
        <Note>Follow an instant to see the whole console as it stood then.</Note>
        <Paged query={events} columns={EVENTS} empty="No event matches." />
      </Card>
    </Page>
  );
}
