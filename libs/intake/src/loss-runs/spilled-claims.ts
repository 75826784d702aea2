import { Currency } from '#money';
import { Spill } from '#tables';
import { readStoredClaims, type ValuedClaim, writeClaims } from '../valued-claim.js';

const CHUNK = 500;
const CHUNKS_KEPT = 200;
// Minor units as they are, whatever each contract's currency.
const UNITS = Currency.of('JPY');

/**
 * Claims on the disk, in chunks that neighbouring contracts share. When rows come in no order a contract has only a few
 * each time, and a write and a read for so few would cost more than parsing them did.
 */
export class SpilledClaims {
  private readonly spill = new Spill();
  private readonly chunks: [start: number, length: number][] = [];
  private readonly opened = new Map<number, ValuedClaim[]>();
  private filling: ValuedClaim[] = [];

  /** Adds where they lie to `places`: three numbers each time. */
  put(claims: ValuedClaim[], places: number[]): void {
    places.push(this.chunks.length, this.filling.length, claims.length);
    for (const claim of claims) this.filling.push(claim);
    if (this.filling.length >= CHUNK) this.seal();
  }

  get(places: readonly number[]): ValuedClaim[] {
    if (this.filling.length > 0) this.seal();
    const claims: ValuedClaim[] = [];
    for (let i = 0; i < places.length; i += 3) {
      const [chunk, from, count] = [this.open(places[i]!), places[i + 1]!, places[i + 2]!];
      for (let at = from; at < from + count; at++) claims.push(chunk[at]!);
    }
    return claims;
  }

  close(): void {
    this.spill.close();
  }

  private seal(): void {
    this.chunks.push(this.spill.put(writeClaims(this.filling, UNITS)));
    this.filling = [];
  }

  private open(index: number): ValuedClaim[] {
    const { opened } = this;
    const chunk = opened.get(index) ?? readStoredClaims(this.spill.get(...this.chunks[index]!));
    // Contracts are taken in the order in which they were put, so the chunk before this one is done with.
    opened.delete(index - 1);
    if (opened.size >= CHUNKS_KEPT) opened.clear();
    if (chunk.length < 2 * CHUNK) opened.set(index, chunk);
    return chunk;
  }
}
