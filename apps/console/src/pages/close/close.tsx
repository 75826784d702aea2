import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { useQuery } from '../../api';
import { MonthTotals } from '../../parts/answers';
import { Loaded } from '../../parts/loaded';
import { Offers } from '../../parts/offers';
import { Card, Page } from '../../parts/page';
import { EvidencePack } from '../../parts/save-file';
import { JournalList } from '../finance/journal';
import { Checklist } from './checklist';

function partsOf(month: string): [year: number, month: number] {
  return [Number(month.slice(0, 4)), Number(month.slice(5, 7))];
}

function monthBefore(day: string): string {
  const [year, month] = partsOf(day);
  return month === 1 ? `${year - 1}-12` : `${year}-${String(month - 1).padStart(2, '0')}`;
}

function lastDayOf(text: string): string {
  const [year, month] = partsOf(text);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  if (month === 2) return `${text}-${isLeap ? 29 : 28}`;
  return `${text}-${[4, 6, 9, 11].includes(month) ? 30 : 31}`;
}

function Month({ month }: { month: string }): ReactNode {
  const [{ knownAt }] = useAddress();
  const review = useQuery('get', '/v1/journal/months/{month}', { params: { path: { month }, query: { knownAt } } });
  const status = useQuery('get', '/v1/journal/status', { params: { query: { knownAt } } });
  return (
    <>
      <Card
        title={`The checklist for ${month}`}
        actions={
          <>
            <EvidencePack />
            <Offers on="batches" />
          </>
        }
      >
        <Loaded query={status}>
          {(it) => <Checklist month={month} last={lastDayOf(month)} agrees={review.data?.agrees} status={it} />}
        </Loaded>
      </Card>
      <Card title="Totals by account">
        <Loaded query={review}>{(it) => <MonthTotals of={it} />}</Loaded>
      </Card>
      <JournalList month={month} />
    </>
  );
}

/** It starts at the last month that has ended. */
export function Close(): ReactNode {
  const [{ month: chosen, knownAt }, setAddress] = useAddress();
  const today = useQuery('get', '/v1/today', { params: { query: { knownAt } } }).data?.day;
  const month = chosen ?? (today && monthBefore(today));
  const picker = month && (
    <TextInput
      type="month"
      aria-label="Month"
      placeholder="YYYY-MM"
      defaultValue={month}
      onChange={({ target }) =>
        /^(19|2\d)\d\d-(0[1-9]|1[0-2])$/.test(target.value) &&
        setAddress({ month: target.value, after: undefined, before: undefined })
      }
    />
  );
  return (
    <Page title="Close the month" actions={picker}>
      {month && <Month month={month} />}
    </Page>
  );
}
