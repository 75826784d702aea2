import type { Case } from '#book/adjustments';
import type { ValuedClaim } from '#book/intake';
import { type Day, groupBy } from '#core';
import type { OutCell } from '#platform/tables';
import type { RowScope } from '#rules/expressions';
import { type Evaluated, exclusionOf, hasRisks, keyOfRisk, riskColumnOf } from '#rules/rating';
import { Listing } from './listing.js';

/** `place` is its row in the calculation, which one that is left out does not have. */
export interface ClaimRow {
  claim: ValuedClaim;
  occurrence: string;
  place?: number;
  leftOut?: string;
}

/** A risk or an occurrence, with the rows of the other sheets that it adds up. */
export interface GroupRow {
  id: string;
  place?: number;
  firstClaim: number;
  lastClaim: number;
  firstRisk?: number;
  lastRisk?: number;
}

export interface LossSheets {
  claim: Listing<ClaimRow>;
  risk: Listing<GroupRow & { occurrence: string }>;
  occurrence: Listing<GroupRow & { lossDate?: Day }>;
}

/** Each sheet has this column, so that a reader can try a claim in or out. */
export const COUNTS: Record<RowScope, string> = { claim: 'D', risk: 'C', occurrence: 'C' };

/** The rows of a sheet begin under its headings. */
const FIRST_ROW = 2;

/** The claims, and their risks and occurrences in order of date. Each one's claims stand together, so that it sums a range. */
export function lossSheets(subject: Case, evaluated: Evaluated<ValuedClaim>): LossSheets {
  const { experience } = evaluated;
  const isPerRisk = hasRisks(subject.contract.terms);
  const column = riskColumnOf(subject.contract.terms);
  const nameOf = ({ claim }: ClaimRow): string | undefined =>
    column === undefined ? undefined : claim.columns?.[column];
  const riskOf = (row: ClaimRow): string | ClaimRow => (nameOf(row) ? keyOfRisk(nameOf(row)!) : row);
  const claims: ClaimRow[] = [];
  const risks: LossSheets['risk']['items'][number][] = [];
  const occurrences: LossSheets['occurrence']['items'][number][] = [];
  for (const { id, members, place } of inOrderOfDate(subject, evaluated)) {
    const firstClaim = claims.length + FIRST_ROW;
    const firstRisk = risks.length + FIRST_ROW;
    for (const some of isPerRisk ? groupBy(members, riskOf).values() : [members]) {
      const first = claims.length + FIRST_ROW;
      for (const member of some) claims.push(member);
      if (!isPerRisk) continue;
      const counted = some.find((member) => member.place !== undefined);
      risks.push({
        id: nameOf(some[0]!) ?? some[0]!.claim.claim,
        occurrence: id,
        place: counted ? experience.risks.rowOf[counted.place!] : undefined,
        firstClaim: first,
        lastClaim: claims.length + 1,
      });
    }
    const lossDate = place === undefined ? undefined : experience.occurrences.lossDates[place];
    occurrences.push({
      id,
      lossDate,
      place,
      firstClaim,
      lastClaim: claims.length + 1,
      firstRisk,
      lastRisk: risks.length + 1,
    });
  }
  return withFirstColumns({
    claim: new Listing('Claims', claims),
    risk: new Listing('Risks', risks),
    occurrence: new Listing('Occurrences', occurrences),
  });
}

function inOrderOfDate(
  subject: Case,
  { experience }: Evaluated<ValuedClaim>,
): { id: string; members: ClaimRow[]; place?: number }[] {
  const { occurrences } = experience;
  const whyNot = exclusionOf(subject.contract);
  const places = new Map(experience.claims.map((claim, place) => [claim, place]));
  const all = subject.claims.map((claim): ClaimRow => {
    const place = places.get(claim);
    if (place === undefined) return { claim, occurrence: claim.occurrence ?? claim.claim, leftOut: whyNot(claim) };
    return { claim, occurrence: occurrences.ids[occurrences.rowOf[place]!]!, place };
  });
  const groups = Array.from(
    groupBy(all, ({ occurrence }) => occurrence),
    ([id, members]) => {
      const counted = members.find(({ place }) => place !== undefined);
      const place = counted ? occurrences.rowOf[counted.place!]! : undefined;
      return { id, members, place, turn: place === undefined ? `9999-99-99 ${id}` : occurrences.turnOf(place) };
    },
  );
  return groups.sort((a, b) => (a.turn < b.turn ? -1 : 1));
}

function withFirstColumns(sheets: LossSheets): LossSheets {
  const { claim, risk, occurrence } = sheets;
  const dayCell = (day: Day | undefined): OutCell => (day ? { day } : undefined);
  const counts = (place: number | undefined): string => (place === undefined ? '0' : '1');
  const anyCounts = ({ place, firstClaim, lastClaim }: GroupRow): OutCell => ({
    number: counts(place),
    formula: `MAX(Claims!${COUNTS.claim}${firstClaim}:${COUNTS.claim}${lastClaim})`,
  });
  claim.add('Claim', (row) => row.claim.claim, false);
  claim.add('Occurrence', (row) => row.occurrence, false);
  claim.add('Loss date', (row) => dayCell(row.claim.lossDate));
  claim.add('Counts (1 or 0)', (row) => ({ number: counts(row.place) }));
  risk.add('Risk', (row) => row.id, false);
  risk.add('Occurrence', (row) => row.occurrence, false);
  risk.add('Counts', anyCounts);
  occurrence.add('Occurrence', (row) => row.id, false);
  occurrence.add('Loss date', (row) => dayCell(row.lossDate));
  occurrence.add('Counts', anyCounts);
  if (claim.items.some((row) => row.claim.reportDate)) claim.add('Report date', (row) => dayCell(row.claim.reportDate));
  return sheets;
}
