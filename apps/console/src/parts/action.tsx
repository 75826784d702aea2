import { Button, Modal, Stack, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { type Role, useMay } from '../session';
import type { Field } from './fields';
import { Form, type FormProps } from './form';

export const REASON: Field = { name: 'reason', hint: 'It goes on the audit trail', required: true };

interface Props<Result> extends FormProps<Result> {
  role?: Role;
  /** Offered even in the past, as it records nothing. */
  always?: boolean;
  /** Without its button. An open dialog stays, as its own write may be what hid the button. */
  hidden?: boolean;
  primary?: boolean;
  about?: string;
  /** What must be seen before the dialog closes, if anything. */
  show?: (result: Result) => ReactNode;
}

/** A button that opens a form, for those who may use it. */
export function Action<Result>({
  role = 'viewer',
  always,
  hidden,
  primary,
  about,
  show,
  onDone,
  ...form
}: Props<Result>): ReactNode {
  const [opened, setOpened] = useState(false);
  const [shown, setShown] = useState<ReactNode>();
  if (!useMay(role) && !always) return null;
  if (hidden && !opened) return null;
  const label = form.label.replace('…', '');
  const open = (now: boolean): void => {
    setShown(undefined);
    setOpened(now);
  };
  return (
    <>
      {!hidden && (
        <Button variant={primary ? 'filled' : 'default'} onClick={() => open(true)}>
          {form.label}
        </Button>
      )}
      <Modal
        opened={opened}
        onClose={() => open(false)}
        title={label}
        size="lg"
        closeButtonProps={{ 'aria-label': 'Close' }}
        transitionProps={{ duration: 0 }}
      >
        {shown ?? (
          <Stack gap="xs">
            {about && <Text size="sm">{about}</Text>}
            <Form
              {...form}
              label={label}
              onDone={(result) => {
                const outcome = show?.(result);
                if (outcome) setShown(outcome);
                else open(false);
                onDone?.(result);
              }}
            />
          </Stack>
        )}
      </Modal>
    </>
  );
}
