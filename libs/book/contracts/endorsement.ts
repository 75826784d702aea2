import { isDeepStrictEqual } from 'node:util';
import { NOW, type Transaction } from '#platform/event-store';
import { type Fault, type Findings, grouped, type Place } from '#core';
import { brokenLinks, contradictions, instalmentDays, openContract, type Terms, withDepositOf } from '#rules/rating';
import { type ContractState, type Stated, streamOf } from './contract-events.js';
import { type Contracts, readLinked, withLinked } from './contract-versions.js';

const FIXED = ['id', 'kind', 'currency'];

export function changedTerms(before: object, after: object): string[] {
  const oldTerms = before as Record<string, unknown>;
  const newTerms = after as Record<string, unknown>;
  return Object.keys({ ...before, ...after }).filter((name) => !isDeepStrictEqual(oldTerms[name], newTerms[name]));
}

export function whyFrozen({ closed, commutation }: ContractState): string | undefined {
  if (closed) return 'It is closed. Reopen it first, with retro contract reopen.';
  if (commutation)
    return 'It is commuted, so only the agreed amount can still be corrected, or the commutation withdrawn.';
  return undefined;
}

/** New terms for a recorded contract. What is wrong with them goes into `findings`. */
export function endorse(
  state: ContractState,
  terms: Terms,
  place: Place,
  findings: Findings,
  restateDeposit = false,
): Stated & { changed: string[] } {
  const changed = changedTerms(state.terms, terms);
  const frozen = whyFrozen(state);
  const fixed = changed.filter((term) => FIXED.includes(term));
  const faults: Fault[] = fixed.map((term) => ({
    term,
    message: 'It cannot be endorsed. Withdraw the contract, and record it again.',
  }));
  if (frozen) faults.push({ message: frozen });
  const isCeded = (each: Terms): boolean => each.kind === 'treaty' && each.side === 'ceded';
  if (isCeded(state.terms) !== isCeded(terms) && !restateDeposit) {
    faults.push({
      term: 'side',
      message: 'The deposit was recorded on the other side. Use retro contract endorse with --restate-deposit.',
    });
  }
  for (const fault of faults.length > 0 ? faults : contradictions({ ...state, terms }))
    findings.fault({ ...place, ...fault });

  // The deposit was billed when the contract began. Other terms do not change what happened then.
  const implied = openContract(terms);
  let depositSource: Pick<ContractState, 'deposit' | 'depositFigures' | 'depositTerms'> = state;
  // Instalments are billed here, and the next run corrects them.
  const isBilledHere = instalmentDays(terms).length > 0;
  if (restateDeposit || isBilledHere || changed.includes('instalments')) depositSource = implied;
  else if (changed.includes('depositPremium')) depositSource = withDepositOf(terms, state);
  const { deposit, depositFigures, depositTerms } = depositSource;
  if (restateDeposit && deposit !== state.deposit) changed.push('deposit');
  if (deposit !== implied.deposit && implied.deposit !== openContract(state.terms).deposit) {
    const message =
      'The deposit is not what the new terms would give. If it was billed on these terms, endorse with --restate-deposit.';
    findings.warn('deposit-unchanged', message, { ...place, message: grouped(deposit) });
  }
  if (isBilledHere !== instalmentDays(state.terms).length > 0 && changed.includes('instalments')) {
    const message = isBilledHere
      ? 'The deposit now counts as billed only as far as it is billed here. If it was billed elsewhere, remove the instalments.'
      : 'The deposit now counts as billed elsewhere, so the next run credits the instalments that were billed here.';
    findings.warn('deposit-moved', message, { ...place, message: grouped(deposit) });
  }
  const sharers = changed.find((term) => term === 'participants' || term === 'members');
  if (sharers && !restateDeposit && !isBilledHere) {
    const message =
      "The deposit stays with those who were billed it, and the next bill settles with them. If today's were billed it, endorse with --restate-deposit.";
    findings.warn('deposit-payers', message, { ...place, message: sharers });
  }
  if (terms.opening && changed.includes('depositPremium') && !changed.includes('opening')) {
    const message = 'The opening holds the deposit, so this changes no bill. Endorse the opening instead.';
    findings.warn('opening-prevails', message, { ...place, message: 'depositPremium' });
  }
  const overruled = state.audit && changed.find((term) => ['standardPremium', 'subjectPremium'].includes(term));
  if (overruled) {
    findings.warn('audit-prevails', 'The audited or adjusted premium is still the one that is rated.', {
      ...place,
      message: overruled,
    });
  }
  return { terms, deposit, depositFigures, depositTerms, changed };
}

/** Checks the links among all contracts, as they will be with these terms. */
export async function linkFaults(tx: Transaction, terms: readonly Terms[]): Promise<Fault[]> {
  const view = { sql: tx.sql, position: NOW };
  // Two imports at once could each make half of a loop.
  await tx.holdLock();
  const changed: Contracts = new Map(terms.map((each) => [each.id, { terms: each, deposit: '', termsPosition: 0 }]));
  const all = await withLinked(view, new Map([...(await readLinked(view)), ...changed]));
  tx.dependOn([...all.keys()].map(streamOf));
  return brokenLinks(new Map([...all].map(([id, state]) => [id, state.terms])));
}
