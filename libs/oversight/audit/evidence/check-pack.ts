import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { Refusal } from '#core';
import { hashOf } from '#platform/event-store';
import { readZip } from '#platform/tables';
import {
  attachmentPath,
  digestOf,
  drawSample,
  EVENTS,
  type Link,
  linkSchema,
  listedSchema,
  type Manifest,
  MANIFEST,
  manifestSchema,
  SUMS,
} from './manifest.js';

export interface CheckedPack {
  ok: boolean;
  documents: number;
  files: number;
  events: number;
  head: Manifest['head'];
  faults: string[];
}

function parsedAs<T>(schema: z.ZodType<T>, text: string): T | undefined {
  try {
    return schema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

function* faultsOfFiles({ files }: Manifest, digests: Map<string, string>, sums: string): Generator<string> {
  for (const { path, sha256 } of files) {
    if (!digests.has(path)) yield `${path} is missing.`;
    else if (digests.get(path) !== sha256) yield `${path} has been changed.`;
  }
  const listed = new Set([MANIFEST, SUMS, ...files.map(({ path }) => path)]);
  for (const path of digests.keys()) if (!listed.has(path)) yield `${path} is not in the manifest.`;
  if (!sums.includes(`${digests.get(MANIFEST)}  ${MANIFEST}\n`)) yield `${MANIFEST} does not have the hash in ${SUMS}.`;
}

function* faultsOfEvents(
  links: Map<number, Link>,
  digests: Map<string, string>,
  head: Manifest['head'],
): Generator<string> {
  for (const link of links.values()) {
    const { position, previous, attachmentSha256, hash } = link;
    if (hashOf(previous, link, attachmentSha256) !== hash) yield `Event ${position} does not have its hash.`;
    if (previous !== (links.get(position - 1)?.hash ?? previous))
      yield `Event ${position} does not follow the one before it.`;
    if (attachmentSha256 !== (digests.get(attachmentPath(position)) ?? null))
      yield `Event ${position} does not have its attachment.`;
    if (position > head.position || (position === head.position && hash !== head.hash))
      yield `Event ${position} is not in the log that the manifest names.`;
  }
}

function* faultsOfDocuments({ documents, sample }: Manifest, links: Map<number, Link>): Generator<string> {
  for (const { number, payer, amount, currency, position, events } of documents) {
    for (const lacking of events.filter((each) => !links.has(each))) yield `Document ${number} lacks event ${lacking}.`;
    const issued = parsedAs(
      listedSchema.pick({ number: true, payer: true, amount: true, currency: true }),
      links.get(position)?.data ?? '',
    );
    if (!isDeepStrictEqual(issued, { number, payer, amount, currency }))
      yield `Document ${number} is not what event ${position} issued.`;
  }
  if (
    sample &&
    !isDeepStrictEqual(
      drawSample(sample),
      documents.map(({ number }) => number),
    )
  )
    yield 'The documents are not those that the seed draws.';
}

/** Whether a pack agrees with itself. It needs no ledger. */
export async function checkPack(file: string): Promise<CheckedPack> {
  const digests = new Map<string, string>();
  const texts = new Map<string, string>();
  const faults: string[] = [];
  for await (const { path, content } of readZip(file)) {
    if (digests.has(path)) faults.push(`${path} stands twice.`);
    digests.set(path, digestOf(content));
    if ([MANIFEST, SUMS, EVENTS].includes(path)) texts.set(path, content.toString());
  }
  const manifest = parsedAs(manifestSchema, texts.get(MANIFEST) ?? '');
  if (!manifest)
    throw new Refusal(
      'invalid-input',
      `${file} has no ${MANIFEST} that can be read. Give a zip that retro evidence wrote.`,
    );
  const links = new Map<number, Link>();
  for (const [i, line] of (texts.get(EVENTS) ?? '').split('\n').filter(Boolean).entries()) {
    const link = parsedAs(linkSchema, line);
    if (link) links.set(link.position, link);
    else faults.push(`Line ${i + 1} of ${EVENTS} is not an event.`);
  }
  faults.push(
    ...faultsOfFiles(manifest, digests, texts.get(SUMS) ?? ''),
    ...faultsOfEvents(links, digests, manifest.head),
    ...faultsOfDocuments(manifest, links),
  );
  return {
    ok: faults.length === 0,
    documents: manifest.documents.length,
    files: digests.size,
    events: links.size,
    head: manifest.head,
    faults,
  };
}
