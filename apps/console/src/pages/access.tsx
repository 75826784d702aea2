import { Code, Group, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { answerOf, api, type Body, type Item, useQuery } from '../api';
import { instant } from '../format';
import { Action } from '../parts/action';
import type { Field, Values } from '../parts/fields';
import { Loaded } from '../parts/loaded';
import { Card, Page, Status } from '../parts/page';
import { Rows } from '../parts/rows';
import { type Role, ROLES } from '../session';

const roleFields = (held: readonly Role[]): Field[] =>
  ROLES.map((name) => ({ name, type: 'checkbox', initial: held.includes(name) ? 'true' : undefined }));
const rolesIn = (values: Values): Role[] => ROLES.filter((role) => values[role]);

function Secret({ about, children }: { about: string; children: string | undefined }): ReactNode {
  return (
    <Stack gap="xs">
      <Text size="sm">{about} It is shown only this once.</Text>
      <Code style={{ overflowWrap: 'anywhere' }}>{children}</Code>
    </Stack>
  );
}

function showLink({ name, invitation }: { name: string; invitation?: string }): ReactNode {
  return (
    <Secret
      about={`Send ${name} this link, which sets the password within three days.`}
    >{`${location.origin}/welcome#${invitation}`}</Secret>
  );
}

function UserActions({ of: { name, roles, disabled } }: { of: Item<'listUsers'> }): ReactNode {
  const change = (body: Body<'changeUser'>): Promise<{ name: string }> =>
    answerOf(api.POST('/v1/users/{name}', { params: { path: { name } }, body }));
  const role = 'administrator';
  return (
    <Group gap="xs" key={name}>
      <Action
        label="Roles"
        role={role}
        about={`What ${name} may do.`}
        fields={roleFields(roles)}
        submit={(values) => change({ roles: rolesIn(values) })}
      />
      <Action
        label="New link"
        role={role}
        about={`Lets ${name} set a new password.`}
        submit={() => change({ invite: true })}
        show={showLink}
      />
      <Action
        label="End sessions"
        role={role}
        about={`Signs ${name} out everywhere.`}
        submit={() => change({ signOut: true })}
      />
      <Action
        label={disabled ? 'Enable' : 'Disable'}
        role={role}
        about={`This goes for ${name}, and for tokens of that owner.`}
        submit={() => change({ disabled: !disabled })}
      />
    </Group>
  );
}

export function Access(): ReactNode {
  const add = (
    <Action
      label="Add a user"
      role="administrator"
      primary
      fields={[
        { name: 'name', hint: 'For OpenID Connect, the e-mail address', required: true },
        ...roleFields(['viewer']),
      ]}
      submit={(values) => answerOf(api.POST('/v1/users', { body: { name: values.name!, roles: rolesIn(values) } }))}
      show={showLink}
    />
  );
  const issue = (
    <Action
      label="Make a token"
      role="administrator"
      fields={[
        { name: 'owner', hint: 'It stands on all that the token records', required: true },
        ...roleFields(['viewer']),
      ]}
      submit={(values) => answerOf(api.POST('/v1/tokens', { body: { owner: values.owner!, roles: rolesIn(values) } }))}
      show={({ token }) => <Secret about="Keep this token safe.">{token}</Secret>}
    />
  );
  return (
    <Page title="Access">
      <Card title="Users" actions={add}>
        <Loaded query={useQuery('get', '/v1/users')}>
          {({ items }) => (
            <Rows
              rows={items}
              columns={{
                Name: ({ name }) => name,
                Roles: ({ roles }) => roles.join(', '),
                Sessions$: ({ sessions }) => sessions,
                Status: ({ disabled, hasPassword }) => (
                  <Status of={disabled ? 'disabled' : hasPassword ? 'valid' : 'no password'} />
                ),
                Change: (user) => <UserActions of={user} />,
              }}
            />
          )}
        </Loaded>
      </Card>
      <Card title="API tokens" actions={issue}>
        <Loaded query={useQuery('get', '/v1/tokens')}>
          {({ items }) => (
            <Rows
              rows={items}
              empty="There are no tokens."
              columns={{
                Id: ({ id }) => id,
                Owner: ({ owner }) => owner,
                Roles: ({ roles }) => roles.join(', '),
                'Made (UTC)!': ({ issuedAt }) => instant(issuedAt),
                Status: ({ revoked }) => <Status of={revoked ? 'revoked' : 'valid'} />,
                Change: ({ id, revoked }) =>
                  !revoked && (
                    <Action
                      label="Revoke"
                      role="administrator"
                      about={`Ends token ${id} at once.`}
                      submit={() => answerOf(api.POST('/v1/tokens/{id}/revoke', { params: { path: { id } } }))}
                    />
                  ),
              }}
            />
          )}
        </Loaded>
      </Card>
    </Page>
  );
}
