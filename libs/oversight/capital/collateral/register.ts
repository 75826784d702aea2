import { z } from 'zod';
import { dayText, moneyText } from '#book/intake';
import { Accounts, readSettings } from '#book/settings';
import { type Day, daysBetween, grouped, isZero } from '#core';
import { EventType, readStream, type View } from '#platform/event-store';

export const COLLATERAL_STREAM = 'collateral';
export const COLLATERAL_TYPES = ['letter-of-credit', 'trust', 'cash', 'bond'] as const;
const NOTICE_DAYS = 60;

const recordedSchema = z.object({
  number: z.number(),
  payer: z.string(),
  type: z.enum(COLLATERAL_TYPES),
  currency: z.string(),
  amount: moneyText,
  from: dayText,
  expires: dayText.optional().describe('The last day on which it can be drawn'),
  bank: z.string().optional(),
  reference: z.string().optional(),
});
type Recorded = z.output<typeof recordedSchema>;

/** Its new amount or its new last day, from a day on. */
interface Changed {
  number: number;
  date: Day;
  amount?: string;
  expires?: Day;
}

export const CollateralRecorded = new EventType<Recorded>('CollateralRecorded', {
  describe: ({ number, type, payer, amount, currency }) =>
    `Collateral ${number}, ${type.replaceAll('-', ' ')} of ${payer}: ${grouped(amount)} ${currency}`,
});
export const CollateralChanged = new EventType<Changed>('CollateralChanged', {
  describe: ({ number, amount, expires }) =>
    [`Collateral ${number}`, amount && `now ${grouped(amount)}`, expires && `until ${expires}`]
      .filter(Boolean)
      .join(', '),
  reasonDue: true,
});
export const CollateralWithdrawn = new EventType<{ number: number }>('CollateralWithdrawn', {
  describe: ({ number }) => `Collateral ${number} was recorded in error`,
  reasonDue: true,
});

export const collateralSchema = recordedSchema.extend({
  status: z.enum(['not-begun', 'held', 'lapsing', 'lapsed', 'released', 'withdrawn']),
  daysLeft: z.number().optional(),
});
export type Collateral = z.output<typeof collateralSchema>;

export const isHeld = ({ status }: Collateral): boolean => status === 'held' || status === 'lapsing';

function statusOf({ from, amount }: Recorded, day: Day, daysLeft: number, notice: number): Collateral['status'] {
  if (from > day) return 'not-begun';
  if (isZero(amount)) return 'released';
  if (daysLeft < 0) return 'lapsed';
  return daysLeft <= notice ? 'lapsing' : 'held';
}

/** Every piece as it stood on a day, under its payer's account. Of two changes on one day, the later holds. */
export async function readRegister(view: View, day: Day): Promise<Collateral[]> {
  const events = await readStream(view, COLLATERAL_STREAM);
  if (events.length === 0) return [];
  const accounts = await Accounts.read(view);
  const { collateralNoticeDays = NOTICE_DAYS } = await readSettings(view);
  const pieces = new Map(CollateralRecorded.among(events).map(({ data }) => [data.number, data]));
  const changes = CollateralChanged.among(events).map(({ data }) => data);
  for (const change of changes.filter(({ date }) => date <= day).sort((a, b) => a.date.localeCompare(b.date))) {
    const piece = pieces.get(change.number)!;
    pieces.set(piece.number, {
      ...piece,
      amount: change.amount ?? piece.amount,
      expires: change.expires ?? piece.expires,
    });
  }
  const withdrawn = new Set(CollateralWithdrawn.among(events).map(({ data }) => data.number));
  return [...pieces.values()].map((piece) => {
    const daysLeft = piece.expires === undefined ? undefined : daysBetween(day, piece.expires);
    const status = withdrawn.has(piece.number)
      ? 'withdrawn'
      : statusOf(piece, day, daysLeft ?? Infinity, collateralNoticeDays);
    const held = { ...piece, payer: accounts.of(piece.payer), status };
    return isHeld(held) ? { ...held, daysLeft } : held;
  });
}
