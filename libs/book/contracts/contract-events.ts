import { EventType, type RecordedEvent } from '#platform/event-store';
import type { ReadContract } from '#book/intake';
import { grouped } from '#core';
import type { Cancellation, Commutation, Contract, PremiumAudit } from '#rules/rating';

const PREFIX = 'contract:';

/** Everything that happens to a contract is in one stream: terms, losses, adjustments and invoices. */
export function streamOf(contract: string): string {
  return PREFIX + contract;
}

export function contractOf({ stream }: { stream: string }): string {
  return stream.slice(PREFIX.length);
}

export function isOfContract({ stream }: { stream: string }): boolean {
  return stream.startsWith(PREFIX);
}

export interface Stated extends Pick<Contract, 'terms' | 'deposit' | 'depositFigures' | 'depositTerms'> {
  source?: ReadContract['source'];
}

export const ContractRecorded = new EventType<Stated>('ContractRecorded', {
  describe: ({ terms }) => `${terms.kind} with ${terms.counterparty}, ${terms.effective} to ${terms.expiry}`,
  version: 4,
});
export const ContractEndorsed = new EventType<Stated & { changed: string[] }>('ContractEndorsed', {
  describe: ({ changed }) => `Changed ${changed.join(', ')}`,
  reasonDue: true,
  version: 4,
});
export const PremiumAudited = new EventType<PremiumAudit>('PremiumAudited', {
  describe: ({ premium }) => `Standard premium audited at ${grouped(premium)}`,
});
export const SubjectPremiumAdjusted = new EventType<PremiumAudit>('SubjectPremiumAdjusted', {
  describe: ({ premium }) => `Subject premium adjusted to ${grouped(premium)}`,
});
export const PremiumWithdrawn = new EventType<object>('PremiumWithdrawn', {
  describe: () => 'The audited or adjusted premium does not count',
  reasonDue: true,
});
export const ContractCancelled = new EventType<Cancellation>('ContractCancelled', {
  describe: ({ date, method }) => `Cancelled ${method.replace('-', ' ')} from ${date}`,
  reasonDue: true,
});
export const CancellationWithdrawn = new EventType<object>('CancellationWithdrawn', {
  describe: () => 'In force again',
  reasonDue: true,
});
export const TreatyCommuted = new EventType<Commutation>('TreatyCommuted', {
  describe: ({ date, amount }) => `Commuted as of ${date} for ${grouped(amount)}`,
  reasonDue: true,
});
export const CommutationWithdrawn = new EventType<object>('CommutationWithdrawn', {
  describe: () => 'The treaty runs on',
  reasonDue: true,
});
export const ContractWithdrawn = new EventType<object>('ContractWithdrawn', {
  describe: () => 'Recorded in error, and withdrawn',
  reasonDue: true,
});
export const ContractClosed = new EventType<object>('ContractClosed', {
  describe: () => 'Closed out',
  reasonDue: true,
});
export const ContractReopened = new EventType<object>('ContractReopened', {
  describe: () => 'Reopened',
  reasonDue: true,
});
export const ContractHeld = new EventType<object>('ContractHeld', { describe: () => 'Billing held', reasonDue: true });
export const HoldReleased = new EventType<object>('HoldReleased', {
  describe: () => 'Billing released',
  reasonDue: true,
});

export const CONTRACT_EVENTS: EventType[] = [
  ContractRecorded,
  ContractEndorsed,
  PremiumAudited,
  SubjectPremiumAdjusted,
  PremiumWithdrawn,
  ContractCancelled,
  CancellationWithdrawn,
  TreatyCommuted,
  CommutationWithdrawn,
  ContractWithdrawn,
  ContractClosed,
  ContractReopened,
  ContractHeld,
  HoldReleased,
];

export interface ContractState extends Contract {
  /** The last event that bears on its price. */
  termsPosition: number;
  closed?: boolean;
  withdrawn?: boolean;
  /** Why its billing is held, if it is. */
  held?: string;
}

export function evolve(
  state: ContractState,
  event: Pick<RecordedEvent, 'type' | 'data' | 'position' | 'reason'>,
): ContractState {
  // An id that is recorded again keeps nothing of the contract that was withdrawn.
  const kept = event.type === ContractRecorded.type ? ({} as ContractState) : state;
  const priced = { ...kept, termsPosition: event.position };
  if (ContractRecorded.is(event) || ContractEndorsed.is(event)) {
    const { terms, deposit, depositFigures, depositTerms } = event.data;
    return { ...priced, terms, deposit, depositFigures, depositTerms };
  }
  if (PremiumAudited.is(event) || SubjectPremiumAdjusted.is(event)) return { ...priced, audit: event.data };
  if (ContractCancelled.is(event)) return { ...priced, cancellation: event.data };
  if (TreatyCommuted.is(event)) return { ...priced, commutation: event.data };
  switch (event.type) {
    case CancellationWithdrawn.type:
      return { ...priced, cancellation: undefined };
    case PremiumWithdrawn.type:
      return { ...priced, audit: undefined };
    case CommutationWithdrawn.type:
      return { ...priced, commutation: undefined };
    case ContractWithdrawn.type:
      return { ...state, withdrawn: true };
    case ContractClosed.type:
      return { ...state, closed: true };
    case ContractReopened.type:
      return { ...state, closed: undefined };
    case ContractHeld.type:
      return { ...state, held: event.reason! };
    case HoldReleased.type:
      return { ...state, held: undefined };
    default:
      return state;
  }
}

export const STATUSES = ['open', 'cancelled', 'commuted', 'closed', 'withdrawn'] as const;

export function statusOf({ withdrawn, closed, commutation, cancellation }: ContractState): (typeof STATUSES)[number] {
  if (withdrawn) return 'withdrawn';
  if (closed) return 'closed';
  if (commutation) return 'commuted';
  if (cancellation) return 'cancelled';
  return 'open';
}

/** Its losses no longer change what it bills. */
export function isSettled({ closed, commutation }: ContractState): boolean {
  return closed === true || commutation !== undefined;
}
