import type { Type } from '@nestjs/common';
import type { Sql } from '#platform/database';
import type { Operation } from '#platform/operations';
import type { Envelope, EventType, RecordedEvent } from './event.js';
import type { KeptTable } from './kept-table.js';

/** Keeps read models. It gets every event in order, in batches, and must depend on nothing but those and its tables. */
export interface Projection {
  tables: string[];
  apply(events: readonly RecordedEvent[], sql: Sql): Promise<void>;
}

export interface Invariant {
  name: string;
  /** The first few violations. */
  check(sql: Sql): Promise<string[]>;
}

/** An invariant of single events. It sees each as the log is replayed, which saves reading them twice. */
export interface Inspection {
  name: string;
  faultIn(event: RecordedEvent): string | undefined;
}

/** What one library adds to the ledger. */
export interface Contribution {
  events?: EventType[];
  projections?: Projection[];
  kept?: KeptTable[];
  /** Its tables that are not in the log as they hold secrets. A backup has them if it is asked to. */
  secrets?: string[];
  invariants?: Invariant[];
  inspections?: Inspection[];
  /** Its handlers and jobs. */
  providers?: Type[];
  /** What the CLI, the API and the console offer of those handlers. */
  operations?: Operation[];
}

export const MAX_FAULTS = 20;

/** An invariant whose query gives one `fault` for each violation. */
export function queryInvariant(name: string, query: string): Invariant {
  return {
    name,
    check: async (sql) => (await sql.rows<{ fault: string }>(`${query} LIMIT ${MAX_FAULTS}`)).map(({ fault }) => fault),
  };
}

export class Catalog {
  readonly projections: Projection[];
  readonly kept: KeptTable[];
  readonly secrets: string[];
  readonly invariants: Invariant[];
  readonly inspections: Inspection[];
  private readonly types: Map<string, EventType>;

  constructor(parts: readonly Contribution[]) {
    this.types = new Map(parts.flatMap(({ events = [] }) => events.map((each) => [each.type, each])));
    this.projections = parts.flatMap(({ projections = [] }) => projections);
    this.kept = parts.flatMap(({ kept = [] }) => kept);
    this.secrets = parts.flatMap(({ secrets = [] }) => secrets);
    this.invariants = parts.flatMap(({ invariants = [] }) => invariants);
    this.inspections = parts.flatMap(({ inspections = [] }) => inspections);
  }

  get tables(): string[] {
    return this.projections.flatMap(({ tables }) => tables);
  }

  get typeNames(): string[] {
    return [...this.types.keys()];
  }

  /** An event that this release cannot read is never skipped. */
  typeOf({ type, version, position }: Envelope): EventType {
    const known = this.types.get(type);
    if (known && version <= known.version) return known;
    throw new Error(
      `Event ${position} is ${type} version ${version}, which this release does not know. Upgrade Retroledger.`,
    );
  }

  async project(events: readonly RecordedEvent[], sql: Sql): Promise<void> {
    for (const event of events) {
      if (this.typeOf(event).definition.reasonDue && !event.reason)
        throw new Error(`Event ${event.position}, ${event.type}, has no reason.`);
    }
    for (const projection of this.projections) await projection.apply(events, sql);
  }
}
