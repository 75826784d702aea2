import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';

type Turn = (() => void) | false | undefined;

/** A button stays where it is when it has nowhere to go, so that the keyboard keeps its place. */
function Step({ go, children }: { go: Turn; children: string }): ReactNode {
  return (
    <Button variant="default" data-disabled={!go || undefined} aria-disabled={!go} onClick={() => go && go()}>
      {children}
    </Button>
  );
}

export function Pager({
  first,
  previous,
  next,
  children,
}: Record<'first' | 'previous' | 'next', Turn> & { children?: ReactNode }): ReactNode {
  return (
    <Group gap="xs">
      {(first || previous || next) && (
        <>
          <Step go={first}>First page</Step>
          <Step go={previous}>Previous page</Step>
          <Step go={next}>Next page</Step>
        </>
      )}
      {children}
    </Group>
  );
}
