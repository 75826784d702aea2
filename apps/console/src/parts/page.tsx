import { Badge, Group, Paper, SimpleGrid, Stack, Text, Title } from '@mantine/core';
import { useDocumentTitle } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { titleOf } from '../format';
import { NavTo } from './links';

interface Titled {
  title: string;
  actions?: ReactNode;
  children: ReactNode;
}

function Heading({ order, title, actions }: Omit<Titled, 'children'> & { order: 1 | 2 }): ReactNode {
  return (
    <Group justify="space-between" mih={order === 1 ? 30 : undefined}>
      <Title order={order}>{title}</Title>
      <Group gap="xs">{actions}</Group>
    </Group>
  );
}

/** `tabs` maps addresses to their names. */
export function Page({ tabs, children, ...heading }: Titled & { tabs?: Record<string, string> }): ReactNode {
  useDocumentTitle(`${heading.title} · Retroledger`);
  return (
    <Stack p="lg" pt="md" gap="sm" maw={1400}>
      <Heading order={1} {...heading} />
      {tabs && (
        <Group component="nav" className="tabs" gap={0} aria-label={heading.title}>
          {Object.entries(tabs).map(([to, label]) => (
            <NavTo key={to} to={to} end>
              {label}
            </NavTo>
          ))}
        </Group>
      )}
      {children}
    </Stack>
  );
}

export function Card({ children, ...heading }: Titled): ReactNode {
  return (
    <Paper component="section" withBorder p="sm" miw={0}>
      <Stack gap="xs">
        <Heading order={2} {...heading} />
        {children}
      </Stack>
    </Paper>
  );
}

export function Pair({ children, wide }: { children: ReactNode; wide?: 'second' }): ReactNode {
  return (
    <SimpleGrid cols={{ base: 1, lg: 2 }} spacing="sm" className={wide && 'second-wide'}>
      {children}
    </SimpleGrid>
  );
}

export function Facts({ of }: { of: Record<string, ReactNode> }): ReactNode {
  const facts = Object.entries(of).filter(([, value]) => value !== undefined && value !== '');
  return (
    <Group component="dl" m={0} gap={6} align="start">
      {facts.map(([name, value]) => (
        <div key={name} style={{ marginRight: 30 }}>
          <Text component="dt" size="sm" c="dimmed">
            {name}
          </Text>
          <Text component="dd" m={0} fw={600}>
            {value}
          </Text>
        </div>
      ))}
    </Group>
  );
}

export function Note({ children }: { children: ReactNode }): ReactNode {
  return (
    <Text size="sm" c="dimmed">
      {children}
    </Text>
  );
}

const TONES: [RegExp, string, string][] = [
  [/overdue|disputed|failed|rejected|broken|disabled|revoked|lapsed/, '#ffe3e3', '#a51111'],
  [/due|to do|waiting|queued|running|held|later|incomplete|lapsing/, '#fff3bf', '#7a4b00'],
  [/invoiced|done|open|whole|valid|settled|complete|sent/, '#d3f9d8', '#1b5e2b'],
];

export function Status({ of }: { of: string }): ReactNode {
  const [, bg, c] = TONES.find(([words]) => words.test(of)) ?? [0, '#e9ecef', '#343a40'];
  return (
    <Badge component="span" bg={bg} c={c} radius="sm" tt="none" fw={600} miw="max-content">
      {titleOf(of)}
    </Badge>
  );
}
