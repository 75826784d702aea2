import { facts, indent } from '#platform/terminal';
import { printWaiting } from '#book/requests';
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

export function printChange({ changed, contract, request }: Change): string[] {
  if (request !== undefined) return printWaiting(request);
  const heading = changed ? 'Recorded. The contract now stands as:' : 'The ledger already says so:';
  return [heading, ...indent(printContract(contract))];
}
