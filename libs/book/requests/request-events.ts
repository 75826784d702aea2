import { z } from 'zod';
import { moneyText } from '#book/intake';
import { grouped } from '#core';
import { EventType, readStream, type View } from '#platform/event-store';

/** Requests are few, so they share a stream and need no read model. */
export const REQUESTS_STREAM = 'requests';

const moveSchema = z.object({ currency: z.string(), amount: moneyText });
export type Move = z.output<typeof moveSchema>;

export const REQUEST_STATUSES = ['waiting', 'approved', 'rejected'] as const;

const askedSchema = z.object({
  number: z.number(),
  operation: z.string(),
  description: z.string(),
  moves: z.array(moveSchema).describe('How much it moves in each currency, without a sign'),
  input: z.record(z.string(), z.unknown()),
});

export const requestSchema = askedSchema.extend({
  status: z.enum(REQUEST_STATUSES),
  actor: z.string().describe('Who asked'),
  reason: z.string().nullable(),
  recordedAt: z.string(),
  decidedBy: z.string().optional(),
});
export type Request = z.output<typeof requestSchema>;

export function describeMoves(moves: readonly Move[]): string {
  return moves.map(({ amount, currency }) => `${grouped(amount)} ${currency}`).join(', ');
}

export const RequestMade = new EventType<z.output<typeof askedSchema>>('RequestMade', {
  describe: ({ number, description, moves }) => `Request ${number}: ${description} (${describeMoves(moves)})`,
});

const decided = { describe: ({ number }: { number: number }): string => `Request ${number}`, reasonDue: true };
export const RequestApproved = new EventType<{ number: number }>('RequestApproved', decided);
export const RequestRejected = new EventType<{ number: number }>('RequestRejected', decided);

/** In order of number, from 1. */
export async function readRequests(view: View): Promise<Request[]> {
  const requests: Request[] = [];
  for (const event of await readStream(view, REQUESTS_STREAM)) {
    const { actor, reason = null, recordedAt } = event;
    if (RequestMade.is(event)) requests.push({ ...event.data, status: 'waiting', actor, reason, recordedAt });
    else {
      const request = requests[(event.data as { number: number }).number - 1]!;
      request.status = event.type === RequestApproved.type ? 'approved' : 'rejected';
      request.decidedBy = actor;
    }
  }
  return requests;
}
