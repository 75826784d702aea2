import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { useKnownAt } from '../../address';
import { type Answer, getFrom } from '../../api';
import { LISTS } from '../../declared';

export interface DescribedColumn {
  name: string;
  label: string;
  type?: 'money' | 'count' | 'day' | 'instant';
  /** Whether the server sorts and filters by it. */
  arranges: boolean;
}

/** A list that the API declares. */
export interface DescribedList {
  path: string;
  word: string;
  columns: DescribedColumn[];
}

export type ListName = keyof typeof LISTS;
export type Asking = Record<string, string | number | boolean | string[] | undefined>;
export type Page<Row> = Omit<Answer<'listJobs'>, 'items'> & { items: Row[] };
export type Summary = NonNullable<Page<never>['summary']>;

/** What a list's route has in its path is taken out of the query. */
export function askFor<Row>(name: ListName, asking: Asking): Promise<Page<Row>> {
  const { path } = LISTS[name];
  const query = Object.entries(asking).filter(([field]) => !path.includes(`{${field}}`));
  return getFrom(path, { path: asking, query: Object.fromEntries(query) });
}

/** Jobs are not in the log, and have no past. */
export function useAsking(name: ListName, asking: Asking): Asking {
  const knownAt = useKnownAt();
  return name === 'listJobs' ? asking : { ...asking, knownAt };
}

export async function everyRow<Row>(name: ListName, asking: Asking): Promise<Row[]> {
  const rows: Row[] = [];
  let after: string | undefined;
  do {
    const page: Page<Row> = await askFor(name, { ...asking, after, limit: 1000 });
    rows.push(...page.items);
    after = page.next;
  } while (after);
  return rows;
}

/** The count and the totals of what matches. */
export function useSummary(name: ListName, filter: Asking, enabled = true): UseQueryResult<Summary> {
  const asking = useAsking(name, filter);
  return useQuery({
    queryKey: ['summary', name, asking],
    queryFn: async () => (await askFor(name, { ...asking, summary: true })).summary!,
    enabled,
  });
}
