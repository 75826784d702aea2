import type { ReactNode } from 'react';
import { answerOf, api, refusal } from '../../api';
import { ROLE_OF } from '../../declared';
import { Action } from '../../parts/action';

const POLL_MS = 500;
const MOST_POLLS = 600;

async function take(valuation: string): Promise<number> {
  const { id } = await answerOf(api.POST('/v1/capital', { body: { valuation } }));
  for (let polls = 0; polls < MOST_POLLS; polls++) {
    const { snapshot, error } = await answerOf(api.GET('/v1/capital/{id}', { params: { path: { id } } }));
    if (snapshot) return snapshot.number;
    if (error) throw refusal(error);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
  throw refusal('It is still queued. It will be listed when a worker has taken it.');
}

export function TakeSnapshot({
  valuation: initial,
  onDone,
}: {
  valuation?: string;
  onDone?: (number: number) => void;
}): ReactNode {
  return (
    <Action
      label="Take a snapshot"
      role={ROLE_OF.takeSnapshot}
      primary={!initial}
      about="It rests on the assumptions under Capital."
      fields={[{ name: 'valuation', type: 'date', required: true, initial }]}
      submit={({ valuation }) => take(valuation!)}
      onDone={onDone}
    />
  );
}
