import type { Sql } from '#platform/database';
import { NOW, type Projection, type View } from '#platform/event-store';
import { instalmentDays, linksOf, periodsToBill, readsOf, sharersOf } from '#rules/rating';
import { quote, Refusal } from '#core';
import {
  CONTRACT_EVENTS,
  contractOf,
  ContractRecorded,
  type ContractState,
  evolve,
  statusOf,
} from './contract-events.js';

export type Contracts = Map<string, ContractState>;

const TYPES = new Set(CONTRACT_EVENTS.map(({ type }) => type));

/** As it would be read back, so that a row is the same whether its events came one by one or in a batch. */
function withoutAbsent(state: ContractState): ContractState {
  return Object.fromEntries(Object.entries(state).filter(([, value]) => value !== undefined)) as ContractState;
}

/** One row for each state that a contract has had, so the past is read like the present. */
export const contractVersions: Projection = {
  tables: ['contract_versions'],
  async apply(all, sql) {
    const events = all.filter(({ type }) => TYPES.has(type));
    const states = await readEvenWithdrawn(
      { sql, position: NOW },
      events.filter(({ type }) => type !== ContractRecorded.type).map(contractOf),
    );
    await sql.insertEach('contract_versions', events, (event) => {
      const contract = contractOf(event);
      const state = withoutAbsent(evolve(states.get(contract)!, event));
      states.set(contract, state);
      const { terms } = state;
      const { kind, counterparty, currency, effective, expiry } = terms;
      const sharers = sharersOf(terms)?.map(({ name }) => name);
      return {
        contract,
        position: event.position,
        kind,
        // Folded here, as the database's idea of case depends on its locale.
        search: `${contract}\n${counterparty}`.toLowerCase(),
        status: statusOf(state),
        // Such a contract can be outdated by more than its own terms and latest losses, so every run looks at it.
        linked:
          linkedTo(state).length > 0 ||
          readsOf(terms).before ||
          terms.facts !== undefined ||
          instalmentDays(terms).length > 0,
        first_period: state.commutation?.date ?? periodsToBill(state).next().value?.date,
        state: JSON.stringify(state),
        counterparty,
        currency,
        effective,
        expiry,
        deposit: state.deposit,
        sharers: sharers && JSON.stringify(sharers),
      };
    });
  },
};

export function linkedTo({ terms }: Pick<ContractState, 'terms'>): string[] {
  const { previous, subjects, inuring, others } = linksOf(terms);
  return [...(previous === undefined ? [] : [previous]), ...subjects, ...inuring, ...others];
}

/** SQL that keeps, of the rows `c`, each contract's last one by a position. */
export function lastVersionBy(position: string): string {
  return `c.position <= ${position} AND NOT EXISTS (
    SELECT FROM contract_versions later WHERE later.contract = c.contract AND later.position > c.position AND later.position <= ${position})`;
}

async function statesWhere({ sql, position }: View, condition: string): Promise<Contracts> {
  const query = `SELECT state FROM contract_versions c WHERE ${condition} AND status <> 'withdrawn' AND ${lastVersionBy('$1')} ORDER BY contract`;
  return byId(await sql.rows<{ state: ContractState }>(query, [position]));
}

function byId(rows: { state: ContractState }[]): Contracts {
  return new Map(rows.map(({ state }) => [state.terms.id, state]));
}

/** The named contracts, or all of them. One that was withdrawn is not there. */
export async function readContracts(view: View, ids?: readonly string[]): Promise<Contracts> {
  if (!ids) return statesWhere(view, 'true');
  const contracts = await readEvenWithdrawn(view, ids);
  for (const [id, { withdrawn }] of contracts) if (withdrawn) contracts.delete(id);
  return contracts;
}

export async function readEvenWithdrawn(view: View, ids: readonly string[]): Promise<Contracts> {
  if (ids.length === 0) return new Map();
  // One look-up each, which stays quick even before PostgreSQL has statistics on a new table.
  const rows = await view.sql.rows<{ state: ContractState }>(
    `SELECT state FROM unnest($2::text[]) wanted, LATERAL (
       SELECT state FROM contract_versions WHERE contract = wanted AND position <= $1 ORDER BY position DESC LIMIT 1) last`,
    [view.position, [...new Set(ids)]],
  );
  return byId(rows);
}

/** The contracts that read others, facts or their own past, or that have instalments. */
export function readLinked(view: View): Promise<Contracts> {
  return statesWhere(view, 'linked');
}

export function readTreaties(view: View): Promise<Contracts> {
  return statesWhere(view, "kind = 'treaty'");
}

/** Adds the contracts that these read, and those that they read in turn. */
export async function withLinked(view: View, contracts: Contracts): Promise<Contracts> {
  const all = new Map(contracts);
  for (let last = contracts; last.size > 0;) {
    last = await readContracts(
      view,
      [...last.values()].flatMap(linkedTo).filter((id) => !all.has(id)),
    );
    for (const [id, state] of last) all.set(id, state);
  }
  return all;
}

export function noSuchContract(id: string): Refusal {
  return new Refusal('not-found', `There is no contract ${quote(id)}. List them with retro contracts.`);
}

/** For looking things up, as the history of a withdrawn contract stays open. */
export async function lookUpContract(view: View, id: string): Promise<ContractState> {
  const state = (await readEvenWithdrawn(view, [id])).get(id);
  if (!state) throw noSuchContract(id);
  return state;
}

export async function readContract(view: View, id: string): Promise<ContractState> {
  const state = await lookUpContract(view, id);
  if (state.withdrawn) throw new Refusal('not-found', `${id} was withdrawn. Import it again to use its id.`);
  return state;
}

/** SQL for the position at which a contract was last withdrawn, or 0. What came before is another contract's. */
export function withdrawnAt(contract: string): string {
  return `coalesce((SELECT max(position) FROM contract_versions w WHERE w.contract = ${contract} AND w.status = 'withdrawn'), 0)`;
}

/** Contracts as they stood after the events at these positions. */
export async function versionsAt(sql: Sql, positions: readonly number[]): Promise<Map<number, ContractState>> {
  if (positions.length === 0) return new Map();
  const query = 'SELECT position, state FROM contract_versions WHERE position = ANY($1)';
  const rows = await sql.rows<{ position: number; state: ContractState }>(query, [positions]);
  return new Map(rows.map(({ position, state }) => [position, state]));
}
