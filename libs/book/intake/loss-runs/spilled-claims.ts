import { Spill } from '#platform/tables';
import { readOriginal, writeOriginal } from '../original-amounts.js';
import { readAmounts } from '../valued-claim.js';
import type { ReadClaim } from './claim-store.js';

const CHUNK = 500;
const CHUNKS_KEPT = 200;

/** Plain columns, as JSON is far slower to read back. No text of a claim is empty or holds a control character. */
function pack(claims: readonly ReadClaim[]): string {
  const column = (read: (claim: ReadClaim) => string | number | bigint | undefined, between = '\n'): string =>
    claims.some((claim) => read(claim) !== undefined) ? claims.map(read).join(between) : '';
  return [
    column((each) => each.claim),
    column((each) => each.policy),
    column((each) => each.occurrence),
    column((each) => each.lossDate),
    column((each) => each.policyEffective),
    column((each) => each.status),
    column((each) => each.excluded),
    column((each) => each.source),
    column((each) => each.row),
    column((each) => each.mark),
    column((each) => (each.columns ? JSON.stringify(each.columns) : undefined)),
    column((each) => each.reportDate),
    column((each) => each.original && writeOriginal(each.original)),
    column((each) => each.paid, ','),
    column((each) => each.incurred, ','),
    column((each) => each.alaePaid, ','),
    column((each) => each.alaeIncurred, ','),
    column((each) => each.recovered, ','),
  ].join('\0');
}

function unpack(text: string): ReadClaim[] {
  const columns = text.split('\0');
  const [
    claims,
    policy,
    occurrence,
    lossDate,
    policyEffective,
    status,
    excluded,
    source,
    row,
    mark,
    kept,
    reportDate,
    original,
  ] = columns.slice(0, 13).map((column) => column.split('\n'));
  const [paid, incurred, alaePaid, alaeIncurred, recovered] = columns.slice(13).map(readAmounts);
  return claims!.map((claim, i) => ({
    claim,
    policy: policy![i] || undefined,
    occurrence: occurrence![i] || undefined,
    lossDate: lossDate![i] || undefined,
    policyEffective: policyEffective![i] || undefined,
    status: status![i] || undefined,
    excluded: excluded![i] || undefined,
    paid: paid![i],
    incurred: incurred![i],
    alaePaid: alaePaid![i],
    alaeIncurred: alaeIncurred![i],
    recovered: recovered![i],
    source: Number(source![i]),
    row: Number(row![i]),
    mark: Number(mark![i]),
    carriedFrom: undefined,
    columns: kept![i] ? (JSON.parse(kept![i]) as ReadClaim['columns']) : undefined,
    reportDate: reportDate![i] || undefined,
    original: readOriginal(original![i]),
  }));
}

/**
 * Claims on the disk, in chunks that neighbouring contracts share. When rows come in no order a contract has only a few
 * each time, and a write and a read for so few would cost more than parsing them did.
 */
export class SpilledClaims {
  private readonly spill = new Spill();
  private readonly chunks: [start: number, length: number][] = [];
  private readonly opened = new Map<number, ReadClaim[]>();
  private filling: ReadClaim[] = [];

  /** Adds where they lie to `places`: three numbers each time. */
  put(claims: ReadClaim[], places: number[]): void {
    places.push(this.chunks.length, this.filling.length, claims.length);
    for (const claim of claims) this.filling.push(claim);
    if (this.filling.length >= CHUNK) this.seal();
  }

  get(places: readonly number[]): ReadClaim[] {
    if (this.filling.length > 0) this.seal();
    const claims: ReadClaim[] = [];
    for (let i = 0; i < places.length; i += 3) {
      const chunk = this.open(places[i]!);
      const from = places[i + 1]!;
      const count = places[i + 2]!;
      for (let at = from; at < from + count; at++) claims.push(chunk[at]!);
    }
    return claims;
  }

  close(): void {
    this.spill.close();
  }

  private seal(): void {
    this.chunks.push(this.spill.put(pack(this.filling)));
    this.filling = [];
  }

  private open(index: number): ReadClaim[] {
    const { opened } = this;
    const chunk = opened.get(index) ?? unpack(this.spill.get(...this.chunks[index]!));
    // Contracts are taken in the order in which they were put, so the chunk before this one is done with.
    opened.delete(index - 1);
    if (opened.size >= CHUNKS_KEPT) opened.clear();
    if (chunk.length < 2 * CHUNK) opened.set(index, chunk);
    return chunk;
  }
}
