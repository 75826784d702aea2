import { type ContractState, isSettled, readContracts, streamOf } from '#book/contracts';
import { type Holder, sameFigures, Sightings, writeClaims } from '#book/intake';
import { addDays, Currency, type Day, daysBetween, type Findings, groupBy } from '#core';
import { type NewEvent, NOW, type Transaction, type View } from '#platform/event-store';
import { VALUATION_WINDOW_DAYS } from '#rules/rating';
import { areClose } from './complete-valuation.js';
import { type Keeping, readKeeping, sightingsOf } from './find-moves.js';
import { type Revision, revised } from './revised-claims.js';
import { openValuations } from './stored-valuations.js';
import { LossesRestated, LossesWithdrawn, readValuations, type ValuationEntry, type Valued } from './valuations.js';

// A valuation holds what its files list, and what it carries from others. The second part must be worked out again
// when those others change: a kept claim turns up under another contract, a second sender's file arrives, or a
// valuation is withdrawn. It is stored as a restatement, so that runs, lists and documents need know nothing of it.

/** The days on which each contract's valuations have just changed. */
export type Touched = Map<string, Day[]>;

function reasonFor({ moved, completedBy }: Valued): string {
  if (completedBy) return `Completed with the claims that were valued on ${completedBy.join(' and ')}`;
  if (moved) return `A kept claim has moved to ${[...new Set(moved.map(({ to }) => to))].slice(0, 5).join(', ')}`;
  return 'The valuation that some of its claims were carried from has changed';
}

function restatementsOf(revision: Revision, from: Day): NewEvent[] {
  const { id, currency } = revision.state.terms;
  return revision.all.flatMap((stored) => {
    if (stored.valuation < from) return [];
    const { claims, data } = revised(stored, revision);
    const isSame =
      claims.length === stored.claims.length && claims.every((claim, i) => sameFigures(claim, stored.claims[i]!));
    if (isSame && data.completedBy?.join() === stored.data.completedBy?.join()) return [];
    // The next valuation may carry from this one.
    stored.claims = claims;
    if (data.completedBy) {
      const message =
        'Loss runs a few days apart cover different parts of a contract, so each is completed with the other.';
      revision.findings.warn('valuations-combined', message, {
        contract: id,
        message: [data.valuation, ...data.completedBy].join(' and '),
      });
    }
    const more = {
      effective: data.valuation,
      reason: reasonFor(data),
      attachment: writeClaims(claims, Currency.of(currency)),
    };
    return [LossesRestated.of(streamOf(id), { ...data, replaces: stored.position }, more)];
  });
}

/** Reads a contract's valuations, and those of the others that its kept claims might have moved to. */
async function readFor(
  view: View,
  { terms: { id } }: ContractState,
  others: string[],
  sightings: Sightings,
): Promise<Pick<Revision, 'all' | 'replaced' | 'othersWith'>> {
  const { sql } = view;
  const histories = await readValuations(view, [id, ...others]);
  const holders = new Map<string, Holder>();
  for (const [other, { terms }] of await readContracts(view, others))
    holders.set(other, { terms, valuations: await openValuations(sql, histories.get(other) ?? []) });
  const all = await openValuations(sql, histories.get(id) ?? []);
  const positions = new Set(all.flatMap(({ data }) => data.moved ?? []).map(({ at }) => at));
  const replaced = await openValuations(
    sql,
    [...positions].map((position) => ({ position })),
  );
  return {
    all,
    replaced: new Map(replaced.map((each) => [each.position, each])),
    othersWith: (number) => sightings.besides(id, number).flatMap((other) => holders.get(other) ?? []),
  };
}

/** `withdrawn` tells that the touched valuations were withdrawn, and not recorded. */
export async function reviseCarried(
  tx: Transaction,
  { touched, absent = [], withdrawn = false }: { touched: Touched; absent?: Keeping[]; withdrawn?: boolean },
  findings: Findings,
): Promise<void> {
  const [first] = [...new Set([...[...touched.values()].flat(), ...absent.map(({ valuation }) => valuation)])].sort();
  if (!first) return;
  const view = { sql: tx.sql, position: NOW };
  const from = addDays(first, -2 * VALUATION_WINDOW_DAYS);
  const keeping = [...(await readKeeping(tx.sql, from)), ...absent];
  // Unless one that keeps claims has changed itself, only what has changed can hold news for them.
  const hasChanged = absent.length > 0 || keeping.some(({ contract }) => touched.has(contract));
  const among = hasChanged ? undefined : [...touched.keys(), ...keeping.flatMap(({ movedTo = [] }) => movedTo)];
  const sightings = keeping.length > 0 ? await sightingsOf(tx.sql, keeping, among) : new Sightings([]);
  const keptBy = groupBy(keeping, ({ contract }) => contract);
  const absentFrom = groupBy(absent, ({ contract }) => contract);
  const recent = await readValuations(view, [...touched.keys()], () => from);
  const isNear = (a: Day, b: Day): boolean => a !== b && Math.abs(daysBetween(a, b)) <= 2 * VALUATION_WINDOW_DAYS;
  const crowded = [...recent].filter(([id, entries]) =>
    entries.some(({ valuation }) => touched.get(id)!.some((day) => isNear(day, valuation))),
  );

  for (const [id, state] of await readContracts(view, [...crowded.map(([each]) => each), ...keptBy.keys()])) {
    const days = touched.get(id) ?? [];
    const kept = keptBy.get(id) ?? [];
    const others = [
      ...new Set(kept.flatMap(({ claims }) => claims.flatMap((number) => sightings.besides(id, number)))),
    ];
    const hasMoves = others.length > 0 || kept.some(({ movedTo = [] }) => movedTo.length > 0);
    const hasClose = (recent.get(id) ?? []).some(({ valuation }) =>
      days.some((day) => areClose(state, day, valuation)),
    );
    const hasLostSource = withdrawn && days.length > 0 && kept.length > 0;
    if (!(hasMoves || hasClose || hasLostSource) || (isSettled(state) && days.length === 0)) continue;
    const read = await readFor(view, state, others, sightings);
    const revision = { ...read, state, withdrawn: withdrawn ? days : [], absent: absentFrom.get(id) ?? [], findings };
    await tx.append(restatementsOf(revision, from));
  }
}

export async function withdrawValuations(
  tx: Transaction,
  entries: readonly ValuationEntry[],
  reason: string,
  findings: Findings,
): Promise<void> {
  await tx.append(
    entries.map(({ contract, valuation }) =>
      LossesWithdrawn.of(streamOf(contract), { valuation }, { effective: valuation, reason }),
    ),
  );
  const byContract = groupBy(entries, ({ contract }) => contract);
  const touched = new Map([...byContract].map(([id, some]) => [id, some.map(({ valuation }) => valuation)]));
  await reviseCarried(tx, { touched, withdrawn: true }, findings);
}
