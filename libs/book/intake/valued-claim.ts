import { type Currency, type Day, type Money } from '#core';
import { type Claim, type ClaimAmounts, keptColumnsOf, readsOf, type Terms } from '#rules/rating';
import { ColumnWriter } from './column-writer.js';
import { AMOUNTS, readOriginal, writeOriginal } from './original-amounts.js';

/** A claim with the place that it was read from. */
export interface ValuedClaim extends Claim {
  /** An index into the valuation's source files. */
  source?: number;
  row?: number;
  /** For a claim that had vanished and was kept: the valuation that last had it. */
  carriedFrom?: Day;
}

// Character codes.
const COMMA = 44;
const ZERO = 48;
const OTHERS = [
  'claim',
  'policy',
  'occurrence',
  'lossDate',
  'policyEffective',
  'status',
  'excluded',
  'source',
  'row',
  'carriedFrom',
  'reportDate',
] as const;

type Other = (typeof OTHERS)[number];
type Amount = (typeof AMOUNTS)[number];
type Stored = { [Name in Other]?: (ValuedClaim[Name] | null)[] } & { [Name in Amount]?: string } & {
  columns?: Record<string, (string | null)[]>;
  original?: (string | null)[];
};

/**
 * Writes claims as JSON with one list for each column, leaving out columns that no claim has. That is a third of the
 * size of a list of objects. A column of amounts is one text with commas, which parses far faster than a million texts.
 * It is a stored format: add to it, never change it.
 */
export function writeClaims(claims: readonly ValuedClaim[], currency: Currency): string {
  const { length } = claims;
  // One loop that names each property, as looking one up by a varying name is several times slower.
  const lists: { [Name in Other | Amount]?: ValuedClaim[Name][] } = { claim: [] };
  const list = <T>(): T[] => new Array<T>(length);
  const kept = new Set<string>();
  let originals: (string | undefined)[] | undefined;
  for (let i = 0; i < length; i++) {
    const each = claims[i]!;
    lists.claim![i] = each.claim;
    if (each.policy !== undefined) (lists.policy ??= list())[i] = each.policy;
    if (each.occurrence !== undefined) (lists.occurrence ??= list())[i] = each.occurrence;
    if (each.lossDate !== undefined) (lists.lossDate ??= list())[i] = each.lossDate;
    if (each.policyEffective !== undefined) (lists.policyEffective ??= list())[i] = each.policyEffective;
    if (each.status !== undefined) (lists.status ??= list())[i] = each.status;
    if (each.excluded !== undefined) (lists.excluded ??= list())[i] = each.excluded;
    if (each.source !== undefined) (lists.source ??= list())[i] = each.source;
    if (each.row !== undefined) (lists.row ??= list())[i] = each.row;
    if (each.carriedFrom !== undefined) (lists.carriedFrom ??= list())[i] = each.carriedFrom;
    if (each.reportDate !== undefined) (lists.reportDate ??= list())[i] = each.reportDate;
    if (each.original) (originals ??= list())[i] = writeOriginal(each.original);
    if (each.paid !== undefined) (lists.paid ??= list())[i] = each.paid;
    if (each.incurred !== undefined) (lists.incurred ??= list())[i] = each.incurred;
    if (each.alaePaid !== undefined) (lists.alaePaid ??= list())[i] = each.alaePaid;
    if (each.alaeIncurred !== undefined) (lists.alaeIncurred ??= list())[i] = each.alaeIncurred;
    if (each.recovered !== undefined) (lists.recovered ??= list())[i] = each.recovered;
    if (each.columns) for (const name in each.columns) kept.add(name);
  }
  const json = new ColumnWriter();
  for (const name of OTHERS.filter((each) => lists[each])) {
    json.raw(`${name === 'claim' ? '{' : ','}"${name}":[`);
    json.list(lists[name]!);
    json.raw(']');
  }
  for (const name of AMOUNTS.filter((each) => lists[each])) {
    json.raw(`,"${name}":"`);
    json.amounts(lists[name]!, currency);
    json.raw('"');
  }
  if (originals) json.raw(`,"original":${JSON.stringify(originals)}`);
  const columns = [...kept].map((name) => [name, claims.map((each) => each.columns?.[name])]);
  json.raw(kept.size > 0 ? `,"columns":${JSON.stringify(Object.fromEntries(columns))}}` : '}');
  return json.toString();
}

/** A column of amounts. Each has exactly its currency's decimals, so its digits are its minor units. */
export function readAmounts(text: string | undefined): (Money | undefined)[] | undefined {
  if (text === undefined) return undefined;
  const amounts: (Money | undefined)[] = [];
  for (let start = 0, at = 0, units = 0; at <= text.length; at++) {
    const code = at < text.length ? text.charCodeAt(at) : COMMA;
    if (code >= ZERO) units = 10 * units + code - ZERO;
    if (code !== COMMA) continue;
    // Fifteen digits at most, so the integer is exact.
    if (at - start > 15) amounts.push(BigInt(text.slice(start, at).replace('.', '')));
    else amounts.push(at === start ? undefined : BigInt(text[start] === '-' ? -units : units));
    start = at + 1;
    units = 0;
  }
  return amounts;
}

