import { Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { Note } from './page';

export interface Advance {
  done: number;
  total: number;
}

export function HowFar({ done, total }: Advance): ReactNode {
  return (
    <div>
      <Progress value={total > 0 ? (100 * done) / total : 100} aria-label="Progress" />
      <Note>
        {done} of {total}
      </Note>
    </div>
  );
}
