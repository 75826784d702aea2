import { useKnownAt } from './address';
import { type Answer, useQuery } from './api';

export type Role = Answer<'me'>['roles'][number];

export function useMe(): Answer<'me'> | undefined {
  return useQuery('get', '/v1/me', undefined, { staleTime: 60_000 }).data;
}

/** Only what to offer: the server decides. The past is read-only for everyone. */
export function useMayAny(): (...wanted: Role[]) => boolean {
  const roles = useMe()?.roles ?? [];
  const knownAt = useKnownAt();
  return (...wanted) =>
    !knownAt && wanted.some((role) => role === 'viewer' || roles.includes(role) || roles.includes('administrator'));
}

export function useMay(role: Role): boolean {
  return useMayAny()(role);
}
