import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { exceeds, readSettings } from '#book/settings';
import { Currency, groupBy, sum } from '#core';
import { type Author, EventStore, NOW, type Transaction } from '#platform/event-store';
import { type Move, readRequests, RequestMade, REQUESTS_STREAM } from './request-events.js';

export const requestNumber = z
  .number()
  .optional()
  .describe('Set when nothing was done yet: the request that waits for a second person');

export function printWaiting(request: number): string[] {
  return [`Nothing is done yet. A second person must approve it, with: retro request approve ${request}`];
}

export interface Performed<Result> {
  result: Result;
  /** The amounts that it moves. Their signs do not matter. */
  moves: Move[];
  /** What to answer while it waits. */
  unchanged: Result;
}

/** An operation that needs a second person when it moves more than the threshold. */
export interface Guarded<Input extends { reason?: string }, Result> {
  /** It is stored with each request, so it never changes. */
  name: string;
  describe(input: Input): string;
  /** `request` is given once a second person has approved. */
  perform(tx: Transaction, input: Input, request?: number): Promise<Performed<Result>>;
}

export type Answer<Result> = Result & { dryRun: boolean; request?: number };

/** One sum for each currency. An invoice and a credit note do not make up for each other. */
export function sizeOf(moves: readonly Move[]): Move[] {
  return [...groupBy(moves, ({ currency }) => currency)].map(([code, some]) => {
    const currency = Currency.of(code);
    const amounts = some.map(({ amount }) => currency.parse(amount.replace('-', '')));
    return { currency: code, amount: currency.format(sum(amounts)) };
  });
}

@Injectable()
export class SecondPerson {
  private readonly operations = new Map<string, Guarded<object, object>>();

  constructor(private readonly store: EventStore) {}

  register<Input extends { reason?: string }>(guarded: Guarded<Input, object>): void {
    this.operations.set(guarded.name, guarded);
  }

  named(name: string): Guarded<object, object> {
    return this.operations.get(name)!;
  }

  /** Only doing it tells how much it moves. If that is too much, it is taken back and becomes a request. */
  write<Input extends { reason?: string }, Result>(
    guarded: Guarded<Input, Result>,
    input: Input,
    author: Author,
  ): Promise<Answer<Result>> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const { secondPersonThreshold } = await readSettings({ sql: tx.sql, position: NOW });
      const isSmall = ({ moves }: Performed<Result>): boolean =>
        !sizeOf(moves).some(({ currency, amount }) => exceeds(secondPersonThreshold, currency, [amount]));
      const performed = await tx.tentatively(() => guarded.perform(tx, input), isSmall);
      const dryRun = author.dryRun === true;
      if (isSmall(performed)) return { dryRun, ...performed.result };
      return { dryRun, ...performed.unchanged, request: await this.ask(tx, guarded, input, performed.moves) };
    });
  }

  /** Records a request, unless the same one waits already. It returns the number. */
  async ask<Input extends { reason?: string }>(
    tx: Transaction,
    guarded: Guarded<Input, unknown>,
    input: Input,
    moves: readonly Move[],
  ): Promise<number> {
    const requests = await readRequests({ sql: tx.sql, position: NOW });
    const asked = { operation: guarded.name, description: guarded.describe(input), moves: sizeOf(moves) };
    const keyOf = ({ operation, description, moves: size }: typeof asked): string =>
      JSON.stringify([operation, description, size]);
    const same = requests.find((each) => each.status === 'waiting' && keyOf(each) === keyOf(asked));
    if (same) return same.number;
    const number = requests.length + 1;
    await tx.append([RequestMade.of(REQUESTS_STREAM, { number, ...asked, input }, { reason: input.reason })]);
    return number;
  }
}
