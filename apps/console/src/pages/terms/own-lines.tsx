import { Code } from '@mantine/core';
import type { ReactNode } from 'react';
import { Rows } from '../../parts/rows';
import type { OwnLine } from './lines-editor';

/** The lines of a contract or a plan, as they were written. */
export function OwnLines({ lines }: { lines: OwnLine[] }): ReactNode {
  return (
    <Rows
      rows={lines}
      columns={{
        'Line!': ({ name }) => name,
        'For!': ({ per }) => (per ? `Each ${per}` : 'Whole contract'),
        Formula: ({ formula }) => <Code style={{ overflowWrap: 'anywhere' }}>{formula}</Code>,
        Label: ({ label }) => label,
      }}
    />
  );
}
