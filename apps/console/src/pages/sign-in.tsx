import { Alert, Button, Paper, Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { useLocation } from 'react-router';
import { useAddress } from '../address';
import { answerOf, api, useQuery } from '../api';
import { Form } from '../parts/form';
import { Loaded } from '../parts/loaded';

const OPEN_ID: Record<string, string> = {
  unknown:
    'No user has your verified e-mail address as a name. Ask an administrator to add you, or to link your identity.',
  failed: "The identity provider did not sign you in. Try again. The server's log says more.",
};

function Door({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Paper component="main" withBorder p="lg" maw={380} mx="auto" mt="15vh">
      <Stack gap="sm">
        <Title order={1}>{title}</Title>
        {children}
      </Stack>
    </Paper>
  );
}

export function SignIn(): ReactNode {
  const [{ openid = '' }] = useAddress();
  const methods = useQuery('get', '/auth/methods');
  return (
    <Door title="Sign in to Retroledger">
      {OPEN_ID[openid] && <Alert color="red">{OPEN_ID[openid]}</Alert>}
      <Form
        label="Sign in"
        fields={[
          { name: 'name', required: true, autoComplete: 'username' },
          { name: 'password', type: 'password', required: true, autoComplete: 'current-password' },
        ]}
        submit={({ name = '', password = '' }) => answerOf(api.POST('/auth/sign-in', { body: { name, password } }))}
        // Nothing that the last user saw stays in memory.
        onDone={() => location.reload()}
      />
      {methods.data?.openId && (
        <Button component="a" href="/auth/openid" variant="default">
          Sign in with your organisation
        </Button>
      )}
    </Door>
  );
}

export function Welcome(): ReactNode {
  const invitation = useLocation().hash.slice(1);
  const invited = useQuery('post', '/auth/invitation', { body: { invitation } });
  return (
    <Door title="Welcome to Retroledger">
      <Loaded query={invited}>
        {({ name: known }) => (
          <>
            <Text size="sm">
              {known
                ? `Choose a password for ${known}.`
                : 'Make the first administrator. The name stands on all that you record.'}
            </Text>
            <Form
              label="Save and sign in"
              fields={[
                ...(known ? [] : [{ name: 'name', required: true, autoComplete: 'username' }]),
                {
                  name: 'password',
                  type: 'password',
                  hint: 'At least 12 characters',
                  required: true,
                  autoComplete: 'new-password',
                },
              ]}
              submit={async ({ name, password = '' }) => {
                await answerOf(api.POST('/auth/welcome', { body: { invitation, name, password } }));
                location.replace('/');
                // The link is dead now, and must not be asked about again while the page changes.
                await new Promise(() => undefined);
              }}
            />
          </>
        )}
      </Loaded>
    </Door>
  );
}
