import { useDebouncedValue } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useId } from 'react';
import { problemOf } from '../api';
import { inConsoleWords } from '../cures';
import type { Values } from './fields';
import { Note } from './page';

const PAUSE_MS = 300;

/** What a form would do, asked again whenever the typing pauses. An answer to other values is never shown. */
export function Preview({ values, ask }: { values: Values; ask: (values: Values) => Promise<ReactNode> }): ReactNode {
  const typed = JSON.stringify(values);
  const [settled] = useDebouncedValue(typed, PAUSE_MS);
  const { data, error } = useQuery({
    queryKey: ['preview', useId(), settled],
    queryFn: async () => ({ shown: await ask(JSON.parse(settled) as Values) }),
    structuralSharing: false,
    gcTime: 0,
  });
  if (typed !== settled || !(data ?? error)) return <Note>Working out what it would do…</Note>;
  if (!error)
    return (
      <div aria-label="What it would do" role="region">
        {data.shown}
      </div>
    );
  const { detail, faults } = problemOf(error);
  return <Note>Not yet: {inConsoleWords(faults[0]?.message ?? detail)}</Note>;
}
