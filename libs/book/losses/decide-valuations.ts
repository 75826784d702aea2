import { type Currency, type Day, daysBetween, type Findings, type Money } from '#core';
import { type ContractState, streamOf } from '#book/contracts';
import type { NewEvent } from '#platform/event-store';
import {
  type Details,
  detailsOf,
  type GatheredLosses,
  keepsColumns,
  keepVanished,
  readStoredClaims,
  refuseVanished,
  sameFigures,
  serves,
  type Target,
  type Valuation,
  type ValuedClaim,
  vanishedFrom,
  writeClaims,
} from '#book/intake';
import { VALUATION_WINDOW_DAYS } from '#rules/rating';
import type { Keeping } from './find-moves.js';
import { warnOfJump } from './loss-slips.js';
import type { Movements } from './movements.js';
import { LossesRestated, LossesValued, type ValuationEntry, type Valued } from './valuations.js';

export interface Importing {
  gathered: GatheredLosses<ContractState>;
  findings: Findings;
  movements: Movements;
  missing?: 'keep' | 'drop';
  reason?: string;
  /** Claims as they are stored, by position. */
  stored: Map<number, string>;
  /** Gathers the claims that a file for a valued day lacks and that are kept, where nothing else has changed. */
  absent: Keeping[];
  /** The events of the valuations that the import has again. */
  events: Map<number, { data: Valued }>;
}

/** The recorded valuations that an import is compared with: those of its own days, and their neighbours. */
export function neighbours(days: readonly Day[], history: readonly ValuationEntry[]): ValuationEntry[] {
  return history.filter((entry, i) => {
    // Days compare as text, so '' is before every day and '9' after.
    const from = history[i - 1]?.valuation ?? '';
    const to = history[i + 1]?.valuation ?? '9';
    return days.some((day) => day >= from && day <= to);
  });
}

/** The events for one contract's valuations in an import, in order of date. */
export function decideValuations(
  target: Target<ContractState>,
  history: readonly ValuationEntry[],
  importing: Importing,
): NewEvent[] {
  const { gathered, stored } = importing;
  const open = (entry: ValuationEntry | undefined): Valuation | undefined =>
    entry && { valuation: entry.valuation, claims: readStoredClaims(stored.get(entry.position)!) };
  const events: NewEvent[] = [];
  let last: Valuation | undefined;
  for (const valuation of [...target.valuations.keys()].sort()) {
    const before = history.findLast((entry) => entry.valuation < valuation);
    const previous = last && last.valuation >= (before?.valuation ?? '') ? last : open(before);
    const entry = history.find((each) => each.valuation === valuation);
    const existing = entry ? { ...entry, ...open(entry)! } : undefined;
    const decided = decide(
      target,
      { valuation, claims: gathered.take(target, valuation) },
      previous,
      existing,
      importing,
    );
    last = { valuation, claims: decided.claims };
    if (!decided.event) continue;
    events.push(decided.event);
    const next = history.find((each) => each.valuation > valuation);
    if (next && !target.valuations.has(next.valuation)) warnOfLater(target, last, open(next)!, importing.findings);
  }
  return events;
}

/** A column that was not kept before, or not as the same type, has nothing to differ from. */
function comparable({ contract, scope }: Target, earlier: ValuationEntry['scope'] | undefined): Details | undefined {
  const details = detailsOf(contract.terms);
  if (!details) return undefined;
  return { ...details, columns: details.columns.filter((name) => earlier?.columns?.[name] === scope.columns![name]) };
}

