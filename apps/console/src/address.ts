import { useParams, useSearchParams } from 'react-router';

type Values = Record<string, string | undefined>;

/** A view's filters and page live in its address, so that it can be kept and shared. */
export function useAddress(): [Values, (changes: Values) => void] {
  const [search, setSearch] = useSearchParams();
  const values: Values = Object.fromEntries(search);
  return [values, (changes) => setSearch(searchOf({ ...values, after: undefined, ...changes }))];
}

export function searchOf(values: Record<string, string | number | string[] | undefined>): URLSearchParams {
  const pairs = Object.entries(values).flatMap(([name, value = '']) =>
    [value].flat().map((each) => [name, String(each)]),
  );
  return new URLSearchParams(pairs.filter(([, text]) => text !== ''));
}

/** The instant that the whole console is turned back to, if any. */
export function useKnownAt(): string | undefined {
  return useAddress()[0].knownAt;
}

/** What every paged list asks with. */
export function usePaging(): { knownAt?: string; after?: string; limit: number } {
  const [{ knownAt, after }] = useAddress();
  return { knownAt, after, limit: 50 };
}

/** The router decodes a path twice, so a per cent sign travels as ~p, and a tilde as ~t. */
export const contractPath = (id: string): string =>
  `/contracts/${encodeURIComponent(id.replaceAll('~', '~t').replaceAll('%', '~p'))}`;

export function useContractId(): string {
  return useParams().id!.replaceAll('~p', '%').replaceAll('~t', '~');
}
