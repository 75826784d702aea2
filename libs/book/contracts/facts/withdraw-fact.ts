import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { dayText } from '#book/intake';
import { daySchema, quote, reasonSchema, Refusal, strict } from '#core';
import { EventStore, NOW, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { identifier } from '#rules/rating';
import { streamOf } from '../contract-events.js';
import { readContract } from '../contract-versions.js';
import { FactWithdrawn, standingFacts } from './facts.js';

const withdrawalInput = strict({
  name: identifier,
  date: daySchema.describe('The day that it was reported for'),
  reason: reasonSchema,
});
const withdrawalSchema = z.object({ dryRun: z.boolean(), contract: z.string(), name: z.string(), date: dayText });
type Withdrawal = z.output<typeof withdrawalSchema>;

export class WithdrawFact extends Write<z.output<typeof withdrawalInput> & { contract: string }, Withdrawal> {}

@CommandHandler(WithdrawFact)
export class WithdrawFactHandler implements ICommandHandler<WithdrawFact> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { contract, name, date, reason }, author }: WithdrawFact): Promise<Withdrawal> {
    return this.store.write(author, async (tx) => {
      const view = { sql: tx.sql, position: NOW };
      await readContract(view, contract);
      const history = (await standingFacts(view, [contract])).get(contract) ?? [];
      if (!history.some((each) => each.name === name && each.date === date)) {
        throw new Refusal(
          'not-found',
          `${contract} has no fact ${quote(name)} on ${date}. List them with retro facts.`,
        );
      }
      await tx.append([FactWithdrawn.of(streamOf(contract), { name, date }, { effective: date, reason })]);
      return { dryRun: author.dryRun === true, contract, name, date };
    });
  }
}

export const factWithdrawalOperations = [
  write({
    name: 'withdrawFact',
    summary: 'Withdraw a fact that was reported in error',
    route: 'POST /v1/contracts/:contract/facts/withdraw',
    role: 'analyst',
    params: { contract: identifier },
    input: withdrawalInput,
    result: withdrawalSchema,
    request: (input, author) => new WithdrawFact(input, author),
    cli: {
      usage: 'withdraw fact <contract> <name>',
      examples: ['WC-1 payroll --date 2025-06-30 --reason "Of another insured"'],
      print: ({ name, date }) => [`${name} of ${date} no longer counts. A period that needs it waits for another.`],
    },
    console: {
      on: 'fact',
      label: 'Withdraw',
      about: 'A period that needs {name} of {date} will wait for another.',
      taken: ['name', 'date'],
    },
  }),
];
