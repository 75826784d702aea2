import { type ContractState, isSettled, readContracts, streamOf } from '#book/contracts';
import { type Day, daysBetween, type Findings, groupBy } from '#core';
import { type NewEvent, NOW, type Transaction, type View } from '#platform/event-store';
import { linksOf, VALUATION_WINDOW_DAYS } from '#rules/rating';
import { ClaimExcluded, ClaimIncluded, type Exclusion, readExclusions } from './exclusions.js';
import { openValuations } from './stored-valuations.js';
import { readValuations } from './valuations.js';

interface Sighting {
  claim: string;
  policy: string;
  valuation: Day;
  lossDate?: Day;
}

/** Where some claim numbers stand in a contract's valuations that were recorded after a position. */
async function sightingsIn(
  view: View,
  { terms }: ContractState,
  numbers: Set<string>,
  after: number,
): Promise<Sighting[]> {
  const histories = await readValuations(view, [terms.id, ...linksOf(terms).subjects]);
  const sightings: Sighting[] = [];
  for (const entry of [...histories.values()].flat().filter(({ position }) => position > after)) {
    const [stored] = await openValuations(view.sql, [entry]);
    const unnamed = entry.contract === terms.id ? undefined : entry.contract;
    for (const { claim, policy = unnamed, lossDate } of stored!.claims) {
      if (numbers.has(claim) && policy !== undefined)
        sightings.push({ claim, policy, valuation: entry.valuation, lossDate });
    }
  }
  return sightings;
}

/** Two policies that have a number at the same time each have a claim of their own. */
function areTwo(ours: readonly Sighting[], theirs: readonly Sighting[]): boolean {
  return ours.some((a) => theirs.some((b) => Math.abs(daysBetween(a.valuation, b.valuation)) <= VALUATION_WINDOW_DAYS));
}

function eventsFor(
  contract: string,
  words: readonly Exclusion[],
  sightings: readonly Sighting[],
  findings: Findings,
): NewEvent[] {
  const byPolicy = groupBy(sightings, ({ policy }) => policy);
  return [...byPolicy].flatMap(([policy, here]) => {
    const isOwn = (word: Exclusion): boolean => word.policy === null || word.policy === policy;
    const own = words.findLast(isOwn);
    const last = words.findLast((word) => isOwn(word) || !areTwo(here, byPolicy.get(word.policy!) ?? here));
    if (!last || (last.reason === null) === ((own?.reason ?? null) === null)) return [];
    const at = { contract, message: `claim ${last.claim}, from ${last.policy} to ${policy}` };
    const dates = new Set([...here, ...byPolicy.get(last.policy!)!].flatMap(({ lossDate }) => lossDate ?? []));
    const sharesDate = here.some(({ lossDate }) =>
      byPolicy.get(last.policy!)!.some((each) => each.lossDate === lossDate),
    );
    if (dates.size > 1 && !sharesDate) {
      findings.warn(
        'exclusion-maybe-moved',
        "An excluded claim's number now stands under another policy, with another date. If it is the same claim, exclude it again.",
        at,
      );
      return [];
    }
    findings.warn(
      'exclusion-moved',
      'A claim has moved to another policy, and what was decided about it goes along.',
      at,
    );
    const data = { claim: last.claim, policy };
    const reason = last.reason ?? `It counts again under ${last.policy}`;
    return [(last.reason === null ? ClaimIncluded : ClaimExcluded).of(streamOf(contract), data, { reason })];
  });
}

/**
 * An exclusion names a claim and its policy. Where the claim stands under another policy in another valuation, this
 * records the same for that one. With `after`, it looks further only if a later valuation gives cause.
 */
export async function followExclusions(
  tx: Transaction,
  findings: Findings,
  { only, after }: { only?: string; after?: number },
): Promise<void> {
  const view = { sql: tx.sql, position: NOW };
  const query =
    'SELECT DISTINCT contract FROM exclusions WHERE policy IS NOT NULL AND contract = coalesce($1, contract)';
  const ids = (await tx.sql.rows<{ contract: string }>(query, [only])).map(({ contract }) => contract);
  if (ids.length === 0) return;
  const histories = await readExclusions(view, ids);
  for (const [id, state] of await readContracts(view, ids)) {
    if (isSettled(state)) continue;
    const words = groupBy(histories.get(id)!, ({ claim }) => claim);
    const numbers = new Set(words.keys());
    const isElsewhere = ({ claim, policy }: Sighting): boolean =>
      words.get(claim)!.some((word) => word.policy !== policy);
    if (after !== undefined && !(await sightingsIn(view, state, numbers, after)).some(isElsewhere)) continue;
    const sightings = groupBy(await sightingsIn(view, state, numbers, 0), ({ claim }) => claim);
    await tx.append([...sightings].flatMap(([claim, some]) => eventsFor(id, words.get(claim)!, some, findings)));
  }
}
