import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useKnownAt } from '../../address';
import { type Answer, useQuery } from '../../api';
import { plural } from '../../format';
import { To } from '../../parts/links';
import { useSummary } from '../../parts/list/described';
import { Offers } from '../../parts/offers';
import { Status } from '../../parts/page';
import { Rows } from '../../parts/rows';
import { TakeSnapshot } from '../capital/take-snapshot';

interface Step {
  name: string;
  /** Absent until it is known. */
  isDone?: boolean;
  detail?: ReactNode;
  action?: ReactNode;
}

/** A step that is done when a list is empty, and otherwise leads to that list. */
function counted(name: string, count: number | undefined, noun: string, to: string, search = {}): Step {
  if (count === undefined) return { name };
  return { name, isDone: count === 0, detail: count > 0 && <To {...{ to, search }}>{plural(count, noun)}</To> };
}

function useWorkLeft(last: string): Step[] {
  const upTo = (column: string): { where: string[] } => ({ where: [`${column}=..${last}`] });
  const periods = useSummary('listPeriods', upTo('date')).data?.count;
  const approvals = useSummary('listAdjustments', { status: 'awaiting-approval', ...upTo('period') }).data?.count;
  const requests = useSummary('listRequests', { status: 'waiting' }).data?.count;
  const jobs = useSummary('listJobs', { state: 'failed' }).data?.count;
  const unsent = useSummary('listInvoices', { unsent: true, ...upTo('issued') }).data?.count;
  const cash = useSummary('listAgeing', { asOf: last, where: ['onAccount=..-0.001'] }).data?.count;
  return [
    counted('Every period is rated', periods, 'contract', '/', { 'date.to': last }),
    counted('Nothing awaits approval', approvals, 'adjustment', '/runs/approvals'),
    counted('Nothing waits for a second person', requests, 'request', '/runs/approvals'),
    counted('No job has failed', jobs, 'job', '/runs/jobs'),
    counted('Every document is sent', unsent, 'document', '/finance', { unsent: true, 'issued.to': last }),
    counted('No cash is left on account', cash, 'payer', '/finance/ageing', { asOf: last, 'onAccount.to': '-0.001' }),
  ];
}

function useAccrual(last: string, accrued: number | undefined): Step {
  const name = 'The accrual is booked';
  const snapshots = useQuery('get', '/v1/snapshots', { params: { query: { knownAt: useKnownAt(), limit: 100 } } }).data
    ?.items;
  if (!snapshots) return { name };
  const ofTheDay = snapshots.filter(({ valuation, withdrawn }) => valuation === last && !withdrawn);
  const snapshot = ofTheDay.find(({ number }) => number === accrued) ?? ofTheDay[0];
  const later = snapshots.find(({ number, valuation }) => number === accrued && valuation > last);
  if (later) return { name, isDone: true, detail: `The accrual of ${later.valuation} has taken its place.` };
  if (!snapshot)
    return {
      name,
      isDone: false,
      detail: `No snapshot is valued on ${last}.`,
      action: <TakeSnapshot valuation={last} />,
    };
  const booked = snapshot.number === accrued;
  return {
    name,
    isDone: booked,
    detail: <To to={`/capital/${snapshot.number}`}>Snapshot {snapshot.number}</To>,
    action: <Offers on="snapshot" only={['accrue', 'withdrawAccrual']} subject={{ ...snapshot, booked }} />,
  };
}

interface Props {
  month: string;
  last: string;
  agrees?: boolean;
  status: Answer<'journalStatus'>;
}

/** The steps advise, and only the last one closes. */
export function Checklist({ month, last, agrees, status: { closedThrough, accrued } }: Props): ReactNode {
  const isClosed = closedThrough !== null && closedThrough >= month;
  const steps: Step[] = [
    ...useWorkLeft(last),
    useAccrual(last, accrued),
    { name: 'The accounts equal the open items', isDone: agrees },
    {
      name: 'The month is closed',
      isDone: isClosed,
      detail: closedThrough ? `The books are closed through ${closedThrough}.` : 'No month is closed.',
      action: <Offers on="month" subject={{ month, isClosed }} />,
    },
  ];
  return (
    <Rows
      rows={steps}
      columns={{
        State: ({ isDone }) => isDone !== undefined && <Status of={isDone ? 'done' : 'to do'} />,
        Step: ({ name }) => name,
        'What is left': ({ detail }) => detail,
        Action: ({ action }) => <Group gap="xs">{action}</Group>,
      }}
    />
  );
}
