import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { Currency, reasonSchema, Refusal, strict, titleOf, type Warning, warningSchema } from '#core';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { type Operation, write } from '#platform/operations';
import {
  describeMoves,
  type Move,
  readRequests,
  type Request,
  RequestApproved,
  RequestRejected,
  requestSchema,
  REQUESTS_STREAM,
} from './request-events.js';
import { SecondPerson, sizeOf } from './second-person.js';

const decisionSchema = requestSchema.extend({
  dryRun: z.boolean(),
  result: z.unknown().optional().describe('What the operation answered, once it was approved'),
  warnings: z.array(warningSchema),
});
type Decision = z.output<typeof decisionSchema>;

/** Approving does what was asked, at once. */
export class DecideRequest extends Write<{ number: number; approve: boolean; reason: string }, Decision> {}

function refusal({ number }: Request, why: string): Refusal {
  return new Refusal('cannot-decide', `Request ${number} ${why}`);
}

function hasGrown({ currency: code, amount }: Move, asked: readonly Move[]): boolean {
  const currency = Currency.of(code);
  return currency.parse(amount) > currency.parse(asked.find((each) => each.currency === code)?.amount ?? '0');
}

@CommandHandler(DecideRequest)
export class DecideRequestHandler implements ICommandHandler<DecideRequest> {
  constructor(
    private readonly store: EventStore,
    private readonly secondPerson: SecondPerson,
  ) {}

  execute({ input: { number, approve, reason }, author }: DecideRequest): Promise<Decision> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const request = (await readRequests({ sql: tx.sql, position: NOW }))[number - 1];
      if (!request) throw new Refusal('not-found', `There is no request ${number}. List them with retro requests.`);
      if (request.status !== 'waiting') throw refusal(request, `does not wait: it is ${request.status}.`);
      await tx.append([(approve ? RequestApproved : RequestRejected).of(REQUESTS_STREAM, { number }, { reason })]);
      const decided = { dryRun: author.dryRun === true, ...request, decidedBy: tx.actor };
      if (!approve) return { ...decided, status: 'rejected', warnings: [] };
      const result = await this.carryOut(tx, request);
      return { ...decided, status: 'approved', result, warnings: (result as { warnings?: Warning[] }).warnings ?? [] };
    });
  }

  private async carryOut(tx: Transaction, request: Request): Promise<unknown> {
    if (request.actor.toLowerCase() === tx.actor.toLowerCase())
      throw refusal(request, `was made by ${request.actor}. Another person must approve it.`);
    const { result, moves } = await this.secondPerson
      .named(request.operation)
      .perform(tx, request.input, request.number);
    const size = sizeOf(moves);
    if (size.some((move) => hasGrown(move, request.moves)))
      throw refusal(request, `would now move ${describeMoves(size)}, which is more. Reject it, and ask again.`);
    return result;
  }
}

function decision(step: 'approve' | 'reject', summary: string): Operation {
  const approve = step === 'approve';
  return write({
    name: `${step}Request`,
    summary,
    route: `POST /v1/requests/:number/${step}`,
    role: 'approver',
    params: { number: z.coerce.number().int().min(1) },
    input: strict({ reason: reasonSchema }),
    result: decisionSchema,
    request: (input, author) => new DecideRequest({ ...input, approve }, author),
    cli: {
      usage: `request ${step} <number>`,
      examples: ['3 --reason "Checked against the bank statement"'],
      print: ({ number, description }) => [
        `Request ${number} is ${approve ? 'approved and done' : 'rejected'}: ${description}`,
      ],
    },
    console: {
      on: 'request',
      label: titleOf(step),
      primary: approve,
      about: '{description}.',
      when: { status: 'waiting' },
    },
  });
}

export const decisionOperations = [
  decision('approve', 'Approve what another person asked for, and do it'),
  decision('reject', 'Reject a request, so that it is not done'),
];
