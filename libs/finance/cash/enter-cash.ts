import type { Guarded, Move } from '#book/requests';
import { exceeds, readSettings, refuseSlips } from '#book/settings';
import { Currency, type Day, Findings, grouped, type Money, type Place, Refusal, type Warning } from '#core';
import { NOW, type Transaction } from '#platform/event-store';
import { type Applied, appliedBy } from './applied.js';
import { CashBook } from './cash-book.js';
import { decideSettlement } from './decide-settlement.js';
import { nameOf } from './documents.js';
import { joinRemittances } from './join-remittances.js';
import { referencesIn } from './named-documents.js';
import { type PlacedEntry, signClashes } from './read-entries.js';
import { eventOf, type Settlement } from './settlement.js';

/** Refunds and write-offs count together over this many days, so that a large one cannot go out in slices. */
const DAYS_ADDED_UP = 30;

export interface Entered {
  recorded: Settlement[];
  repeated: number;
  allocation?: Applied[];
  warnings: Warning[];
}

/** An entry that waits for a second person. */
export interface Asked extends PlacedEntry {
  payer: string;
  reason?: string;
}

/**
 * Records entries, all or none. It returns those that need a second person, and leaves them out. `request` is given
 * for an entry that has been approved.
 */
export async function enterCash(
  tx: Transaction,
  given: readonly PlacedEntry[],
  findings: Findings,
  request?: number,
): Promise<{ entered: Entered; large: { asked: Asked; move: Move }[] }> {
  const today = await tx.today();
  const all = given.map(({ entry }) => entry);
  const book = await CashBook.load(
    tx.sql,
    all.flatMap(referencesIn),
    all.flatMap(({ reference }) => reference ?? []),
    all.map(({ date }) => date ?? today),
  );
  const isLarge = request === undefined ? await largeEntryTest(tx, book) : () => false;
  const entries = joinRemittances(given, book, findings);
  const allocation: Applied[] = [];
  const events = [];
  const large = [];
  for (const placed of entries) {
    const settlement = decide(placed, book, today, findings);
    if (!settlement) continue;
    const { payer, currency, amount } = settlement;
    const { reason } = placed.entry;
    allocation.push(...appliedBy(settlement, book));
    if (isLarge(settlement)) large.push({ asked: { ...placed, payer, reason }, move: { currency, amount } });
    else {
      book.enter(settlement);
      events.push(eventOf({ ...settlement, request }, reason));
    }
  }
  findings.refuseIfFaulty();
  await refuseSlips(tx, findings);
  await tx.append(events);
  const recorded = events.map(({ data }) => data as Settlement);
  const repeated = entries.length - events.length - large.length;
  return { entered: { recorded, repeated, allocation, warnings: findings.warnings }, large };
}

export const largeEntry: Guarded<Asked, Entered> = {
  name: 'recordCash',
  describe({ entry: { type, documents, less = [], reference, date }, payer }) {
    const parts = [`${type === 'refund' ? 'Refund to' : 'Write-off for'} ${payer}`];
    if (documents.length > 0) parts.push(`on no. ${documents.join(', ')}`);
    if (less.length > 0) parts.push(`less no. ${less.join(', ')}`);
    if (date) parts.push(`of ${date}`);
    if (reference) parts.push(`reference ${reference}`);
    return parts.join(', ');
  },
  async perform(tx, asked, request) {
    const { entered } = await enterCash(tx, [asked], new Findings('invalid-entries'), request);
    return { result: entered, moves: entered.recorded, unchanged: entered };
  },
};

/** The test counts each entry that passes it towards those that follow. */
async function largeEntryTest({ sql }: Transaction, book: CashBook): Promise<(entry: Settlement) => boolean> {
  const { secondPersonThreshold } = await readSettings({ sql, position: NOW });
  if (secondPersonThreshold === undefined) return () => false;
  const sums = new Map<string, Money>();
  const keyOf = ({ payer, currency }: Settlement): string => `${currency} ${book.accounts.of(payer)}`;
  const sumWith = (entry: Settlement): Money =>
    (sums.get(keyOf(entry)) ?? 0n) + Currency.of(entry.currency).parse(entry.amount.replace('-', ''));
  const recent = await sql.rows<{ data: string }>(
    `SELECT data FROM settlements s JOIN events USING (position) WHERE s.type IN ('refund', 'write-off')
     AND recorded_at > now() - interval '${DAYS_ADDED_UP} days' AND NOT EXISTS (SELECT FROM settlements WHERE reverses = s.number)`,
  );
  for (const entry of recent.map(({ data }) => JSON.parse(data) as Settlement)) {
    if (!entry.automatic && entry.request === undefined) sums.set(keyOf(entry), sumWith(entry));
  }
  return (entry) => {
    if (entry.type !== 'refund' && entry.type !== 'write-off') return false;
    const total = sumWith(entry);
    if (exceeds(secondPersonThreshold, entry.currency, [Currency.of(entry.currency).format(total)])) return true;
    sums.set(keyOf(entry), total);
    return false;
  };
}

function decide(
  { entry, source, sign }: PlacedEntry,
  book: CashBook,
  today: Day,
  findings: Findings,
): Settlement | undefined {
  const place = { file: source?.name, row: source?.row };
  let decided: ReturnType<typeof decideSettlement>;
  try {
    decided = decideSettlement(entry, book, today);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return void findings.fault({ ...place, message: error.message });
  }
  const { settlement, repeated } = decided;
  const clash = signClashes(sign, settlement.currency);
  if (clash) findings.fault({ ...place, message: clash });
  if (repeated) {
    const message = `entry ${settlement.number}${book.isReversed(settlement) ? ', since reversed' : ''}`;
    return void findings.warn(
      'repeated-entry',
      'It is already recorded, and counts once. If it is another one, give it a reference of its own.',
      { ...place, message },
    );
  }
  warnOfOddities(settlement, book, place, findings);
  return { ...settlement, source };
}

function warnOfOddities(settlement: Settlement, book: CashBook, place: Place, findings: Findings): void {
  const { type, date, currency, payer, allocations, entered } = settlement;
  const excess = allocations.find(({ document }) => !document);
  if (excess && type === 'payment') {
    findings.warn(
      'held-on-account',
      'No invoice takes all of a payment. The rest is held on account, to offset or refund.',
      {
        ...place,
        message: `${grouped(excess.amount)} ${currency} of ${payer}`,
      },
    );
  }
  for (const document of entered.documents.map((number) => book.documents.get(number))) {
    if (date >= document.issued) continue;
    findings.warn('paid-before-invoice', 'An entry is dated before its document. If that is wrong, reverse it.', {
      ...place,
      message: `${nameOf(document)} was issued on ${document.issued}, and the ${type} is of ${date}`,
    });
  }
}
