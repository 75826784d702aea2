import { useParams, useSearchParams } from 'react-router';

type Values = Record<string, string | undefined>;

/** A view's filters, order and page live in its address, so that it can be kept and shared. */
export function useAddress(): [Values, (changes: Values) => void] {
  const [search, setSearch] = useSearchParams();
  const values: Values = Object.fromEntries(search);
  return [values, (changes) => setSearch(searchOf({ ...values, ...changes }))];
}

export function searchOf(values: Record<string, string | number | boolean | string[] | undefined>): URLSearchParams {
  const pairs = Object.entries(values).flatMap(([name, value = '']) =>
    [value].flat().map((each) => [name, String(each)]),
  );
  return new URLSearchParams(pairs.filter(([, text]) => text !== ''));
}

/** The instant that the whole console is turned back to, if any. */
export function useKnownAt(): string | undefined {
  return useAddress()[0].knownAt;
}

/** The router decodes a path twice, so a per cent sign travels as ~p, and a tilde as ~t. */
const escaped = (name: string): string => encodeURIComponent(name.replaceAll('~', '~t').replaceAll('%', '~p'));

export const contractPath = (id: string): string => `/contracts/${escaped(id)}`;
export const payerPath = (name: string): string => `/payers/${escaped(name)}`;

/** The contract or the payer that the page is about. */
export function useSubjectId(): string {
  return useParams().id!.replaceAll('~p', '%').replaceAll('~t', '~');
}
