import { END_OF_TIME } from '#book/adjustments';
import { type Party, readParty, readSettings, type Settings, Accounts } from '#book/settings';
import { Currency, type Day, groupBy, sum } from '#core';
import { isDebit, type OpenItem, readOpenItems, readStatementLines, type StatementLine } from '#finance/cash';
import type { View } from '#platform/event-store';

export const LETTERS = ['statement', 'reminder'] as const;

export interface LetterRequest {
  kind: (typeof LETTERS)[number];
  payer: string;
  asOf: Day;
  /** For a statement, the first day whose movements are listed. */
  from?: Day;
  /** For a reminder, how late an invoice must be. */
  daysOverdue?: number;
}

/** All that a statement of account or a reminder shows. */
export interface Letter extends Omit<LetterRequest, 'payer'> {
  payer: Party;
  settings: Settings;
  /** For a reminder, only what it chases and the credits that can be set against that. */
  items: OpenItem[];
  movements: StatementLine[];
}

/** The net of some items in each currency. */
export function netOf(
  items: readonly Pick<OpenItem, 'balance' | 'currency'>[],
): { currency: string; amount: string }[] {
  return [...groupBy(items, ({ currency }) => currency)].map(([code, some]) => {
    const currency = Currency.of(code);
    return { currency: code, amount: currency.format(sum(some.map(({ balance }) => currency.parse(balance)))) };
  });
}

export function overdueAmong(items: readonly OpenItem[], daysOverdue = 1): OpenItem[] {
  return items.filter((item) => isDebit(item) && item.dispute === null && (item.daysOverdue ?? 0) >= daysOverdue);
}

/** Of one payer's items. Nothing is chased in a currency in which our credits cover it. */
export function toChase(items: readonly OpenItem[], daysOverdue?: number): OpenItem[] {
  const credits = items.filter((item) => !isDebit(item) && item.dispute === null);
  const shown = [...overdueAmong(items, daysOverdue), ...credits];
  const owed = netOf(shown).filter(({ amount, currency }) => Currency.of(currency).parse(amount) > 0n);
  return shown.filter((item) => owed.some(({ currency }) => currency === item.currency));
}

export async function readLetter(view: View, request: LetterRequest): Promise<Letter> {
  const { kind, asOf, from, daysOverdue } = request;
  const payer = (await Accounts.read(view)).of(request.payer);
  const items = await readOpenItems(view, asOf, { payer });
  const isStatement = kind === 'statement';
  return {
    ...request,
    payer: await readParty(view, payer),
    settings: await readSettings(view),
    items: isStatement ? items : toChase(await stillOpen(view, payer, items), daysOverdue),
    movements: isStatement && from !== undefined ? await readStatementLines(view, { payer, from, to: asOf }) : [],
  };
}

/** Whatever day a reminder bears, it must not chase what has been paid since. */
async function stillOpen(view: View, payer: string, items: readonly OpenItem[]): Promise<OpenItem[]> {
  const keyOf = ({ currency, number }: OpenItem): string => `${currency} ${number}`;
  const late = new Map(items.map((item) => [keyOf(item), item.daysOverdue]));
  const today = await readOpenItems(view, END_OF_TIME, { payer });
  return today.map((item) => ({ ...item, daysOverdue: late.get(keyOf(item)) ?? 0 }));
}
