import { Alert, Button, Group, Loader, Text } from '@mantine/core';
import { type ReactNode, Suspense, useEffect, useRef } from 'react';
import { Outlet, useLocation } from 'react-router';
import { useAddress } from './address';
import { answerOf, api } from './api';
import { Action } from './parts/action';
import { Boundary } from './parts/boundary';
import { NavTo } from './parts/links';
import { Search } from './parts/search';
import { type Role, useMayAny, useMe } from './session';

/** With the roles that have any use for a page, where not all have. */
const MENU: [to: string, label: string, ...roles: Role[]][] = [
  ['/', 'Today'],
  ['/contracts', 'Contracts'],
  ['/import', 'Import', 'analyst', 'finance'],
  ['/runs', 'Runs'],
  ['/finance', 'Finance'],
  ['/payers', 'Payers'],
  ['/close', 'Close the month'],
  ['/audit', 'Audit'],
  ['/pricing', 'Pricing'],
  ['/capital', 'Capital'],
  ['/takeover', 'Take over a book', 'analyst', 'finance'],
  ['/settings', 'Settings'],
  ['/access', 'Access', 'administrator'],
];

export function Shell(): ReactNode {
  const me = useMe()!;
  const [{ knownAt }, setAddress] = useAddress();
  const may = useMayAny();
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const first = useRef(pathname);
  // A keyboard or a screen reader starts each new view at its top.
  useEffect(() => {
    if (first.current !== pathname) main.current?.focus();
    first.current = pathname;
  }, [pathname, main, first]);

  return (
    <div className="frame">
      <nav className="side" aria-label="Main">
        <a className="skip" href="#main">
          Skip to the content
        </a>
        <Text fw={700} px={10} mb="md">
          Retroledger
        </Text>
        {MENU.filter(([, , ...roles]) => roles.length === 0 || may(...roles)).map(([to, label]) => (
          <NavTo key={to} to={to} end={to === '/'}>
            {label}
          </NavTo>
        ))}
      </nav>
      <div>
        <Group component="header" justify="flex-end" gap="xs" px="lg" py={8} bg="white">
          <div style={{ marginRight: 'auto' }}>
            <Search />
          </div>
          <Action
            label="As known at…"
            always
            about="Turns the whole console back to an instant, read-only."
            fields={[{ name: 'instant', label: 'Instant, in UTC', type: 'datetime-local', required: true }]}
            submit={({ instant }) => Promise.resolve(setAddress({ knownAt: `${instant}Z` }))}
          />
          <Action
            label="Change password"
            role="viewer"
            fields={[
              { name: 'current', label: 'Current password', type: 'password', required: true },
              { name: 'password', label: 'New password', type: 'password', required: true },
            ]}
            submit={({ current = '', password = '' }) =>
              answerOf(api.POST('/v1/me/password', { body: { current, password } }))
            }
          />
          <Text size="sm" c="dimmed">
            {me.name} · {me.roles.join(', ')}
          </Text>
          <Button variant="default" onClick={() => void api.POST('/auth/sign-out').then(() => location.assign('/'))}>
            Sign out
          </Button>
        </Group>
        <main id="main" ref={main} tabIndex={-1}>
          {knownAt && (
            <Alert color="yellow" radius={0} py={6} role="status">
              <Group justify="space-between">
                <Text size="sm">
                  This is the ledger as known at <b>{knownAt}</b>. It is read-only.
                </Text>
                <Button variant="default" onClick={() => setAddress({ knownAt: undefined })}>
                  Back to now
                </Button>
              </Group>
            </Alert>
          )}
          <Suspense fallback={<Loader m="lg" size="sm" role="status" aria-label="Loading" />}>
            <Boundary key={pathname}>
              <Outlet />
            </Boundary>
          </Suspense>
        </main>
      </div>
    </div>
  );
}
