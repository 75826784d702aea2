import { plural } from '#core';
import { query, type Terminal } from '#platform/operations';
import { writeZip, type ZipEntry } from '#platform/tables';
import { GatherEvidence, type Gathered } from './gather-evidence.js';
import { digestOf, EVENTS, type Link, type Manifest, MANIFEST, SUMS } from './manifest.js';
import { evidenceInput, type Plan, PlanEvidence } from './plan-evidence.js';

const README = `Evidence pack

Each folder is one invoice or credit note:
  the PDF, and a workbook whose formulas lead from the claims to the amount
  terms.json        the contract as it was rated
  adjustment.json   the worksheet
  approvals.json    who rated, approved and issued it, and when
  source-rows.csv   each claim, with the file and the row that it came from
  events.csv        all that led to the document, and what became of it

${MANIFEST} lists the documents, the hashes of their source files, and the end of the log when the pack was made.
${EVENTS} holds the same events as they are stored, and attachments/ holds their claims.

To check the pack, run "retro check-evidence FILE". It needs no ledger. Or do the same by hand:
1. Unpack it, and run "sha256sum -c ${SUMS}".
2. For each line of ${EVENTS}, take the SHA-256 of this JSON array, written without spaces. It must be the line's hash.
   [previous, position, stream, type, version, actor, reason, effective, recordedAt, SHA-256 of data, attachmentSha256]
3. A sample holds those documents of its population whose SHA-256 of "SEED:NUMBER" comes first.

These steps show that the pack agrees with itself. To tie it to the ledger, compare a document's hash with the one on the
payer's own copy of the PDF, or an event's with what "retro export audit" lists at that position.
`;

/** The zip. Its manifest comes last, as it holds the hashes of all the rest. */
export function writePack(
  { head, sample, numbers }: Plan,
  gather: (input: GatherEvidence['input']) => Promise<Gathered>,
): AsyncIterable<Buffer> {
  const digests = new Map<string, string>();
  const hashed = (entry: ZipEntry): ZipEntry => {
    digests.set(entry.path, digestOf(entry.content));
    return entry;
  };
  async function* entries(): AsyncGenerator<ZipEntry> {
    yield hashed({ path: 'README.txt', content: README });
    const documents: Manifest['documents'] = [];
    const chain = new Map<number, Link>();
    for (const number of numbers) {
      const { listed, files, links } = await gather({ number, knownAt: head.recordedAt });
      documents.push(listed);
      for (const link of links) chain.set(link.position, link);
      yield* files.filter(({ path }) => !digests.has(path)).map(hashed);
    }
    const lines = [...chain.values()]
      .sort((a, b) => a.position - b.position)
      .map((link) => `${JSON.stringify(link)}\n`);
    yield hashed({ path: EVENTS, content: lines.join('') });
    const files = [...digests].map(([path, sha256]) => ({ path, sha256 }));
    const manifest: Manifest = { format: 1, head, sample, documents, files };
    yield hashed({ path: MANIFEST, content: `${JSON.stringify(manifest, null, 2)}\n` });
    yield { path: SUMS, content: [...digests].map(([path, sha256]) => `${sha256}  ${path}\n`).join('') };
  }
  return writeZip(entries());
}

async function writeEvidence(terminal: Terminal): Promise<void> {
  const file = terminal.take('output') ?? 'evidence.zip';
  const request = new PlanEvidence(terminal.input(evidenceInput));
  await terminal.withLedger(async (ledger) => {
    const plan = await ledger.ask(request);
    await terminal.deliver(
      writePack(plan, (input) => ledger.ask(new GatherEvidence(input))),
      file,
    );
    const { numbers, sample } = plan;
    const drawn = sample ? `, drawn from ${sample.population.length} with the seed ${sample.seed}` : '';
    terminal.print({ file, numbers, seed: sample?.seed }, () => [
      `The pack holds ${plural(numbers.length, 'document')}${drawn}. Check it with: retro check-evidence ${file}`,
    ]);
  });
}

export const evidenceQueries = [
  // Its route streams a file, and is the API's own.
  query({
    name: 'planEvidence',
    summary: 'Write an evidence pack for some documents, or for a random sample',
    input: evidenceInput,
    fields: { run: { value: 'id' }, seed: { value: 'text' } },
    request: (input) => new PlanEvidence(input),
    cli: {
      usage: 'evidence [numbers...]',
      section: 'Look up',
      examples: ['17 18', '--sample 25 --seed 2025 --from 2025-01-01 --to 2025-12-31 -o audit.zip'],
      flags: { output: { short: 'o', value: 'file', help: 'The zip (default: evidence.zip)' } },
      run: writeEvidence,
    },
  }),
  query<GatherEvidence['input'], object, Gathered>({
    name: 'gatherEvidence',
    summary: "One document's part of an evidence pack",
    request: (input) => new GatherEvidence(input),
  }),
];
