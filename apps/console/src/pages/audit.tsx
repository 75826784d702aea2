import { Button } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../address';
import { useQuery } from '../api';
import { inConsoleWords } from '../cures';
import { EVENT_CELLS } from '../parts/columns';
import { List } from '../parts/list/list';
import { Trouble } from '../parts/loaded';
import { Card, Facts, Note, Page, Status } from '../parts/page';
import { Rows } from '../parts/rows';

function stateOf(check: { ok: boolean } | undefined): string {
  if (!check) return 'not checked';
  return check.ok ? 'whole' : 'broken';
}

/** A check replays the whole log, so it waits to be asked for. */
function Chain(): ReactNode {
  const [head] =
    useQuery('get', '/v1/audit', { params: { query: { newestFirst: true, limit: 1, knownAt: useKnownAt() } } }).data
      ?.items ?? [];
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
          columns={{ Check: ({ name }) => name, Result: ({ faults }) => inConsoleWords(faults.join(' ')) || 'Holds' }}
        />
      )}
    </Card>
  );
}

const CHOICES = [{ name: 'contract' }, { name: 'claim' }, { name: 'invoice', label: 'Document' }];

export function Audit(): ReactNode {
  return (
    <Page title="Audit">
      <Chain />
      <List
        of="listEvents"
        title="Timeline"
        sort="-position"
        shown={['position', 'recordedAt', 'actor', 'type', 'contract', 'summary', 'reason']}
        choices={CHOICES}
        cells={EVENT_CELLS}
        empty="Nothing is recorded yet."
      >
        <Note>Follow an instant to see the whole console as it stood then.</Note>
      </List>
    </Page>
  );
}
