import { QueryCache, QueryClient } from '@tanstack/react-query';
import createClient from 'openapi-fetch';
import createHooks from 'openapi-react-query';
import type { components, operations, paths } from './schema';

export const api = createClient<paths>();
export const { useQuery } = createHooks(api);

export type Problem = components['schemas']['Problem'];

type Json<Response> = Response extends { content: { 'application/json': infer Body } } ? Body : never;
/** What an operation answers. */
export type Answer<Name extends keyof operations> = Json<
  operations[Name]['responses'][keyof operations[Name]['responses']]
>;
export type Item<Name extends keyof operations> = Answer<Name> extends { items: (infer Each)[] } ? Each : never;
export type Query<Name extends keyof operations> = NonNullable<operations[Name]['parameters']['query']>;
export type Body<Name extends keyof operations> = Json<NonNullable<operations[Name]['requestBody']>>;

export function problemOf(error: unknown): Pick<Problem, 'detail' | 'faults'> & Partial<Problem> {
  if (error && typeof error === 'object' && 'detail' in error) return error as Problem;
  return {
    detail:
      error instanceof SyntaxError ? error.message : 'The server did not answer. Check the connection, and try again.',
    faults: [],
  };
}

export const cache: QueryClient = new QueryClient({
  defaultOptions: { queries: { retry: false, refetchOnWindowFocus: false } },
  queryCache: new QueryCache({
    // When a session runs out, asking who we are brings back the sign-in page.
    onError: (error, { queryKey }) => {
      if (problemOf(error).status === 401 && queryKey[1] !== '/v1/me')
        void cache.invalidateQueries({ queryKey: ['get', '/v1/me'] });
    },
  }),
});

/** The answer of a call, or its problem thrown. */
export async function answerOf<Data>(call: Promise<{ data?: Data; error?: unknown }>): Promise<Data> {
  const { data, error } = await call;
  if (data === undefined) throw Object.assign(new Error(), error);
  return data;
}

/** Posts to the route of a declared form. Its path is known only as text, so the client cannot type the call. */
export function postTo(address: string, options: object): Promise<object> {
  const post = api.POST as unknown as (address: string, options: object) => Promise<{ data?: object; error?: unknown }>;
  return answerOf(post(address, options));
}

/** Asks for a page of a declared list, in the same way. */
export function getFrom<Data>(address: string, params: object): Promise<Data> {
  const get = api.GET as unknown as (address: string, options: object) => Promise<{ data?: Data; error?: unknown }>;
  return answerOf(get(address, { params }));
}

/** A refusal of the console's own, in the form of the server's. */
export function refusal(detail: string, faults: Problem['faults'] = []): Error {
  return Object.assign(new Error(), { detail, faults });
}

/** Sends files as a form. The typed client knows such a body only as text. */
export function asForm(files: readonly File[]): { body: { files: string[] }; bodySerializer: () => FormData } {
  const form = new FormData();
  for (const file of files) form.append('files', file);
  return { body: { files: [] }, bodySerializer: () => form };
}
