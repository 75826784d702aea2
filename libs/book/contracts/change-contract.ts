import { isDeepStrictEqual } from 'node:util';
import { type Author, type EventStore, type NewEvent, NOW, type Transaction } from '#platform/event-store';
import { cautions, contradictions } from '#rules/rating';
import { Findings } from '#core';
import { type ContractState, evolve } from './contract-events.js';
import { readContract } from './contract-versions.js';
import { type Change, viewOf } from './contract-view.js';

type Decide = (
  state: ContractState,
  findings: Findings,
  tx: Transaction,
) => NewEvent | undefined | Promise<NewEvent | undefined>;

export function changeContract(store: EventStore, author: Author, id: string, decide: Decide): Promise<Change> {
  return store.write(author, async (tx) => ({
    dryRun: author.dryRun === true,
    ...(await applyChange(tx, id, decide)),
  }));
}

/** The road of every change to one contract: decide, check the state that results, and record it if it is new. */
export async function applyChange(tx: Transaction, id: string, decide: Decide): Promise<Omit<Change, 'dryRun'>> {
  const findings = new Findings('invalid-change');
  const before = await readContract({ sql: tx.sql, position: NOW }, id);
  const event = await decide(before, findings, tx);
  findings.refuseIfFaulty();
  const after = event ? evolve(before, { ...event, position: before.termsPosition }) : before;
  for (const fault of contradictions(after)) findings.fault({ contract: id, ...fault });
  findings.refuseIfFaulty();
  for (const caution of cautions(after)) findings.warn('odd-terms', "A contract's terms look odd.", caution);

  const changed = !isDeepStrictEqual(before, JSON.parse(JSON.stringify(after)));
  if (changed) await tx.append([event!]);
  return { changed, contract: viewOf(after), warnings: findings.warnings };
}
