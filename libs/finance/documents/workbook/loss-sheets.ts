import type { Case } from '#book/adjustments';
import { Currency, type Day, groupBy, Ratio, titleOf } from '#core';
import type { ValuedClaim } from '#book/intake';
import { alaeOf, exclusionOf, type LossBasis, occurrenceNamer } from '#rules/rating';
import { Formula, ZERO } from './formula.js';
import { Listing } from './sheets.js';

export type Cover = (loss: Formula) => Formula;

interface Group {
  id: string;
  lossDate?: Day;
  from: number;
  to: number;
}

/** The claims, and the occurrences that add them up. An occurrence's claims stand together, so that it sums a range. */
export class LossSheets {
  readonly claims: Listing;
  readonly occurrences: Listing;
  private readonly groups: Group[] = [];

  constructor(
    private readonly subject: Case,
    private readonly bases: readonly LossBasis[],
  ) {
    const currency = Currency.of(subject.contract.terms.currency);
    [this.claims, this.occurrences] = [new Listing('Claims', currency), new Listing('Occurrences', currency)];
    const whyNot = exclusionOf(subject.contract);
    const counted = subject.claims.filter((claim) => whyNot(claim) === undefined);
    const [nameOf, taken] = [occurrenceNamer(counted), new Set(counted)];
    const groups = [
      ...groupBy(subject.claims, (claim) => (taken.has(claim) ? nameOf(claim) : (claim.occurrence ?? claim.claim))),
    ].map(([id, claims]) => {
      const lossDate = claims.flatMap((claim) => (taken.has(claim) && claim.lossDate) || []).sort()[0];
      return { id, claims, lossDate, key: `${lossDate ?? '9999-99-99'} ${id}` };
    });
    for (const { id, claims, lossDate } of groups.sort((a, b) => (a.key < b.key ? -1 : 1))) {
      const from = this.claims.length;
      for (const claim of claims) this.addClaim(claim, id, whyNot(claim));
      this.groups.push({ id, lossDate, from, to: this.claims.length });
    }
  }

  /** Writes a row for each occurrence. `more` adds columns to it, given what the cover lets through on each basis. */
  limit(heading: string, cover: Cover, more?: (counted: Formula, lossDate: Day | undefined) => void): Formula[] {
    const { occurrences } = this;
    const named = (basis: LossBasis): string => (basis === this.bases[0] ? heading : `${heading}, ${basis}`);
    for (const group of this.groups) {
      occurrences.nextRow();
      occurrences.put('Occurrence', group.id);
      occurrences.put('Loss date', group.lossDate && { day: group.lossDate });
      const [counted] = this.bases.map((basis) =>
        occurrences.calculated(named(basis), this.counted(group, basis, cover)),
      );
      more?.(counted!, group.lossDate);
    }
    return this.bases.map((basis) => occurrences.sum(named(basis)));
  }

  private get treatment(): ReturnType<typeof alaeOf> {
    return alaeOf(this.subject.contract.terms);
  }

  private addClaim(claim: ValuedClaim, occurrence: string, excluded: string | undefined): void {
    const { claims } = this;
    claims.nextRow();
    claims.put('Claim', claim.claim);
    claims.put('Occurrence', occurrence);
    claims.put('Loss date', claim.lossDate && { day: claim.lossDate });
    const counts = new Formula(
      claims.put('Counts (1 or 0)', { number: excluded ? '0' : '1' }),
      excluded ? Ratio.ZERO : Ratio.ONE,
    );
    const recovered = claims.given('Recovered', claim.recovered);
    for (const basis of this.bases) {
      claims.calculated(`Net ${basis}`, claims.given(titleOf(basis), claim[basis]).minus(recovered).times(counts));
      if (this.treatment === 'excluded') continue;
      const alae = basis === 'paid' ? claim.alaePaid : (claim.alaeIncurred ?? claim.alaePaid);
      claims.calculated(`ALAE ${basis} that counts`, claims.given(`ALAE ${basis}`, alae).times(counts));
    }
    claims.put('Left out because', excluded);
  }

  private counted({ from, to }: Group, basis: LossBasis, cover: Cover): Formula {
    const { claims, occurrences, treatment } = this;
    const loss = occurrences.calculated(`Loss, ${basis}`, claims.sum(`Net ${basis}`, from, to).within(ZERO));
    if (treatment === 'excluded') return cover(loss);
    const alae = occurrences.calculated(
      `ALAE, ${basis}`,
      claims.sum(`ALAE ${basis} that counts`, from, to).within(ZERO),
    );
    if (treatment === 'inside') return cover(loss.plus(alae));
    if (treatment === 'outside') return cover(loss).plus(alae);
    const least = Formula.of(Currency.of(this.subject.contract.terms.currency).format(1n));
    return cover(loss).plus(alae.times(cover(loss.within(least))).over(loss.within(least)));
  }
}
