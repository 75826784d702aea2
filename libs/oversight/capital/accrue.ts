import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import { readContracts } from '#book/contracts';
import { dayText, moneyText } from '#book/intake';
import { type Guarded, printWaiting, requestNumber, SecondPerson } from '#book/requests';
import { Accounts } from '#book/settings';
import {
  Currency,
  Findings,
  groupBy,
  grouped,
  isZero,
  plural,
  reasonSchema,
  Refusal,
  strict,
  sum,
  warningSchema,
} from '#core';
import {
  AccrualBooked,
  type AccrualLine,
  accrualsIn,
  AccrualWithdrawn,
  type Booked,
  JOURNAL_STREAM,
} from '#finance/journal';
import { EventStore, NOW, readStream, type View, Write } from '#platform/event-store';
import { write } from '#platform/operations';
import { readSnapshot, type Snapshot } from './snapshot-event.js';

const bookedSchema = z.object({
  snapshot: z.number(),
  valuation: dayText,
  totals: z.array(z.object({ currency: z.string(), amount: moneyText })),
});
const accruedSchema = z.object({
  dryRun: z.boolean(),
  changed: z.boolean(),
  booked: bookedSchema.optional().describe('What now stands in the accounts'),
  reversed: bookedSchema.optional(),
  warnings: z.array(warningSchema),
  request: requestNumber,
});
type Accrued = z.output<typeof accruedSchema>;

const refuse = (message: string): Refusal => new Refusal('invalid-input', message);

export async function standingAccruals(view: View): Promise<Booked[]> {
  return accrualsIn(await readStream(view, JOURNAL_STREAM)).map(({ data }) => data);
}

async function refuseUnfit(view: View, snapshot: Snapshot, standing: Booked | undefined): Promise<void> {
  const { number, valuation, position } = snapshot;
  const again = `Take another with retro capital --valuation ${valuation}.`;
  if (snapshot.withdrawn !== undefined) throw refuse(`Snapshot ${number} is withdrawn. ${again}`);
  if (snapshot.totals.accruedEarned === undefined)
    throw refuse(`Snapshot ${number} is of an earlier method, and has no earned accrual. ${again}`);
  if (standing && standing.valuation > valuation)
    throw refuse(
      `The accrual at ${standing.valuation} is booked, and this one is earlier. Withdraw that first, with retro withdraw accrual.`,
    );
  const late = await view.sql.first<{ number: number }>(
    'SELECT number FROM invoices WHERE position > $1 AND issued <= $2 ORDER BY number LIMIT 1',
    [position, valuation],
  );
  if (late)
    throw refuse(
      `Document ${late.number} is dated by ${valuation}, but was issued after snapshot ${number}, so it would count twice. ${again}`,
    );
}

/** An estimate becomes money here: each contract's is rounded once, in its own currency. */
async function linesOf(view: View, snapshot: Snapshot): Promise<AccrualLine[]> {
  const states = await readContracts({ ...view, position: snapshot.position });
  const accounts = await Accounts.read(view);
  const lines = snapshot.contracts.map(({ contract, accruedEarned, commissionEarned }): AccrualLine => {
    const { terms } = states.get(contract)!;
    const currency = Currency.of(terms.currency);
    const rate = terms.currency === snapshot.currency ? 1 : snapshot.assumptions.exchangeRates[terms.currency]!;
    const money = (estimate: number): string =>
      currency.format(currency.parse((estimate / rate).toFixed(currency.digits)));
    return {
      contract,
      payer: accounts.of(terms.counterparty),
      kind: terms.kind,
      side: terms.kind === 'treaty' ? (terms.side ?? 'assumed') : undefined,
      year: terms.effective.slice(0, 4),
      tags: terms.tags,
      currency: currency.code,
      amount: money(accruedEarned!),
      commission: commissionEarned ? money(commissionEarned) : undefined,
    };
  });
  return lines.filter(({ amount, commission = '0' }) => !isZero(amount) || !isZero(commission));
}

function totalsOf(lines: readonly AccrualLine[]): Booked['totals'] {
  return [...groupBy(lines, ({ currency }) => currency)]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([code, some]) => ({
      currency: code,
      amount: Currency.of(code).format(sum(some.map(({ amount }) => Currency.of(code).parse(amount)))),
    }));
}

/** Books a snapshot's earned accrual on its day, and reverses the one before. */
export class Accrue extends Write<{ number: number; reason?: string }, Accrued> {}

@CommandHandler(Accrue)
export class AccrueHandler implements ICommandHandler<Accrue> {
  constructor(private readonly store: EventStore) {}

