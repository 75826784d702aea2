import { Currency, type Day, type Findings, plural } from '#core';
import type { Contract } from '#rules/rating';
import { byClaim, detailsOf, sameFigures, type ValuedClaim } from '../valued-claim.js';
import { checkOccurrences } from './check-occurrences.js';
import { ClaimStore, NO_CLAIM } from './claim-store.js';
import type { FileReport } from './file-report.js';
import { type Scope, scopeOf } from './matcher.js';
import { SpilledClaims } from './spilled-claims.js';

export const MAX_CLAIMS_IN_VALUATION = 2_000_000;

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
        (gathering = { count: 0, files: [], source: 0, policy: undefined, last: NO_CLAIM, spilled: undefined }),
      );
    return gathering;
  }
}

/** One contract's claims at one valuation, while the files are read. */
export interface Gathering {
  count: number;
  /** The files that value it, as indexes into the import's files. */
  files: number[];
  /** The place in `files` of the one that is being read. */
  source: number;
  policy: string | undefined;
  /** Its last claim in the store. */
  last: number;
  /** Where those lie that went to the disk. */
  spilled?: number[];
}

/** Groups claims by contract and valuation, whatever order the rows come in, within bounded memory. */
export class GatheredLosses<C extends Contract = Contract> {
  readonly targets: Target<C>[];
  readonly files: FileReport[] = [];
  private readonly spill = new SpilledClaims();
  private store = new ClaimStore();

  constructor(
    contracts: readonly C[],
    private readonly findings: Findings,
    private readonly claimsInMemory = 1_000_000,
  ) {
    this.targets = contracts.map((contract) => new Target(contract));
  }

  add(gathering: Gathering, claim: ValuedClaim): void {
    if (this.store.size >= this.claimsInMemory) this.spillAll();
    gathering.last = this.store.add(claim, gathering.last);
    gathering.count += 1;
  }

  /** Hands over a valuation's claims, once, in order of claim number and without repeats. */
  take(target: Target<C>, valuation: Day): ValuedClaim[] {
    const gathering = target.on(valuation);
    const contract = target.contract.terms.id;
    if (gathering.count > MAX_CLAIMS_IN_VALUATION) {
      const message = `It has more than ${plural(MAX_CLAIMS_IN_VALUATION, 'claim')} on ${valuation}. Split the contract.`;
      this.findings.fault({ contract, message });
      return [];
    }
    const claims = this.spill.get(gathering.spilled ?? []).concat(this.store.endingAt(gathering.last));
    gathering.last = NO_CLAIM;
    gathering.spilled = undefined;
    const fileOf = (claim: ValuedClaim): FileReport => this.files[gathering.files[claim.source ?? 0]!]!;
    const place = (claim: ValuedClaim): { file?: string; row?: number } => ({
      file: fileOf(claim).name,
      row: claim.row,
    });
    const details = detailsOf(target.contract.terms);
    const distinct = claims.sort(byClaim).filter((claim, i) => {
      const before = claims[i - 1];
      if (!before || byClaim(before, claim) !== 0) return true;
      const { file, row } = place(before);
      const twice = `Claim ${claim.claim} also stands in row ${row}${before.source === claim.source ? '' : ` of ${file}`}`;
      if (sameFigures(before, claim, details)) {
        this.findings.warn('repeated-claim', 'A claim stands twice with the same figures, and counts once.', {
          ...place(claim),
          message: twice,
        });
      } else {
        const { columns } = fileOf(claim);
        const column = (columns.claim ?? columns.occurrence)?.[0];
        this.findings.fault({
          ...place(claim),
          column,
          contract,
          message: `${twice}, with other figures. Keep one row for each claim and valuation.`,
        });
      }
      return false;
    });
    checkOccurrences(
      distinct,
      (claim) => ({ ...place(claim), column: fileOf(claim).columns.occurrence?.[0] }),
      this.findings,
    );
    return distinct;
  }

  close(): void {
    this.spill.close();
  }

  private spillAll(): void {
    for (const { valuations } of this.targets) {
      for (const gathering of valuations.values()) {
        if (gathering.last === NO_CLAIM) continue;
        this.spill.put(this.store.endingAt(gathering.last), (gathering.spilled ??= []));
        gathering.last = NO_CLAIM;
      }
    }
    this.store = new ClaimStore();
  }
}
