import { Currency, type Day, type Money, plural, sum } from '#core';
import { Evaluation, type Expression } from '#rules/expressions';
import { Experience } from '../claims/experience.js';
import { CLAIM, grossOf, withAlae } from '../claims/loss-lines.js';
import { byClaim, type Claim } from '../claims/occurrences.js';
import { alaeOf } from '../contract.js';
import type { RatingCase } from '../rating-case.js';
import type { LossBasis } from '../terms/common-terms.js';
import { keyOfClaim, takenBy } from './inuring.js';

export interface Shares {
  gross: string;
  /** By treaty. One that takes nothing is left out. */
  ceded: Record<string, string>;
  net: string;
}

export interface ProgrammeRow extends Shares {
  occurrence: string;
  lossDate?: Day;
  claims: string[];
  /** For the row of one claim. */
  policy?: string;
}

export interface ProgrammeAccount {
  total: Shares;
  /** How many rows there are. The largest are given. */
  count: number;
  rows: ProgrammeRow[];
  warnings: string[];
}

interface Options {
  basis: LossBasis;
  by: 'occurrence' | 'claim';
  limit: number;
}

/** Each claim that some treaty counts, once. Where their loss runs differ, the lowest treaty's holds. */
function allClaims(treaties: readonly RatingCase[]): { claims: readonly Claim[]; warnings: string[] } {
  const lists = new Set(treaties.map((each) => new Experience(each).claims));
  if (lists.size === 1) return { claims: [...lists][0]!, warnings: [] };
  const claims = new Map<string, Claim>();
  const differing = new Set<string>();
  for (const list of lists) {
    for (const claim of list) {
      const key = keyOfClaim(claim.claim, claim.policy);
      const first = claims.get(key);
      if (!first) claims.set(key, claim);
      else if (first.incurred !== claim.incurred || first.paid !== claim.paid) differing.add(claim.claim);
    }
  }
  const warning = `The treaties have other figures for ${plural(differing.size, 'claim')}, such as ${[...differing][0]}. Gross is that of the lowest. Check their loss runs and exchange rates.`;
  return { claims: [...claims.values()].sort(byClaim), warnings: differing.size > 0 ? [warning] : [] };
}

/** Gross, each treaty's part, and net. `treaties` are at one valuation, the lowest first. */
export function programmeAccount(treaties: readonly RatingCase[], { basis, by, limit }: Options): ProgrammeAccount {
  const { claims, warnings } = allClaims(treaties);
  const { terms } = treaties[0]!.contract;
  const currency = Currency.of(terms.currency);
  // Under a term that leaves none of them out.
  const experience = new Experience({
    contract: { terms: { ...terms, effective: '', expiry: '9999' } },
    claims,
    adjustment: 1,
  });
  experience.require(basis);
  const { occurrences } = experience;
  const evaluation = new Evaluation(experience);
  const alae = treaties.every(({ contract }) => alaeOf(contract.terms) === 'excluded') ? 'excluded' : 'inside';
  const loss: Expression = by === 'claim' ? withAlae(CLAIM[basis], alae) : grossOf({ basis, alae });
  const gross = Array.from({ length: experience.count(by) }, (_, row) =>
    evaluation.numberAt(loss, row).scaled(currency.digits),
  );
  const inOrder = by === 'claim' ? [...gross.keys()] : [...occurrences.inTurn()];
  const shown = inOrder.sort((a, b) => Number(gross[b]! - gross[a]!)).slice(0, limit);

  const net = [...gross];
  const parts = treaties.map((treaty) => {
    const taken = takenBy([treaty], claims, basis);
    const ceded = new Array<Money>(gross.length).fill(0n);
    claims.forEach((_, place) => {
      const row = by === 'claim' ? place : occurrences.rowOf[place]!;
      const whole = taken.loss.at(place) + (taken.alae?.at(place) ?? 0n);
      ceded[row]! += whole;
      net[row]! -= whole;
    });
    return { id: treaty.contract.terms.id, total: sum(ceded), shown: shown.map((row) => ceded[row]!) };
  });
  const sharesOf = (whole: Money, left: Money, partOf: (part: (typeof parts)[number]) => Money): Shares => ({
    gross: currency.format(whole),
    ceded: Object.fromEntries(
      parts.flatMap((part) => (partOf(part) === 0n ? [] : [[part.id, currency.format(partOf(part))]])),
    ),
    net: currency.format(left),
  });

  // Treaties side by side may each round a half cent up.
  const overdrawn = net.flatMap((left, row) => (gross[row]! >= 0n && left < -BigInt(parts.length) ? row : []));
  if (overdrawn.length > 0) {
    warnings.push(
      `The treaties take more than the loss of ${plural(overdrawn.length, by)}, such as ${experience.nameOf(by, overdrawn[0]!)}. If one should come before another, list it in that one's inuring.`,
    );
  }
  const rows = shown.map((row, i): ProgrammeRow => {
    const occurrence = by === 'claim' ? occurrences.rowOf[row]! : row;
    return {
      occurrence: occurrences.ids[occurrence]!,
      lossDate: by === 'claim' ? claims[row]!.lossDate : occurrences.lossDates[row],
      claims: by === 'claim' ? [claims[row]!.claim] : occurrences.claimsOf(row),
      policy: by === 'claim' ? claims[row]!.policy : undefined,
      ...sharesOf(gross[row]!, net[row]!, (part) => part.shown[i]!),
    };
  });
  return { total: sharesOf(sum(gross), sum(net), (part) => part.total), count: gross.length, rows, warnings };
}
