import { foldSettings, type Settings, SETTINGS_STREAM } from '#book/settings';
import { addMonths, Currency, type Day } from '#core';
import { DOCUMENTS } from '#finance/cash';
import type { Issued } from '#finance/invoicing';
import {
  EVENT_COLUMNS,
  parsed,
  readStream,
  type RecordedEvent,
  type StoredEvent,
  type View,
} from '#platform/event-store';
import { accrualMoves } from './accruals.js';
import { closedThroughIn, JOURNAL_STREAM } from './journal-events.js';
import { PostedDocuments } from './posted-documents.js';
import { type Draft, hasTags, heldIn, PostingRules, splitsTreaties } from './posting-rules.js';
import { netted, type Voucher } from './voucher.js';

export type Dated = Voucher & Draft;

/** The settings as they stood at each point of the log. */
export class SettingsHistory {
  readonly versions: Settings[];

  private constructor(readonly changes: readonly RecordedEvent[]) {
    this.versions = [foldSettings([]), ...changes.map((_, i) => foldSettings(changes.slice(0, i + 1)))];
  }

  static async read(view: View): Promise<SettingsHistory> {
    return new SettingsHistory(await readStream(view, SETTINGS_STREAM));
  }

  before(position: number): Settings {
    return this.versions[this.changes.findLastIndex((each) => each.position < position) + 1]!;
  }
}

const isIssued = ({ type }: StoredEvent): boolean => type.endsWith('Issued');

async function draftsOf(view: View, after: number, history: SettingsHistory): Promise<[number, Draft][]> {
  const isDetailed = history.versions.some((each) => hasTags(each) || splitsTreaties(each) || each.payableAccount);
  // On one receivable account without tags, an offset moves nothing.
  const rows = await view.sql.rows<StoredEvent>(
    `SELECT ${EVENT_COLUMNS} FROM events JOIN (SELECT position FROM ${DOCUMENTS} d UNION ALL SELECT position FROM settlements WHERE amount <> 0 OR $3) posted
     USING (position) WHERE position > $1 AND position <= $2 ORDER BY position`,
    [after, view.position, isDetailed],
  );
  const documents = isDetailed ? await PostedDocuments.load(view) : undefined;
  // A cancellation takes back what its document posted.
  const splitUnder = ({ position, data: { cancels } }: RecordedEvent<Issued>): Settings =>
    history.before(cancels && documents ? documents.get(cancels).position : position);
  const issued = new Map(rows.filter(isIssued).map((row) => [row, parsed<Issued>(row)]));
  const toSplit = [...issued.values()].filter((event) => event.data.side && splitsTreaties(splitUnder(event)));
  const splits = await documents?.splitsOf(toSplit.map(({ data }) => data.number));

  return rows.map((row) => {
    const rules = new PostingRules(history.before(row.position), documents);
    const event = issued.get(row);
    if (!event)
      return [
        row.position,
        row.type.startsWith('OpenItem') ? rules.oldDocument(parsed(row)) : rules.settlement(parsed(row)),
      ];
    const split = splits?.get(event.data.number);
    return [row.position, rules.document(event, split && { ...splitUnder(event), ...split })];
  });
}

/** A new receivable or payable account takes over its balance, as later cash is posted to it. */
async function transfersAt(
  { sql }: View,
  { position, effective }: RecordedEvent,
  history: SettingsHistory,
): Promise<Draft[]> {
  const from = history.before(position);
  const to = history.before(position + 1);
  if ([false, true].every((isCredit) => heldIn(from, isCredit) === heldIn(to, isCredit))) return [];
  const balances = await sql.rows<{ currency: string; debits: string; credits: string }>(
    `SELECT currency, coalesce(sum(amount) FILTER (WHERE debit), 0) AS debits, coalesce(sum(amount) FILTER (WHERE NOT debit), 0) AS credits FROM (
       SELECT position, currency, amount, amount > 0 AS debit FROM ${DOCUMENTS} d
       UNION ALL SELECT a.position, a.currency, -a.amount, coalesce(d.amount > 0, false)
       FROM allocations a LEFT JOIN ${DOCUMENTS} d ON d.number = a.document) posted
     WHERE position < $1 GROUP BY currency ORDER BY currency`,
    [position],
  );
  return balances.map(({ currency, debits, credits }) => ({
    documentDate: effective,
    code: `T${position}`,
    description: 'Balance moved to a new account',
    payer: 'All payers',
    currency,
    owed: 0n,
    postings: [false, true].flatMap((isCredit) => {
      const amount = Currency.of(currency).parse(isCredit ? credits : debits);
      return [
        { account: heldIn(to, isCredit), amount },
        { account: heldIn(from, isCredit), amount: -amount },
      ];
    }),
  }));
}

/**
 * A voucher for each event after a position, even where it posts nothing. Each takes the accounts and the closed months
 * as they stood when it was recorded, so it never changes.
 */
export async function readVouchers(view: View, after: number, history: SettingsHistory): Promise<Dated[]> {
  const steps = await readStream(view, JOURNAL_STREAM);
  const closes = steps.map(({ position }, i) => ({ position, month: closedThroughIn(steps.slice(0, i + 1)) }));
  const drafts = await draftsOf(view, after, history);
  for (const change of history.changes.filter(({ position }) => position > after))
    for (const transfer of await transfersAt(view, change, history)) drafts.push([change.position, transfer]);
  // An accrual is reversed on the accounts that it was booked to.
  for (const move of await accrualMoves(view, steps, after))
    drafts.push([move.entry, new PostingRules(history.before(move.accrual.position), undefined).accrual(move)]);
  return drafts
    .sort(([a], [b]) => a - b)
    .map(([entry, draft]) => {
      const closed = closes.findLast(({ position }) => position < entry)?.month;
      const firstOpen: Day = closed ? addMonths(`${closed}-01`, 1) : '';
      const date = draft.documentDate < firstOpen ? firstOpen : draft.documentDate;
      return { ...draft, entry, date, postings: netted(draft.postings) };
    });
}

/** Deposits that are billed elsewhere are not in it. */
export async function readJournal(view: View, after: number): Promise<Voucher[]> {
  const vouchers = await readVouchers(view, after, await SettingsHistory.read(view));
  return vouchers.filter(({ postings }) => postings.length > 0);
}

/** What is posted in a month, or at any time, in order of the days. */
export function postedIn<Each extends Voucher>(vouchers: readonly Each[], month = ''): Each[] {
  return vouchers
    .filter(({ date, postings }) => date.startsWith(month) && postings.length > 0)
    .sort((a, b) => a.date.localeCompare(b.date));
}
