import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Item, useQuery } from '../api';
import { instant } from '../format';
import { Loaded } from '../parts/loaded';
import { Card, Page, Status } from '../parts/page';
import { Rows } from '../parts/rows';
import { Offers } from '../parts/offers';

/** What the forms of a new user and a new token start with. */
const NEWCOMER = { roles: ['viewer'] };

function statusOf({ disabled, hasPassword }: Item<'listUsers'>): string {
  if (disabled) return 'disabled';
  return hasPassword ? 'valid' : 'no password';
}

export function Access(): ReactNode {
  return (
    <Page title="Access">
      <Card title="Users" actions={<Offers on="users" subject={NEWCOMER} />}>
        <Loaded query={useQuery('get', '/v1/users')}>
          {({ items }) => (
            <Rows
              rows={items}
              first={25}
              columns={{
                Name: ({ name }) => name,
                Roles: ({ roles }) => roles.join(', '),
                Sessions$: ({ sessions }) => sessions,
                Status: (user) => <Status of={statusOf(user)} />,
                Action: (user) => (
                  <Group gap="xs">
                    <Offers on="user" subject={user} />
                  </Group>
                ),
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card title="API tokens" actions={<Offers on="tokens" subject={NEWCOMER} />}>
        <Loaded query={useQuery('get', '/v1/tokens')}>
          {({ items }) => (
            <Rows
              rows={items}
              first={25}
              empty="There are no tokens."
              columns={{
                Id: ({ id }) => id,
                Owner: ({ owner }) => owner,
                Roles: ({ roles }) => roles.join(', '),
                'Made (UTC)!': ({ issuedAt }) => instant(issuedAt),
                Status: ({ revoked }) => <Status of={revoked ? 'revoked' : 'valid'} />,
                Action: (token) => <Offers on="token" subject={token} />,
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card title="Webhooks" actions={<Offers on="webhooks" />}>
        <Loaded query={useQuery('get', '/v1/webhooks')}>
          {({ items }) => (
            <Rows
              rows={items}
              empty="No other system is told of issued documents."
              columns={{
                Id: ({ id }) => id,
                URL: ({ url }) => url,
                Action: (endpoint) => <Offers on="webhook" subject={endpoint} />,
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