function decide(
  target: Target<ContractState>,
  read: Valuation,
  previous: Valuation | undefined,
  existing: (Valuation & Pick<ValuationEntry, 'position' | 'scope'>) | undefined,
  { gathered, findings, movements, missing, reason, events, absent }: Importing,
): { claims: ValuedClaim[]; event?: NewEvent } {
  const { scope, currency } = target;
  const { valuation } = read;
  const contract = target.contract.terms.id;
  const sources = target
    .on(valuation)
    .files.map((index) => ({ name: gathered.files[index]!.name, sha256: gathered.files[index]!.sha256 }));
  const file = sources[0]?.name;

  const details = comparable(target, existing?.scope);
  const same = (a: readonly ValuedClaim[], b: readonly ValuedClaim[]): boolean =>
    a.length === b.length && a.every((claim, i) => sameFigures(claim, b[i]!, details));
  let { claims } = read;
  // A claim that was dropped comes back only when the same figures are imported again to undo that.
  const carryFrom = existing && !same(existing.claims, claims) ? existing : previous;
  if (missing === 'keep' && carryFrom) claims = keepVanished(carryFrom, claims, scope);
  const { moved = [], completedBy = [] } = (existing ? events.get(existing.position)?.data : undefined) ?? {};
  if (moved.length > 0)
    claims = claims.filter((claim) => !claim.carriedFrom || !moved.some((each) => each.claim === claim.claim));
  // The same file again needs no flag, even if claims were carried the first time.
  const wasRead = existing?.claims.filter((claim) => !claim.carriedFrom);
  const carriesNothing = existing?.claims.every(({ carriedFrom }) => !carriedFrom || completedBy.includes(carriedFrom));
  if (existing && (!missing || (missing === 'drop' && carriesNothing)) && same(wasRead!, claims)) {
    claims = keepsColumns(existing.scope, scope) ? existing.claims : keepVanished(existing, claims, scope);
  }
  const unchanged = existing && same(existing.claims, claims);
  if (unchanged && serves(existing.scope, scope) && keepsColumns(existing.scope, scope)) {
    const listed = { valuation, claims: wasRead! };
    const numbers = missing === 'keep' ? vanishedFrom(listed, read.claims, scope).map(({ claim }) => claim) : [];
    if (numbers.length > 0) absent.push({ contract, valuation, claims: numbers });
    return { claims };
  }

  if (existing && !unchanged && reason === undefined) {
    findings.fault({
      file,
      contract,
      message: `${valuation} is already valued, with other figures. Give --reason to restate it.`,
    });
  }
  const earlier = existing ?? previous;
  if (earlier) warnOfJump(target, earlier, { valuation, claims }, findings);
  if (earlier && !missing) refuseVanished(earlier, { valuation, claims }, { scope, contract, file }, findings);
  movements.compare(contract, currency, earlier?.claims ?? [], read);

  const vanished = earlier && missing ? vanishedFrom(earlier, read.claims, scope).map(({ claim }) => claim) : [];
  const data: Valued = { valuation, scope, claims: claims.length, ...totalsOf(claims, currency), sources };
  if (missing && vanished.length > 0) data.missing = { choice: missing, claims: vanished };
  const more = { effective: valuation, reason, attachment: writeClaims(claims, currency) };
  if (!existing) return { claims, event: LossesValued.of(streamOf(contract), data, more) };
  more.reason ??= 'Read again after an endorsement changed which rows or columns belong to the contract';
  return { claims, event: LossesRestated.of(streamOf(contract), { ...data, replaces: existing.position }, more) };
}

export function totalsOf(claims: readonly ValuedClaim[], currency: Currency): Pick<Valued, 'paid' | 'incurred'> {
  let paid: Money | undefined = 0n;
  let incurred: Money | undefined = 0n;
  for (const claim of claims) {
    paid = paid === undefined || claim.paid === undefined ? undefined : paid + claim.paid;
    incurred = incurred === undefined || claim.incurred === undefined ? undefined : incurred + claim.incurred;
  }
  const shown = (total: Money | undefined): string | undefined =>
    total === undefined ? undefined : currency.format(total);
  return { paid: shown(paid), incurred: shown(incurred) };
}

function warnOfLater({ contract, scope }: Target, now: Valuation, next: Valuation, findings: Findings): void {
  const at = { contract: contract.terms.id };
  if (daysBetween(now.valuation, next.valuation) > 2 * VALUATION_WINDOW_DAYS) {
    const message =
      'A later valuation is recorded. Totals are cumulative, so once that one is billed these figures bill nothing.';
    findings.warn('later-valuation', message, { ...at, message: `${now.valuation}, before ${next.valuation}` });
  }
  for (const { claim } of vanishedFrom(now, next.claims, scope)) {
    const message =
      'A claim is absent from the next valuation, which is already recorded. Restate that one if it should count.';
    findings.warn('absent-later', message, { ...at, message: `claim ${claim}, absent on ${next.valuation}` });
  }
}
