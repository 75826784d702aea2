import { Button, Group, Table } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { useAddress } from '../address';
import { type Asked, Loaded } from './loaded';
import { Note } from './page';

/** By heading. One that ends in `$` holds figures, and one that ends in `!` is never wrapped. */
export type Columns<Row> = Record<string, (row: Row) => ReactNode>;

interface Listing<Row> {
  columns: Columns<Row>;
  empty?: string;
}

const SHOWN = 50;

function classOf(heading: string): string | undefined {
  if (heading.endsWith('$')) return 'figure';
  return heading.endsWith('!') ? 'whole' : undefined;
}

export function Rows<Row>({
  rows,
  columns,
  empty = 'None.',
  first = SHOWN,
}: Listing<Row> & { rows: readonly Row[]; first?: number }): ReactNode {
  const [shown, setShown] = useState(first);
  if (rows.length === 0) return <Note>{empty}</Note>;
  const all = Object.entries(columns);
  return (
    <>
      <div style={{ overflowX: 'auto' }} tabIndex={0} role="group" aria-label="Table">
        <Table fz="sm" verticalSpacing={4} highlightOnHover>
          <Table.Thead>
            <Table.Tr>
              {all.map(([heading]) => (
                <Table.Th key={heading} scope="col" ta={heading.endsWith('$') ? 'right' : undefined}>
                  {heading.replace(/[$!]$/, '')}
                </Table.Th>
              ))}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.slice(0, shown).map((row, i) => (
              <Table.Tr key={i}>
                {all.map(([heading, cell]) => (
                  <Table.Td key={heading} className={classOf(heading)}>
                    {cell(row)}
                  </Table.Td>
                ))}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </div>
      {rows.length > shown && (
        <Group>
          <Button variant="default" onClick={() => setShown(shown + 4 * SHOWN)}>
            Show more
          </Button>
          <Note>
            {shown} of {rows.length}
          </Note>
        </Group>
      )}
    </>
  );
}

/** A list that the server pages. The cursor is in the address, so Back gives the page before. */
export function Paged<Row>({
  query,
  ...listing
}: Listing<Row> & { query: Asked<{ items: Row[]; next?: string }> }): ReactNode {
  const [{ after }, setAddress] = useAddress();
  return (
    <Loaded query={query}>
      {({ items, next }) => (
        <>
          <Rows rows={items} {...listing} />
          {(after ?? next) && (
            <Group gap="xs">
              <Button variant="default" disabled={!after} onClick={() => setAddress({})}>
                First page
              </Button>
              <Button variant="default" disabled={!next} onClick={() => setAddress({ after: next })}>
                Next page
              </Button>
            </Group>
          )}
        </>
      )}
    </Loaded>
  );
}
