import { createHash } from 'node:crypto';
import { z } from 'zod';

export const MANIFEST = 'manifest.json';
export const SUMS = 'SHA256SUMS';
export const EVENTS = 'events.jsonl';

export function digestOf(content: Uint8Array | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** Where the pack keeps what an event has beside its data, such as a valuation's claims. */
export function attachmentPath(position: number): string {
  return `attachments/${position}.json`;
}

/** An event as it is stored, with all that its hash is made from. */
export const linkSchema = z.object({
  previous: z.string(),
  position: z.number(),
  stream: z.string(),
  type: z.string(),
  version: z.number(),
  actor: z.string(),
  reason: z.string().nullable(),
  effective: z.string(),
  recordedAt: z.string(),
  data: z.string(),
  attachmentSha256: z.string().nullable(),
  hash: z.string(),
});
export type Link = z.output<typeof linkSchema>;

export const listedSchema = z.object({
  number: z.number(),
  payer: z.string(),
  contract: z.string(),
  amount: z.string(),
  currency: z.string(),
  folder: z.string(),
  /** Of the event that issued it. */
  position: z.number(),
  events: z.array(z.number()),
  sources: z.array(z.object({ name: z.string(), sha256: z.string() })),
  notes: z.array(z.string()),
});
export type Listed = z.output<typeof listedSchema>;

export const manifestSchema = z.object({
  format: z.literal(1),
  head: z.object({ position: z.number(), hash: z.string(), recordedAt: z.string() }),
  sample: z.object({ seed: z.string(), size: z.number(), population: z.array(z.number()) }).optional(),
  documents: z.array(listedSchema),
  files: z.array(z.object({ path: z.string(), sha256: z.string() })),
});
export type Manifest = z.output<typeof manifestSchema>;

/** Those whose SHA-256 of "SEED:NUMBER" comes first, which anyone can work out again. */
export function drawSample({ seed, size, population }: NonNullable<Manifest['sample']>): number[] {
  return population
    .map((number) => ({ number, lot: digestOf(`${seed}:${number}`) }))
    .sort((a, b) => (a.lot < b.lot ? -1 : 1))
    .slice(0, size)
    .map(({ number }) => number)
    .sort((a, b) => a - b);
}
