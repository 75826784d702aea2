import type { Transaction } from '#platform/event-store';

/** One batch of work that is owed. It is a row in PostgreSQL until it is done. */
export interface Work<Payload = unknown> {
  id: number;
  kind: string;
  /** The run that it belongs to, if any. */
  run?: string | null;
  actor: string;
  requestId?: string;
  payload: Payload;
  attempts: number;
}

export interface JobKind<Payload = unknown> {
  readonly name: string;
  /** The seconds to wait before each further attempt. After the last, the work has failed. */
  readonly retryAfter: readonly number[];
  /** How many a worker has in hand, unless it is told otherwise. The default is 2. */
  readonly atOnce?: number;
  /** Runs in the transaction that marks the work as done. */
  perform(tx: Transaction, work: Work<Payload>): Promise<void>;
}

/** Work that waits on another system. No transaction is open meanwhile, so a crash can make it happen twice. */
export interface Errand<Payload = unknown> extends Omit<JobKind<Payload>, 'perform'> {
  /**
   * For work that goes to several systems. The payload's field `by` names its lane. Each lane has one piece in hand at
   * a time, the lanes take turns, and a worker serves `atOnce` of them.
   */
  lanes?: { by: string; atOnce: number };
  /** What it returns runs in the transaction that marks the work as done. */
  go(work: Work<Payload>): Promise<(tx: Transaction) => Promise<void>>;
}

export function lanesOf(kind: JobKind | Errand | undefined): Errand['lanes'] {
  return kind && 'go' in kind ? kind.lanes : undefined;
}

/** The system at the end of a lane did not answer. That counts as an attempt at all that is due there. */
export class LaneDown extends Error {}

export interface QueueState {
  kind: string;
  due: number;
  later: number;
  failed: number;
  oldestSeconds: number;
}
