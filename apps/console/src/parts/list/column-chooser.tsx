import { Button, Checkbox, Popover, SimpleGrid } from '@mantine/core';
import type { ReactNode } from 'react';
import type { DescribedColumn } from './described';
import type { View } from './view';

export function ColumnChooser({
  columns,
  view: { shown, change },
}: {
  columns: DescribedColumn[];
  view: View;
}): ReactNode {
  const toggle = (name: string): void => {
    const names = shown.includes(name) ? shown.filter((each) => each !== name) : [...shown, name];
    if (names.length > 0) change({ columns: names.join(',') });
  };
  return (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus transitionProps={{ duration: 0 }}>
      <Popover.Target>
        <Button variant="default">Columns</Button>
      </Popover.Target>
      <Popover.Dropdown>
        <SimpleGrid cols={2} verticalSpacing={6}>
          {columns.map(({ name, label }) => (
            <Checkbox key={name} label={label} checked={shown.includes(name)} onChange={() => toggle(name)} />
          ))}
        </SimpleGrid>
      </Popover.Dropdown>
    </Popover>
  );
}
