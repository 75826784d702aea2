import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { counting } from '#book/adjustments';
import { type Guarded, type Performed, SecondPerson } from '#book/requests';
import { addDays, Currency, type Day, daySchema, reasonSchema, Refusal, strict } from '#core';
import { type NewEvent, NOW, type Transaction, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { amountIn, typedAmount } from '#rules/rating';
import { type Outcome, outcomeSchema, printOutcome } from './add-collateral.js';
import {
  type Collateral,
  COLLATERAL_STREAM,
  CollateralChanged,
  CollateralWithdrawn,
  readRegister,
} from './register.js';

const changeInput = strict({
  amount: typedAmount.optional().describe('All that it is now for. 0 releases it'),
  expires: daySchema.optional().describe('Its new last day'),
  date: daySchema.optional().describe('From when. The default is today'),
  reason: reasonSchema,
}).refine(({ amount, expires }) => (amount ?? expires) !== undefined, 'Give a new amount, or a new last day.');
type Change = z.output<typeof changeInput> & { number: number };
type Done = Omit<Outcome, 'dryRun'>;

async function pieceOn({ sql }: Transaction, number: number, day: Day): Promise<Collateral> {
  const piece = (await readRegister({ sql, position: NOW }, day))[number - 1];
  if (!piece) throw new Refusal('not-found', `There is no collateral ${number}. List it with retro collateral.`);
  return piece;
}

/** `givenUp` is the cover that it ends, which may need a second person. */
async function record(
  tx: Transaction,
  before: Collateral,
  day: Day,
  event: NewEvent | undefined,
  givenUp: string,
): Promise<Performed<Done>> {
  const unchanged = { changed: false, collateral: before };
  if (!event) return { result: unchanged, moves: [], unchanged };
  await tx.append([event]);
  const result = { changed: true, collateral: await pieceOn(tx, before.number, day) };
  return { result, moves: [{ currency: before.currency, amount: givenUp }], unchanged };
}

const changing: Guarded<Change, Done> = {
  name: 'changeCollateral',
  describe: ({ number, amount, expires }) =>
    [`Change collateral ${number}`, amount && `to ${amount}`, expires && `until ${expires}`].filter(Boolean).join(' '),
  async perform(tx, { number, expires, reason, ...given }) {
    const today = await tx.today();
    const { from } = await pieceOn(tx, number, today);
    const latest = from > today ? from : addDays(today, 1);
    const { date = from > today ? from : today } = given;
    const piece = await pieceOn(tx, number, date);
    if (piece.status === 'withdrawn')
      throw new Refusal('invalid-input', `Collateral ${number} is withdrawn. Add it again.`);
    if (date < from || date > latest) throw new Refusal('invalid-input', `Give a date from ${from} to today.`);
    if (expires !== undefined && expires < from)
      throw new Refusal(
        'invalid-input',
        `It would expire on ${expires}, before it begins on ${from}. Give a later day.`,
      );
    const currency = Currency.of(piece.currency);
    const was = currency.parse(piece.amount);
    const now = given.amount === undefined ? was : amountIn(currency, given.amount, 'amount');
    const amount = now === was ? undefined : currency.format(now);
    const isSame = amount === undefined && (expires ?? piece.expires) === piece.expires;
    const event = CollateralChanged.of(
      COLLATERAL_STREAM,
      { number, date, amount, expires },
      { reason, effective: date },
    );
    const endsSooner = expires !== undefined && (piece.expires === undefined || expires < piece.expires);
    const lowered = now < was ? was - now : 0n;
    return record(tx, piece, date, isSame ? undefined : event, currency.format(endsSooner ? was : lowered));
  },
};

const withdrawing: Guarded<{ number: number; reason: string }, Done> = {
  name: 'withdrawCollateral',
  describe: ({ number }) => `Withdraw collateral ${number}`,
  async perform(tx, { number, reason }) {
    const today = await tx.today();
    const piece = await pieceOn(tx, number, today);
    const event = CollateralWithdrawn.of(COLLATERAL_STREAM, { number }, { reason });
    return record(tx, piece, today, piece.status === 'withdrawn' ? undefined : event, piece.amount);
  },
};

/** Raises, lowers, renews or releases it. */
export class ChangeCollateral extends Write<Change, Outcome> {}

@CommandHandler(ChangeCollateral)
export class ChangeCollateralHandler implements ICommandHandler<ChangeCollateral> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(changing);
  }

  execute({ input, author }: ChangeCollateral): Promise<Outcome> {
    return this.secondPerson.write(changing, input, author);
  }
}

/** It then counts on no day at all. */
export class WithdrawCollateral extends Write<{ number: number; reason: string }, Outcome> {}

@CommandHandler(WithdrawCollateral)
export class WithdrawCollateralHandler implements ICommandHandler<WithdrawCollateral> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(withdrawing);
  }

  execute({ input, author }: WithdrawCollateral): Promise<Outcome> {
    return this.secondPerson.write(withdrawing, input, author);
  }
}

export const changeOperations = [
  write({
    name: 'changeCollateral',
    summary: 'Raise, lower, renew or release collateral',
    route: 'POST /v1/collateral/:number/change',
    role: 'finance',
    params: { number: counting },
    input: changeInput,
    fields: { date: { label: 'From, if not today' } },
    result: outcomeSchema,
    request: (input, author) => new ChangeCollateral(input, author),
    cli: {
      usage: 'collateral change <number>',
      examples: [
        '3 --expires 2027-06-30 --reason Renewed',
        '3 --amount 0 --reason "Released, as all claims are closed"',
      ],
      print: printOutcome,
    },
    console: {
      on: 'piece-of-collateral',
      label: 'Change',
      about: 'Raises, lowers or renews collateral {number}. An amount of 0 releases it.',
      unless: { status: 'withdrawn' },
    },
  }),
  write({
    name: 'withdrawCollateral',
    summary: 'Take back collateral that was recorded in error',
    route: 'POST /v1/collateral/:number/withdraw',
    role: 'finance',
    params: { number: counting },
    input: strict({ reason: reasonSchema }),
    result: outcomeSchema,
    request: (input, author) => new WithdrawCollateral(input, author),
    cli: {
      usage: 'withdraw collateral <number>',
      examples: ['3 --reason "Keyed for the wrong payer"'],
      print: printOutcome,
    },
    console: {
      on: 'piece-of-collateral',
      label: 'Withdraw',
      about: 'Collateral {number} then counts on no day at all. To end it from a day on, change its amount to 0.',
      unless: { status: 'withdrawn' },
    },
  }),
];
