import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { line, quote, reasonSchema, Refusal, strict } from '#core';
import { EventStore, NOW, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { PLANS_STREAM, PlanWithdrawn, readPlans } from './saved-plans.js';

const withdrawalSchema = z.object({ dryRun: z.boolean(), changed: z.boolean(), name: z.string() });
type Withdrawal = z.output<typeof withdrawalSchema>;

export class WithdrawPlan extends Write<{ name: string; reason: string }, Withdrawal> {}

@CommandHandler(WithdrawPlan)
export class WithdrawPlanHandler implements ICommandHandler<WithdrawPlan> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { name, reason }, author }: WithdrawPlan): Promise<Withdrawal> {
    return this.store.write(author, async (tx) => {
      const { versions, offered } = await readPlans({ sql: tx.sql, position: NOW });
      if (!versions.has(name))
        throw new Refusal('not-found', `No plan is saved as ${quote(name)}. List them with retro plans.`);
      const changed = offered.has(name);
      if (changed) await tx.append([PlanWithdrawn.of(PLANS_STREAM, { name }, { reason })]);
      return { dryRun: author.dryRun === true, changed, name };
    });
  }
}

export const planWithdrawalOperations = [
  write({
    name: 'withdrawPlan',
    summary: 'Offer a plan no longer. The contracts that copied it keep their copy',
    route: 'POST /v1/plans/:name/withdraw',
    role: 'analyst',
    params: { name: line(100) },
    input: strict({ reason: reasonSchema }),
    result: withdrawalSchema,
    request: (input, author) => new WithdrawPlan(input, author),
    cli: {
      usage: 'withdraw plan <name>',
      examples: ['claim-fees --reason "Replaced by the 2027 wording"'],
      print: ({ name, changed }) => [
        changed ? `The plan ${name} is withdrawn.` : `The plan ${name} is withdrawn already.`,
      ],
    },
    console: { on: 'plan', label: 'Withdraw', about: 'The contracts that copied {name} keep their copy.' },
  }),
];
