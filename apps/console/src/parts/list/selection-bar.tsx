import { Button, Group, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { money } from '../../format';
import type { Role } from '../../session';
import { AfterAction } from '../action';
import { Trouble } from '../loaded';

/** Each selected row is held in the browser, as it was shown. */
const MOST_SELECTED = 10_000;

/** What can be done with many rows of a list at once. */
export interface Bulk<Row> {
  /** Whom the actions are for, if not for all. */
  role?: Role;
  nameOf: (row: Row) => string;
  allows?: (row: Row) => boolean;
  /** Such as their sum. */
  describe?: (rows: Row[]) => string;
  actions: (rows: Row[]) => ReactNode;
}

interface Props<Row> {
  bulk: Bulk<Row>;
  rows: Row[];
  /** How many match the filters, once that is known. */
  matching?: number;
  selectAll: () => Promise<void>;
  clear: () => void;
}

export function SelectionBar<Row>({ bulk, rows, matching = 0, selectAll, clear }: Props<Row>): ReactNode {
  const all = useMutation({ mutationFn: selectAll });
  const tooMany = matching > MOST_SELECTED;
  return (
    <>
      <Group className="selection" justify="space-between" gap="xs" role="region" aria-label="Selection">
        <Group gap="xs">
          <Text size="sm" aria-live="polite">
            {rows.length === 0 ? 'Tick rows to act on them together.' : <b>{money(String(rows.length))} selected</b>}
            {rows.length > 0 && bulk.describe && `, ${bulk.describe(rows)}`}
            {tooMany && ` At most ${money(String(MOST_SELECTED))} can be selected, so filter first.`}
          </Text>
          {!tooMany && (matching > 1 || rows.length > 0) && (
            <Button variant="subtle" px={6} loading={all.isPending} onClick={() => all.mutate()}>
              Select all {money(String(matching))} that match
            </Button>
          )}
          {rows.length > 0 && (
            <Button variant="subtle" px={6} onClick={clear}>
              Select none
            </Button>
          )}
        </Group>
        {rows.length > 0 && (
          <Group gap="xs">
            <AfterAction value={clear}>{bulk.actions(rows)}</AfterAction>
          </Group>
        )}
      </Group>
      <Trouble error={all.error} />
    </>
  );
}
