import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { readPayers } from '#book/contracts';
import { printWaiting, requestNumber } from '#book/requests';
import { Accounts } from '#book/settings';
import { Currency, daySchema, grouped, line, nearest, quote, Refusal, strict } from '#core';
import { EventStore, NOW, type View, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { amountIn, currencySchema, typedAmount } from '#rules/rating';
import { COLLATERAL_STREAM, COLLATERAL_TYPES, CollateralRecorded, collateralSchema, readRegister } from './register.js';

const additionInput = strict({
  payer: line(300).describe('Whose debts it secures'),
  type: z.enum(COLLATERAL_TYPES),
  amount: typedAmount.describe('The most that can be drawn'),
  currency: currencySchema.describe('Such as USD'),
  from: daySchema.optional().describe('Its first day. The default is today'),
  expires: daySchema.optional().describe('Its last day. A letter of credit needs one'),
  bank: line(300).optional().describe('The bank, trustee or surety'),
  reference: line(200).optional().describe('Its number there. The same one again records nothing'),
});
type Addition = z.output<typeof additionInput>;

export const outcomeSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  collateral: collateralSchema,
  request: requestNumber,
});
export type Outcome = z.output<typeof outcomeSchema>;

export function printOutcome({ changed, collateral, request }: Outcome): string[] {
  if (request !== undefined) return printWaiting(request);
  const { number, payer, amount, currency, expires, status } = collateral;
  const state = `Collateral ${number} of ${payer}: ${grouped(amount)} ${currency}${expires ? ` until ${expires}` : ''}, ${status}.`;
  return changed ? [state] : [state, 'It was recorded so already.'];
}

/** A misspelt name would leave the payer without its cover. */
async function accountOf(view: View, name: string): Promise<string> {
  const accounts = await Accounts.read(view);
  const known = (await readPayers(view)).map((each) => accounts.of(each));
  if (known.includes(accounts.of(name))) return accounts.of(name);
  const hint = known.length > 0 ? `Did you mean "${nearest(name, known)}"?` : 'Import its contract first.';
  throw new Refusal('not-found', `No contract names ${quote(name)}. ${hint}`);
}

export class AddCollateral extends Write<Addition, Outcome> {}

@CommandHandler(AddCollateral)
export class AddCollateralHandler implements ICommandHandler<AddCollateral> {
  constructor(private readonly store: EventStore) {}

  execute({ input, author }: AddCollateral): Promise<Outcome> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const today = await tx.today();
      const { type, from = today, expires, reference } = input;
      const currency = Currency.of(input.currency);
      const amount = currency.format(amountIn(currency, input.amount, 'amount', 'positive'));
      if (type === 'letter-of-credit' && expires === undefined)
        throw new Refusal('invalid-input', 'A letter of credit has a last day. Give it as expires.');
      if (expires !== undefined && expires < from)
        throw new Refusal(
          'invalid-input',
          `It would expire on ${expires}, before it begins on ${from}. Give its first day as from.`,
        );
      const payer = await accountOf(view, input.payer);
      const register = await readRegister(view, today);
      const dryRun = author.dryRun === true;

      const same = register.find(
        (each) =>
          each.status !== 'withdrawn' &&
          each.payer === payer &&
          reference !== undefined &&
          each.reference === reference,
      );
      if (same?.amount === amount && same.currency === currency.code && same.expires === expires)
        return { dryRun, changed: false, collateral: same };
      if (same)
        throw new Refusal(
          'invalid-input',
          `The reference ${quote(reference!)} is collateral ${same.number}, with other details. Change that, or give this one a reference of its own.`,
        );
      const recorded = { ...input, number: register.length + 1, amount, from };
      await tx.append([CollateralRecorded.of(COLLATERAL_STREAM, recorded, { effective: from })]);
      return { dryRun, changed: true, collateral: (await readRegister(view, today)).at(-1)! };
    });
  }
}

export const additionOperations = [
  write({
    name: 'addCollateral',
    summary: 'Record a letter of credit, a trust, cash or a bond that is held for a payer',
    route: 'POST /v1/collateral',
    role: 'finance',
    input: additionInput,
    fields: { currency: { value: 'code' }, bank: { value: 'name' }, reference: { value: 'text' } },
    result: outcomeSchema,
    request: (input, author) => new AddCollateral(input, author),
    cli: {
      usage: 'collateral add <payer>',
      examples: [
        '"Alder Freight" --type letter-of-credit --amount 250,000 --currency USD --expires 2026-06-30 --reference LC-77',
      ],
      print: printOutcome,
    },
    console: { on: 'collateral', label: 'Add collateral', primary: true, prefilled: true },
  }),
];
