import { Injectable } from '@nestjs/common';
import { Accounts } from '#book/settings';
import { Currency, type Day, groupBy, type Money, sum } from '#core';
import { Issuer } from '#finance/invoicing';
import { NOW, type Transaction } from '#platform/event-store';
import { type Link, type Settled, type Target, targetsOf } from './cancelled-cash.js';
import { DOCUMENTS } from './old-documents.js';
import { eventOf, lastEntry, type Settlement } from './settlement.js';

interface Row {
  number: number;
  oldNumber: string | null;
  party: string;
  currency: string;
  amount: string;
  cancels: number | null;
  replaces: number | null;
  /** For a reversal, the type is that of the entry which it reverses. */
  allocations:
    { type: Settlement['type']; automatic: boolean; amount: string; offset: string | null; date: Day }[] | null;
}

/** The documents in `$1`, and all that cancel or replace them, or are cancelled or replaced by them. */
const RELATED = `
  WITH RECURSIVE links AS (
    SELECT number, coalesce(cancels, replaces) AS earlier FROM ${DOCUMENTS} d WHERE cancels IS NOT NULL OR replaces IS NOT NULL),
  steps AS (SELECT number AS a, earlier AS b FROM links UNION ALL SELECT earlier, number FROM links),
  related (number) AS (SELECT b FROM steps WHERE a = ANY($1) UNION SELECT b FROM steps JOIN related ON a = number)
  SELECT number, old_number AS "oldNumber", payer AS party, currency, amount, cancels, replaces, (
    SELECT json_agg(json_build_object('type', coalesce(entry #>> '{reverses,type}', entry ->> 'type'),
      'automatic', entry -> 'automatic' IS NOT NULL, 'amount', a.amount::text, 'date', a.date,
      'offset', (SELECT part ->> 'offset' FROM json_array_elements(entry -> 'allocations') part WHERE part ->> 'document' = d.number::text)))
    FROM allocations a JOIN events e USING (position), LATERAL (SELECT e.data::json AS entry) parsed WHERE a.document = d.number) AS allocations
  FROM ${DOCUMENTS} d WHERE number = ANY(ARRAY(SELECT number FROM related)) ORDER BY position`;

function allocated({ allocations, currency }: Row, automatic: boolean, ...types: Settlement['type'][]): Money {
  const some = (allocations ?? []).filter((each) => each.automatic === automatic && types.includes(each.type));
  return sum(some.map(({ amount }) => Currency.of(currency).parse(amount)));
}

/** The part of a remittance that other documents met follows the rule for an offset. */
function enteredOn(row: Row): Settled {
  const met = sum((row.allocations ?? []).map(({ offset }) => Currency.of(row.currency).parse(offset ?? '0')));
  return {
    cash: allocated(row, false, 'payment', 'refund') - met,
    offset: allocated(row, false, 'offset') + met,
    writtenOff: allocated(row, false, 'write-off'),
  };
}

/** Each first document, with those that replaced it in turn. */
function chainsIn(rows: readonly Row[]): Link[][] {
  const cancelling = new Map(rows.map((row) => [row.cancels, row]));
  const replacing = new Map(rows.map((row) => [row.replaces, row]));
  const linkOf = (row: Row): Link => ({
    number: row.number,
    party: row.party,
    amount: Currency.of(row.currency).parse(row.amount),
    entered: enteredOn(row),
    cancellation: cancelling.has(row.number) ? linkOf(cancelling.get(row.number)!) : undefined,
  });
  const chainFrom = (row: Row | undefined): Link[] =>
    row ? [linkOf(row), ...chainFrom(replacing.get(row.number))] : [];
  return rows.filter(({ cancels, replaces }) => cancels === null && replaces === null).map(chainFrom);
}

/** The entries that bring one payer's documents of a chain to their targets. */
function entriesFor(
  targets: readonly Target[],
  rows: Map<number, Row>,
): Pick<Settlement, 'type' | 'currency' | 'amount' | 'allocations'>[] {
  const currency = Currency.of(rows.get(targets[0]!.link.number)!.currency);
  return (['transfer', 'write-off'] as const).flatMap((type) => {
    const parts = targets
      .map(({ link, transferred, writtenOff }) => {
        const row = rows.get(link.number)!;
        return { row, amount: (type === 'transfer' ? transferred : writtenOff) - allocated(row, true, type) };
      })
      .filter(({ amount }) => amount !== 0n);
    const allocations = parts.map(({ row, amount }) => ({
      document: row.number,
      oldNumber: row.oldNumber ?? undefined,
      amount: currency.format(amount),
    }));
    const amount = currency.format(sum(parts.map((part) => part.amount)));
    return parts.length > 0 ? [{ type, currency: currency.code, amount, allocations }] : [];
  });
}

/**
 * Records whatever it takes for cash to stand where it should, after some documents were cancelled or an entry on them
 * was reversed. It compares with what is there, so doing it twice records nothing more.
 */
export async function followCancellations(
  tx: Transaction,
  documents: readonly number[],
  on: Day,
): Promise<Settlement[]> {
  const all = await tx.sql.rows<Row>(RELATED, [documents]);
  if (all.length === 0) return [];
  const rows = new Map(all.map((row) => [row.number, row]));
  const accounts = await Accounts.read({ sql: tx.sql, position: NOW });
  let number = await lastEntry(tx.sql);
  const settlements: Settlement[] = [];
  for (const chain of chainsIn(all)) {
    const targets = targetsOf(chain);
    // Cash cannot move before it has come.
    const entered = targets
      .flatMap(({ link }) => rows.get(link.number)!.allocations ?? [])
      .filter(({ automatic }) => !automatic);
    const date = [on, ...entered.map((each) => each.date)].sort().at(-1)!;
    for (const [party, some] of groupBy(targets, ({ link }) => link.party)) {
      const payer = accounts.of(party);
      const about = {
        payer,
        party: party === payer ? undefined : party,
        date,
        entered: { documents: [] },
        automatic: true,
      };
      for (const entry of entriesFor(some, rows)) settlements.push({ number: ++number, ...entry, ...about });
    }
  }
  await tx.append(settlements.map((settlement) => eventOf(settlement, 'It follows from a cancelled document')));
  return settlements;
}

@Injectable()
export class CancellationFollower {
  constructor(issuer: Issuer) {
    issuer.onIssued(async (tx, documents) => {
      const cancelled = documents.flatMap(({ data }) => data.cancels ?? []);
      if (cancelled.length === 0) return;
      // A cancellation is dated ahead if its document was, so the earliest is the day that was asked for.
      const [on] = documents.map(({ data }) => data.issued).sort();
      await followCancellations(tx, cancelled, on!);
    });
  }
}
