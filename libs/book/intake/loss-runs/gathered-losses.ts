import { Currency, type Day, type Findings, plural } from '#core';
import type { Contract } from '#rules/rating';
import { detailsOf, type ValuedClaim } from '../valued-claim.js';
import { checkOccurrences } from './check-occurrences.js';
import { ClaimStore, NO_CLAIM, type ReadClaim } from './claim-store.js';
import { placeOf, RowCombiner } from './combine-rows.js';
import type { LossRunOptions } from './read-options.js';
import { UnmatchedRows } from './unmatched-rows.js';
import type { FileReport } from './file-report.js';
import { type Scope, scopeOf } from './matcher.js';
import { type Blocks, type PlainClaim, PlainStore } from './plain/plain-store.js';
import { SpilledClaims } from './spilled-claims.js';

const MAX_CLAIMS_IN_VALUATION = 2_000_000;

/** A contract that loss runs may value. */
export class Target<C extends Contract = Contract> {
  readonly scope: Scope;
  readonly currency: Currency;
  readonly valuations = new Map<Day, Gathering>();
  /** Where the last row went, and from which file. The next one nearly always goes there too. */
  recent?: Gathering;
  recentDay?: Day;
  recentFile?: number;

  constructor(readonly contract: C) {
    this.scope = scopeOf(contract.terms);
    this.currency = Currency.of(contract.terms.currency);
  }

  on(valuation: Day): Gathering {
    let gathering = this.valuations.get(valuation);
    if (!gathering)
      this.valuations.set(
        valuation,
        (gathering = {
          count: 0,
          files: [],
          source: 0,
          policy: undefined,
          last: NO_CLAIM,
          blocks: undefined,
          free: 0,
          end: 0,
          spilled: undefined,
        }),
      );
    return gathering;
  }
}

/** One contract's claims at one valuation, while the files are read. */
export interface Gathering extends Blocks {
  count: number;
  /** The files that value it, as indexes into the import's files. */
  files: number[];
  /** The place in `files` of the one that is being read. */
  source: number;
  policy: string | undefined;
  /** Its last claim among those that were read in full. */
  last: number;
  /** Where those lie that went to the disk. */
  spilled?: number[];
}

const COPIES_IN_MEMORY = 5;

/** Groups claims by contract and valuation, whatever order the rows come in, within bounded memory. */
export class GatheredLosses<C extends Contract = Contract> {
  readonly targets: Target<C>[];
  readonly files: FileReport[] = [];
  /** The headings of each table that was opened, even if it could not be read. */
  readonly layouts: { file: string; headings: string[] }[] = [];
  /** Whether a trial has left rows unread. */
  isPartial = false;
  readonly unmatched?: UnmatchedRows;
  private readonly combiner: RowCombiner;
  private readonly spill = new SpilledClaims();
  readonly plain = new PlainStore();
  private store = new ClaimStore();

  constructor(
    contracts: readonly C[],
    private readonly findings: Findings,
    options: Pick<LossRunOptions, 'rows'> & { unmatched?: boolean },
    private readonly claimsInMemory = 1_000_000,
  ) {
    this.targets = contracts.map((contract) => new Target(contract));
    this.combiner = new RowCombiner(options.rows, findings);
    if (options.unmatched) this.unmatched = new UnmatchedRows(findings);
  }

  add(gathering: Gathering, claim: ReadClaim): void {
    if (this.isFull) this.spillAll();
    gathering.last = this.store.add(claim, gathering.last);
    gathering.count += 1;
  }

  addPlain(gathering: Gathering, claim: PlainClaim, shared: number): void {
    if (this.isFull) this.spillAll();
    this.plain.add(gathering, claim, shared);
    gathering.count += 1;
  }

  /** Hands over a valuation's claims, once, in order of claim number and without repeats. */
  take(target: Target<C>, valuation: Day): ValuedClaim[] {
    const gathering = target.on(valuation);
    const contract = target.contract.terms.id;
    if (gathering.count > MAX_CLAIMS_IN_VALUATION) {
      const message = `It has more than ${plural(MAX_CLAIMS_IN_VALUATION, 'row')} on ${valuation}. Split the contract.`;
      this.findings.fault({ contract, message });
      return [];
    }
    const stored = this.takeStored(gathering);
    const claims = gathering.spilled ? this.spill.get(gathering.spilled).concat(stored) : stored;
    gathering.spilled = undefined;
    const fileOf = (claim: ValuedClaim): FileReport => this.files[gathering.files[claim.source ?? 0]!]!;
    const { terms } = target.contract;
    const of = { contract, terms, fileOf, details: detailsOf(terms) };
    const distinct = this.combiner.claimsOf(claims, of);
    checkOccurrences(
      distinct,
      (claim) => ({ ...placeOf(claim, of), column: fileOf(claim).columns.occurrence?.[0] }),
      this.findings,
    );
    return distinct;
  }

  /** With rows unread, claims would seem to have vanished. Only repeats can still be told. */
  checkRepeats(): void {
    for (const target of this.targets) for (const day of target.valuations.keys()) this.take(target, day);
  }

  close(): void {
    this.spill.close();
  }

  /** A plain row takes little room, so it counts once though it feeds the several treaties of a programme. */
  private get isFull(): boolean {
    const { store, plain, claimsInMemory } = this;
    return (
      store.size >= claimsInMemory || plain.rows >= claimsInMemory || plain.size >= COPIES_IN_MEMORY * claimsInMemory
    );
  }

  private takeStored(gathering: Gathering): ReadClaim[] {
    const claims = this.store.endingAt(gathering.last);
    this.plain.take(gathering, claims);
    gathering.last = NO_CLAIM;
    return claims;
  }

  private spillAll(): void {
    for (const { valuations } of this.targets) {
      for (const gathering of valuations.values()) {
        const claims = this.takeStored(gathering);
        if (claims.length > 0) this.spill.put(claims, (gathering.spilled ??= []));
      }
    }
    this.store = new ClaimStore();
    this.plain.empty();
  }
}