const FIRST_COLUMN = '{"claim":["';

/** JSON.parse enters each short text in a table of its own, which is slow for a million different claim numbers. */
function parseStored(text: string): Stored {
  // Without a backslash, every quote begins or ends a text.
  if (!text.startsWith(FIRST_COLUMN) || text.includes('\\')) return JSON.parse(text) as Stored;
  const numbers: string[] = [];
  let start = FIRST_COLUMN.length;
  for (;;) {
    const end = text.indexOf('"', start);
    numbers.push(text.slice(start, end));
    if (text[end + 1] === ']') return { ...(JSON.parse(`{"claim":[${text.slice(end + 1)}`) as Stored), claim: numbers };
    start = end + '","'.length;
  }
}

export function columnReader(stored: NonNullable<Stored['columns']>): (place: number) => Record<string, string> {
  const kept = Object.entries(stored);
  return (place) => {
    const columns: Record<string, string> = {};
    for (const [name, texts] of kept) if (texts[place] !== null) columns[name] = texts[place]!;
    return columns;
  };
}

export function readStoredClaims(text: string): ValuedClaim[] {
  const stored = parseStored(text);
  const {
    policy,
    occurrence,
    lossDate,
    policyEffective,
    status,
    excluded,
    source,
    row,
    carriedFrom,
    reportDate,
    original,
  } = stored;
  const [paid, incurred, alaePaid, alaeIncurred, recovered] = AMOUNTS.map((name) => readAmounts(stored[name]));
  const columnsAt = columnReader(stored.columns ?? {});
  return stored.claim!.map((claim, i) => ({
    claim: claim!,
    policy: policy?.[i] ?? undefined,
    occurrence: occurrence?.[i] ?? undefined,
    lossDate: lossDate?.[i] ?? undefined,
    policyEffective: policyEffective?.[i] ?? undefined,
    status: status?.[i] ?? undefined,
    excluded: excluded?.[i] ?? undefined,
    paid: paid?.[i],
    incurred: incurred?.[i],
    alaePaid: alaePaid?.[i],
    alaeIncurred: alaeIncurred?.[i],
    recovered: recovered?.[i],
    source: source?.[i] ?? undefined,
    row: row?.[i] ?? undefined,
    carriedFrom: carriedFrom?.[i] ?? undefined,
    columns: stored.columns ? columnsAt(i) : undefined,
    reportDate: reportDate?.[i] ?? undefined,
    original: original ? readOriginal(original[i]) : undefined,
  }));
}

/** The same claim with its amounts as decimal text, for output. */
export function showClaim(claim: ValuedClaim, currency: Currency): Record<string, string | number | undefined> {
  return { ...Object.fromEntries(OTHERS.map((name) => [name, claim[name]])), ...showAmounts(claim, currency) };
}

export function showAmounts(amounts: ClaimAmounts, currency: Currency): Partial<Record<Amount, string>> {
  return Object.fromEntries(
    AMOUNTS.map((name) => [name, amounts[name] === undefined ? undefined : currency.format(amounts[name])]),
  );
}

/** What a contract reads of a claim besides its figures. */
export interface Details {
  status: boolean;
  columns: readonly string[];
}

export function detailsOf(terms: Terms): Details | undefined {
  const status = readsOf(terms).names.has('status');
  const columns = keptColumnsOf(terms);
  return status || columns ? { status, columns: Object.keys(columns ?? {}) } : undefined;
}

function sameDetails(a: ValuedClaim, b: ValuedClaim, { status, columns }: Details): boolean {
  return (!status || a.status === b.status) && columns.every((name) => a.columns?.[name] === b.columns?.[name]);
}

function sameAmounts(a: ClaimAmounts, b: ClaimAmounts): boolean {
  return (
    a.paid === b.paid &&
    a.incurred === b.incurred &&
    (a.alaePaid ?? 0n) === (b.alaePaid ?? 0n) &&
    (a.alaeIncurred ?? 0n) === (b.alaeIncurred ?? 0n) &&
    (a.recovered ?? 0n) === (b.recovered ?? 0n)
  );
}

/** Whether rating could tell two statements of a claim apart. */
export function sameFigures(a: ValuedClaim, b: ValuedClaim, details?: Details): boolean {
  return (
    a.claim === b.claim &&
    // A claim is the same at another exchange rate.
    a.original?.currency === b.original?.currency &&
    sameAmounts(a.original ?? a, b.original ?? b) &&
    (a.occurrence ?? a.claim) === (b.occurrence ?? b.claim) &&
    a.lossDate === b.lossDate &&
    a.policyEffective === b.policyEffective &&
    // It is kept only while the cover is claims-made.
    (a.reportDate ?? b.reportDate) === (b.reportDate ?? a.reportDate) &&
    a.excluded === b.excluded &&
    (!details || sameDetails(a, b, details))
  );
}
