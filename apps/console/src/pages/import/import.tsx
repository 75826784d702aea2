import { Button, Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { useAddress } from '../../address';
import { ROLE_OF } from '../../declared';
import { Offers } from '../../parts/offers';
import { Note, Page } from '../../parts/page';
import { useMayAny } from '../../session';
import { Importer, IMPORTS } from './importer';

export function Import(): ReactNode {
  const [{ of = 'losses' }, setAddress] = useAddress();
  const may = useMayAny();
  const offered = [...IMPORTS].filter(([, { operation }]) => may(ROLE_OF[operation]));
  const [word, kind] = offered.find(([each]) => each === of) ?? offered[0] ?? [];
  const choices = offered.map(([each, { label }]) => (
    <Button
      key={each}
      variant={each === word ? 'filled' : 'default'}
      aria-pressed={each === word}
      onClick={() => setAddress({ of: each })}
    >
      {label}
    </Button>
  ));
  return (
    <Page title="Import" actions={choices}>
      {kind ? (
        <Importer key={word} kind={kind} />
      ) : (
        <Note>This needs the role analyst or finance, and cannot be done in the past.</Note>
      )}
      {word === 'losses' && (
        <Group gap="xs">
          <Offers on="losses" />
        </Group>
      )}
    </Page>
  );
}
