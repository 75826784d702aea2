import { Alert, Button, List, Loader } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Problem, problemOf } from '../api';
import { inConsoleWords } from '../cures';
import { titleOf } from '../format';

export interface Asked<Data> {
  data?: Data;
  error: unknown;
  refetch(): unknown;
}

/** `slidingScale.0` becomes "Sliding scale, row 1". */
export function pathInWords(path: string): string {
  const parts = path.split('.').map((part) => (/^\d+$/.test(part) ? `row ${Number(part) + 1}` : part));
  return [titleOf(parts[0]!), ...parts.slice(1)].join(', ');
}

export function placeOf({ file, row, column, contract, term }: Problem['faults'][number]): string {
  const parts: string[] = [];
  if (file) parts.push(file);
  if (row) parts.push(`row ${row}`);
  if (column) parts.push(`column "${column}"`);
  if (contract) parts.push(contract);
  if (term) parts.push(pathInWords(term));
  return parts.length > 0 ? `${parts.join(', ')}: ` : '';
}

export function Trouble({ error, children }: { error: unknown; children?: ReactNode }): ReactNode {
  if (!error) return null;
  const { detail, faults, status, instance } = problemOf(error);
  if (status === 401 && instance?.startsWith('/v1')) {
    return (
      <Alert color="yellow" py="xs">
        Your session has ended.{' '}
        <a href="/" target="_blank">
          Sign in again in a new tab
        </a>
        , and then send this again.
      </Alert>
    );
  }
  return (
    <Alert color="red" title={inConsoleWords(detail)} py="xs" styles={{ title: { color: '#a51111' } }}>
      {faults.length > 0 && (
        <List size="sm">
          {faults.slice(0, 20).map((fault, i) => (
            <List.Item key={i}>{placeOf(fault) + inConsoleWords(fault.message)}</List.Item>
          ))}
          {faults.length > 20 && <List.Item>and {faults.length - 20} more</List.Item>}
        </List>
      )}
      {children}
    </Alert>
  );
}

/** The loading and error states of anything that is asked of the server. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: Asked<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  if (query.error) {
    return (
      <Trouble error={query.error}>
        <Button variant="default" mt={4} onClick={() => void query.refetch()}>
          Try again
        </Button>
      </Trouble>
    );
  }
  return query.data === undefined ? <Loader size="sm" role="status" aria-label="Loading" /> : children(query.data);
}
