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

/** What one library adds to the ledger. */
export interface Contribution {
  events?: EventType[];
  projections?: Projection[];
  kept?: KeptTable[];
  /** Its tables that are not in the log as they hold secrets. A backup has them if it is asked to. */
  secrets?: string[];
  invariants?: Invariant[];
  /** Its handlers and jobs. */
  providers?: Type[];
  /** What the CLI, the API and the console offer of those handlers. */
  operations?: Operation[];
}

/** An invariant whose query gives one `fault` for each violation. */
export function queryInvariant(name: string, query: string): Invariant {
  return {
    name,
    check: async (sql) => (await sql.rows<{ fault: string }>(`${query} LIMIT 20`)).map(({ fault }) => fault),
  };
}

export class Catalog {
  readonly projections: Projection[];
  readonly kept: KeptTable[];
  readonly secrets: string[];
  readonly invariants: Invariant[];
  private readonly types: Map<string, EventType>;

  constructor(parts: readonly Contribution[]) {
    this.types = new Map(parts.flatMap(({ events = [] }) => events.map((each) => [each.type, each])));
    this.projections = parts.flatMap(({ projections = [] }) => projections);
    this.kept = parts.flatMap(({ kept = [] }) => kept);
    this.secrets = parts.flatMap(({ secrets = [] }) => secrets);
    this.invariants = parts.flatMap(({ invariants = [] }) => invariants);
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
