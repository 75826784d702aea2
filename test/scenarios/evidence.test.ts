import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkPack } from '#oversight/audit';
import { readZip, writeZip } from '#platform/tables';
import { serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { retro, retroJson } from '../support/cli.js';
import { claim, policy, Y1 } from '../support/desk.js';
import { collect, csv, file, folder, parseCsv } from '../support/files.js';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const unpack = async (path) =>
  Object.fromEntries((await collect(readZip(path))).map((each) => [each.path, each.content]));

/** Six invoices, of which the last was approved by Ben. */
async function billed() {
  const book = await openBook();
  const ids = ['A', 'B', 'C', 'D', 'E', 'F'];
  await book.do('changeSettings', { changes: { approvalThreshold: '5500' } });
  await book.contracts(ids.map((id) => policy(id, `../${id} & Sons`)));
  const source = csv(ids.map((id, i) => ({ ...claim(id, `K${id}`, 401_000 + 1000 * i), valuation: Y1 })));
  await book.do('importLosses', { sources: [source] });
  await book.run(Y1);
  await book.do('approve', { contract: 'F', reason: 'Checked against the slip' }, { actor: 'ben' });
  await book.run(Y1);
  return { book, source };
}

it('packs a document with all that it rests on, so that it can be checked without the ledger', async () => {
  const { book, source } = await billed();
  const path = join(folder(), 'pack.zip');
  await retroJson(['evidence', '6', '-o', path], book.env);
  const files = await unpack(path);
  const own = (name) => files[`F-Sons_F_invoice-6/${name}`].toString();
  expect([own('invoice-6.pdf').slice(0, 4), own('invoice-6.xlsx').slice(0, 2)]).toEqual(['%PDF', 'PK']);
  expect(JSON.parse(own('terms.json')).terms.standardPremium).toMatch(/^500000/);
  expect(JSON.parse(own('approvals.json')).steps).toContainEqual(
    expect.objectContaining({ actor: 'ben', reason: 'Checked against the slip' }),
  );
  expect(parseCsv(own('source-rows.csv'))).toMatchObject([
    { claim: 'KF', row: '7', sha256: sha256(readFileSync(source.path)) },
  ]);

  // The steps of the pack's README, done here without the product.
  const sums = files.SHA256SUMS.toString()
    .trim()
    .split('\n')
    .map((line) => line.split('  '));
  expect(sums.map(([, name]) => sha256(files[name]))).toEqual(sums.map(([hash]) => hash));
  expect(sums).toHaveLength(Object.keys(files).length - 1);
  const logged = await book.events();
  for (const e of files['events.jsonl'].toString().trim().split('\n').map(JSON.parse)) {
    const parts = [
      e.previous,
      e.position,
      e.stream,
      e.type,
      e.version,
      e.actor,
      e.reason,
      e.effective,
      e.recordedAt,
      sha256(e.data),
      e.attachmentSha256,
    ];
    expect(sha256(JSON.stringify(parts))).toBe(logged[e.position - 1].hash);
  }
  const noLedger = { DATABASE_URL: 'not-a-database' };
  expect(await retroJson(['check-evidence', path], noLedger)).toMatchObject({ ok: true, documents: 1 });
  expect((await retro(['check-evidence', source.path], noLedger)).stderr).toContain('cannot be read as a zip');

  const faultsWith = async (changes) => {
    const entries = Object.entries({ ...files, ...changes }).filter(([, content]) => content);
    const zip = writeZip(entries.map(([name, content]) => ({ path: name, content })));
    return (await checkPack(file('changed.zip', Buffer.concat(await collect(zip))).path)).faults;
  };
  expect(await faultsWith({ 'README.txt': undefined, 'more.txt': 'x' })).toEqual([
    'README.txt is missing.',
    'more.txt is not in the manifest.',
  ]);
  expect(await faultsWith({ 'events.jsonl': files['events.jsonl'].toString().replace('"ben"', '"eve"') })).toEqual([
    'events.jsonl has been changed.',
    expect.stringMatching(/^Event \d+ does not have its hash/),
  ]);
  expect(
    await faultsWith({ 'manifest.json': files['manifest.json'].toString().replace('"6000.00"', '"600.00"') }),
  ).toEqual([
    expect.stringContaining('does not have the hash'),
    expect.stringContaining('Document 6 is not what event'),
  ]);
});

it('draws the same sample from the same seed, by either door', async () => {
  const { book } = await billed();
  const drawn = [1, 2, 3, 4, 5, 6]
    .sort((a, b) => (sha256(`audit:${a}`) < sha256(`audit:${b}`) ? -1 : 1))
    .slice(0, 2)
    .sort();
  const path = join(folder(), 'pack.zip');
  expect(await retroJson(['evidence', '--sample', '2', '--seed', 'audit', '-o', path], book.env)).toMatchObject({
    numbers: drawn,
  });
  const first = await unpack(path);

  const api = await serveBook(book);
  const knownAt = await book.now();
  const auditor = await api.user('aud', 'viewer');
  const response = await api.call(`/v1/evidence?sample=2&seed=audit&knownAt=${knownAt}`, undefined, auditor);
  writeFileSync(path, Buffer.from(await response.arrayBuffer()));
  expect((await unpack(path)).SHA256SUMS.toString()).toBe(first.SHA256SUMS.toString());
  expect((await api.call('/v1/evidence?numbers=99', undefined, auditor)).status).toBe(404);
});
