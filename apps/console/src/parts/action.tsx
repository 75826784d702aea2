import { Button, Modal, Stack, Text } from '@mantine/core';
import { createContext, type ReactNode, use, useState } from 'react';
import { type Role, useMay } from '../session';
import type { Field } from './fields';
import { Form, type FormProps } from './form';

export const REASON: Field = { name: 'reason', hint: 'It goes on the audit trail', required: true };

/** What to do when the dialog of a write that succeeded is closed, such as to let go of a selection. */
export const AfterAction = createContext<(() => void) | undefined>(undefined);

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
  submit,
  ...form
}: Props<Result>): ReactNode {
  const [opened, setOpened] = useState(false);
  const [shown, setShown] = useState<ReactNode>();
  // A write keeps its dialog open until it ends, or what failed would pass unseen.
  const [isWriting, setWriting] = useState(false);
  const after = use(AfterAction);
  if (!useMay(role) && !always) return null;
  if (hidden && !opened) return null;
  const label = form.label.replace('…', '');
  const close = (isDone: boolean): void => {
    setShown(undefined);
    setOpened(false);
    if (isDone && !always) after?.();
  };
  return (
    <>
      {!hidden && (
        <Button variant={primary ? 'filled' : 'default'} flex="none" onClick={() => setOpened(true)}>
          {form.label}
        </Button>
      )}
      <Modal
        opened={opened}
        onClose={() => !isWriting && close(shown !== undefined)}
        title={label}
        size="xl"
        closeButtonProps={{ 'aria-label': 'Close' }}
        transitionProps={{ duration: 0 }}
      >
        {shown ? (
          <div tabIndex={-1} ref={focus} style={{ outline: 'none' }}>
            {shown}
          </div>
        ) : (
          <Stack gap="xs">
            {about && <Text size="sm">{about}</Text>}
            <Form
              {...form}
              label={label}
              submit={(...given) => {
                setWriting(!always);
                return submit(...given).finally(() => setWriting(false));
              }}
              onDone={(result) => {
                const outcome = show?.(result);
                if (outcome) setShown(outcome);
                else close(true);
                onDone?.(result);
              }}
            />
          </Stack>
        )}
      </Modal>
    </>
  );
}

/** The button that had the focus has gone with its form. */
function focus(outcome: HTMLElement | null): void {
  outcome?.focus();
}