  execute({ input: { number, reason }, author }: Accrue): Promise<Accrued> {
    return this.store.write(author, async (tx) => {
      await tx.exclusive();
      const view = { sql: tx.sql, position: NOW };
      const dryRun = author.dryRun === true;
      const snapshot = await readSnapshot(view, number);
      const standing = (await standingAccruals(view)).at(-1);
      if (standing?.snapshot === number) return { dryRun, changed: false, booked: standing, warnings: [] };
      await refuseUnfit(view, snapshot, standing);
      const findings = new Findings('invalid-input');
      for (const { contract, reason: why } of snapshot.notCovered)
        findings.warn('not-covered', 'The snapshot leaves a contract out, so nothing is accrued for it.', {
          contract,
          message: why,
        });
      if (snapshot.gaps.length > 0)
        findings.warn('gaps', `The snapshot has ${plural(snapshot.gaps.length, 'gap')}. See retro snapshot ${number}.`);

      const lines = await linesOf(view, snapshot);
      const booked = { snapshot: number, valuation: snapshot.valuation, totals: totalsOf(lines) };
      await tx.append([
        AccrualBooked.of(JOURNAL_STREAM, booked, {
          reason,
          effective: snapshot.valuation,
          attachment: JSON.stringify(lines),
        }),
      ]);
      return { dryRun, changed: true, booked, reversed: standing, warnings: findings.warnings };
    });
  }
}

const withdrawing: Guarded<{ number: number; reason: string }, Omit<Accrued, 'dryRun'>> = {
  name: 'withdrawAccrual',
  describe: ({ number }) => `Withdraw the accrual of snapshot ${number}`,
  async perform(tx, { number, reason }) {
    const all = await standingAccruals({ sql: tx.sql, position: NOW });
    const last = all.at(-1);
    if (last?.snapshot !== number)
      throw refuse(
        `Only the accrual that stands can be withdrawn, and ${last ? `that is of snapshot ${last.snapshot}` : 'there is none'}.`,
      );
    await tx.append([AccrualWithdrawn.of(JOURNAL_STREAM, { snapshot: number }, { reason, effective: last.valuation })]);
    return {
      result: { changed: true, booked: all.at(-2), reversed: last, warnings: [] },
      moves: last.totals,
      unchanged: { changed: false, booked: last, warnings: [] },
    };
  },
};

export class WithdrawAccrual extends Write<{ number: number; reason: string }, Accrued> {}

@CommandHandler(WithdrawAccrual)
export class WithdrawAccrualHandler implements ICommandHandler<WithdrawAccrual> {
  constructor(private readonly secondPerson: SecondPerson) {
    secondPerson.register(withdrawing);
  }

  execute({ input, author }: WithdrawAccrual): Promise<Accrued> {
    return this.secondPerson.write(withdrawing, input, author);
  }
}

function printAccrued({ changed, booked, reversed, request }: Accrued): string[] {
  if (request !== undefined) return printWaiting(request);
  const inWords = ({ snapshot, valuation, totals }: Booked): string =>
    `the accrual of snapshot ${snapshot}, at ${valuation}: ${totals.map(({ currency, amount }) => `${grouped(amount)} ${currency}`).join(', ') || 'nothing'}.`;
  return [
    ...(reversed ? [`Reversed ${inWords(reversed)}`] : []),
    ...(booked ? [`${changed ? 'Booked' : 'Already booked:'} ${inWords(booked)}`] : []),
  ];
}

export const accrualOperations = [
  write({
    name: 'accrue',
    summary: "Book a snapshot's earned accrual in the journal, and reverse the one before",
    route: 'POST /v1/snapshots/:number/accrue',
    role: 'finance',
    params: { number: counting },
    input: strict({ reason: reasonSchema.optional() }),
    result: accruedSchema,
    request: (input, author) => new Accrue(input, author),
    cli: { usage: 'journal accrue <number>', examples: ['3'], print: printAccrued },
    console: {
      on: 'snapshot',
      label: 'Book the accrual',
      about: 'Posts the earned accrual on {valuation}, and reverses the one before.',
      when: { withdrawn: false, booked: false, reserves: true },
    },
  }),
  write({
    name: 'withdrawAccrual',
    summary: 'Reverse the accrual that stands, and book the one before it again',
    route: 'POST /v1/snapshots/:number/withdraw-accrual',
    role: 'finance',
    params: { number: counting },
    input: strict({ reason: reasonSchema }),
    result: accruedSchema,
    request: (input, author) => new WithdrawAccrual(input, author),
    cli: {
      usage: 'withdraw accrual <number>',
      examples: ['3 --reason "Booked the wrong snapshot"'],
      print: printAccrued,
    },
    console: {
      on: 'snapshot',
      label: 'Withdraw the accrual',
      about: 'Reverses it, and books the one before it again.',
      when: { booked: true },
    },
  }),
];
