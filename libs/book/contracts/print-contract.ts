import { facts, indent } from '#platform/terminal';
import type { Change, ContractView } from './contract-view.js';

export function printContract({
  terms,
  status,
  held,
  deposit,
  audit,
  cancellation,
  commutation,
}: ContractView): string[] {
  return facts({ ...terms, status, held, deposit, audit, cancellation, commutation });
}

export function printChange({ changed, contract }: Change): string[] {
  const heading = changed ? 'Recorded. The contract now stands as:' : 'The ledger already says so:';
  return [heading, ...indent(printContract(contract))];
}
