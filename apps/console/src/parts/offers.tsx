import { Code, Stack, Text } from '@mantine/core';
import type { ReactNode } from 'react';
import { type Answer, postTo } from '../api';
import { OFFERS, type Place, ROLE_OF } from '../declared';
import { addressOf, bodyOf, fieldsOf, fill, type Offer, suits } from '../offer';
import { Action } from './action';
import { previewOf } from './answers';
import type { Values } from './fields';
import { Sending } from './sending';
import { Undone, Waiting, Warnings } from './outcomes';

interface Props {
  on: Place;
  /** What the page shows here, such as a row. */
  subject?: object;
  /** Without its buttons. An open dialog stays. */
  hidden?: boolean;
  /** Of those that are declared for the place, only these operations. */
  only?: Offer['operation'][];
  /** What to show of a result, where the usual is not enough. */
  show?: (result: never) => ReactNode;
}

/** What must be seen before the dialog closes: a secret, a request, what was undone, or warnings. */
function usualOutcome({ secret }: Offer, result: Partial<Answer<'reissue'>>): ReactNode {
  if (result.request) return <Waiting request={result.request} />;
  if ('withoutAddress' in result) return <Sending of={result as Answer<'sendDocuments'>} />;
  if (result.summary) return <Undone of={result as Answer<'reissue'>} />;
  if (secret) {
    const known = { ...result, origin: location.origin };
    return (
      <Stack gap="xs">
        <Text size="sm">{fill(secret.about, known)} It is shown only this once.</Text>
        <Code style={{ overflowWrap: 'anywhere' }}>{fill(secret.text, known)}</Code>
      </Stack>
    );
  }
  if (!result.warnings?.length) return undefined;
  return (
    <Stack gap="xs">
      <Text size="sm">It is done. Please check:</Text>
      <Warnings of={result.warnings} />
    </Stack>
  );
}

async function tryOut(offer: Offer, subject: object, values: Values): Promise<ReactNode> {
  const request = { params: { query: { dryRun: true } }, body: bodyOf(offer, subject, values) };
  return previewOf(offer, await postTo(addressOf(offer, subject), request));
}

/** A button for each operation that is declared for this place, and suits the subject and the user's roles. */
export function Offers({ on, subject = {}, hidden, only, show }: Props): ReactNode {
  return OFFERS.filter((offer) => offer.on === on && (!only || only.includes(offer.operation))).map((offer, i) => (
    <Action
      key={`${i} ${addressOf(offer, subject)}`}
      label={offer.label}
      role={ROLE_OF[offer.operation]}
      hidden={hidden || !suits(offer, subject)}
      primary={offer.primary}
      about={offer.about && fill(offer.about, subject)}
      fields={fieldsOf(offer, subject)}
      submit={(values, header) =>
        postTo(addressOf(offer, subject), { params: { header }, body: bodyOf(offer, subject, values) })
      }
      preview={offer.previewed ? (values) => tryOut(offer, subject, values) : undefined}
      show={(result) => (show ? show(result as never) : usualOutcome(offer, result))}
    />
  ));
}
