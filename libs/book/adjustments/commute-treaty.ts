import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import {
  applyChange,
  type Change,
  changeContract,
  changeSchema,
  CommutationWithdrawn,
  type ContractState,
  printChange,
  readContract,
  streamOf,
  TreatyCommuted,
  viewOf,
} from '#book/contracts';
import { type Guarded, SecondPerson } from '#book/requests';
import { Currency, type Day, daySchema, reasonSchema, strict } from '#core';
import { EventStore, NOW, type Transaction, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { amountIn, identifier, typedAmount, periodsTakenOver } from '#rules/rating';
import { lastAdjustments } from './adjustment-records.js';
import { whyUnbilled, whyUncorrected } from './end-contract.js';

const CLOSED = 'It is closed. Reopen it first, with retro contract reopen.';

const commutationInput = strict({
  date: daySchema.optional(),
  amount: typedAmount
    .optional()
    .describe('What the reinsurer pays the cedant, on top of all that was billed. Negative if the cedant pays'),
  withdraw: z.boolean().optional().describe('Let a commuted treaty run on. The next run takes back what was billed'),
  reason: reasonSchema,
}).refine(
  ({ date, amount, withdraw }) => (withdraw ? !date && !amount : date && amount),
  'Give the date and the amount of the commutation, or withdraw alone.',
);
type Input = z.output<typeof commutationInput> & { contract: string };

/** The next run bills the agreed amount as the treaty's last adjustment. */
export class CommuteTreaty extends Write<Input, Change> {}

async function whyNotCommute(tx: Transaction, state: ContractState, date: Day): Promise<string | undefined> {
  const { id } = state.terms;
  if (state.closed) return CLOSED;
  const rated = (await lastAdjustments({ sql: tx.sql, position: NOW }, [id], 'NOT a.commutation')).get(id);
  const adjusted = rated?.period ?? periodsTakenOver(state).at(-1)?.date;
  if (adjusted && date < adjusted) return `It is already adjusted as of ${adjusted}. Commute it on that day or later.`;
  if (state.commutation) return undefined;
  return (await whyUnbilled(tx, id)) ?? (await whyUncorrected(tx, id, date));
}

const withdrawal: Guarded<Input, Omit<Change, 'dryRun'>> = {
  name: 'withdrawCommutation',
  describe: ({ contract }) => `Withdraw the commutation of ${contract}`,
  async perform(tx, { contract, reason }) {
    const before = await readContract({ sql: tx.sql, position: NOW }, contract);
    const result = await applyChange(tx, contract, ({ closed, commutation }, findings) => {
      if (closed) findings.fault({ contract, message: CLOSED });
      if (!commutation) return undefined;
      const message = 'A commuted treaty is not valued. Import again the loss runs that came in the meantime.';
      findings.warn('not-valued-meanwhile', message);
      return CommutationWithdrawn.of(streamOf(contract), {}, { reason });
    });
    const moves = [{ currency: before.terms.currency, amount: before.commutation?.amount ?? '0' }];
    return { result, moves, unchanged: { changed: false, contract: viewOf(before), warnings: [] } };
  },
};

@CommandHandler(CommuteTreaty)
export class CommuteTreatyHandler implements ICommandHandler<CommuteTreaty> {
  constructor(
    private readonly store: EventStore,
    private readonly secondPerson: SecondPerson,
  ) {
    secondPerson.register(withdrawal);
  }

  execute({ input, author }: CommuteTreaty): Promise<Change> {
    if (input.withdraw) return this.secondPerson.write(withdrawal, input, author);
    const { contract, reason } = input;
    const date = input.date!;
    return changeContract(this.store, author, contract, async (state, findings, tx) => {
      const message = await whyNotCommute(tx, state, date);
      if (message) findings.fault({ contract, message });
      const currency = Currency.of(state.terms.currency);
      const amount = currency.format(amountIn(currency, input.amount!, 'amount', 'any'));
      return TreatyCommuted.of(streamOf(contract), { date, amount }, { effective: date, reason });
    });
  }
}

export const commutationOperations = [
  write({
    name: 'commute',
    summary: 'End a treaty for an agreed payment, or withdraw that',
    route: 'POST /v1/contracts/:contract/commute',
    role: 'analyst',
    params: { contract: identifier },
    input: commutationInput,
    fields: { date: { help: 'The day as of which it ends' } },
    result: changeSchema,
    request: (input, author) => new CommuteTreaty(input, author),
    cli: {
      usage: 'contract commute <contract>',
      summary: 'End a treaty for an agreed payment, which the next run bills',
      examples: [
        'XL-1 --date 2026-03-31 --amount 410000 --reason "Agreement of 12 March"',
        'XL-1 --withdraw --reason "It was never signed"',
      ],
      print: printChange,
    },
    console: [
      {
        on: 'contract',
        label: 'Commute',
        when: { status: 'open', kind: 'treaty' },
        ask: ['date', 'amount', 'reason'],
        insist: ['date', 'amount'],
      },
      {
        on: 'contract',
        label: 'Withdraw the commutation',
        about: 'The treaty runs on, and the next run takes back what the commutation billed.',
        when: { status: 'commuted' },
        ask: ['reason'],
        fixed: { withdraw: true },
      },
    ],
  }),
];
