// Usage: node bench/import.js [POLICIES [CLAIMS_EACH [ROUNDS]]]
import { createWriteStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import yazl from 'yazl';
import { baseline } from './baseline.js';
import { writeBook } from './book.js';
import { connected, retro, withServer } from './harness.js';
import { median, timed } from './measure.js';

const [policies = 10_000, claimsEach = 100, rounds = 3] = process.argv.slice(2).map(Number);

/** The same rows as Excel saves them: shared texts, day numbers, and amounts as numbers. */
async function asWorkbook(csv, path) {
  const texts = new Map();
  const cell = (value, place) => {
    if (/^\d{4}-/.test(value)) return `<c r="${place}" s="1"><v>${Date.parse(value) / 86_400_000 + 25_569}</v></c>`;
    if (/^\d/.test(value)) return `<c r="${place}"><v>${Number(value)}</v></c>`;
    if (!texts.has(value)) texts.set(value, texts.size);
    return `<c r="${place}" t="s"><v>${texts.get(value)}</v></c>`;
  };
  const rows = readFileSync(csv, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line, i) => {
      const cells = line.split(',').map((value, j) => cell(value, `${'ABCDEF'[j]}${i + 1}`));
      return Buffer.from(`<row r="${i + 1}" spans="1:6">${cells.join('')}</row>`);
    });
  const link = (type, target) => `<Relationship Id="${type}" Type="/${type}" Target="${target}"/>`;
  const parts = {
    'workbook.xml': '<workbook><sheets><sheet name="Claims" r:id="worksheet"/></sheets></workbook>',
    '_rels/workbook.xml.rels': `<Relationships>${link('worksheet', 'sheet.xml')}${link('sharedStrings', 'texts.xml')}${link('styles', 'styles.xml')}</Relationships>`,
    'styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
    'texts.xml': `<sst>${[...texts.keys()].map((text) => `<si><t>${text}</t></si>`).join('')}</sst>`,
    'sheet.xml': Buffer.concat([
      Buffer.from('<worksheet><sheetData>'),
      ...rows,
      Buffer.from('</sheetData></worksheet>'),
    ]),
  };
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(parts)) zip.addBuffer(Buffer.from(content), `xl/${name}`);
  zip.end();
  await pipeline(zip.outputStream, createWriteStream(path));
  return path;
}

await withServer(async (folder, database) => {
  const files = writeBook(folder, policies, claimsEach);
  const workbook = await asWorkbook(files.losses, join(folder, 'losses.xlsx'));
  const imported = async (path) => {
    const url = await database();
    await retro(url, 'import', 'contracts', files.contracts);
    return retro(url, 'import', 'losses', path);
  };
  const ofBaseline = [];
  const ofCsv = [];
  for (let round = 0; round < rounds; round++) {
    const bare = await connected(await database(), (client) => timed(() => baseline(client, files)));
    const csv = await imported(files.losses);
    const xlsx = await imported(workbook);
    const [a, b] = [csv, xlsx].map(({ result }) => JSON.stringify(result.files[0].totals));
    if (a !== b) throw new Error(`The CSV gave ${a}, and the workbook ${b}.`);
    ofBaseline.push(csv.seconds / bare.seconds);
    ofCsv.push(xlsx.seconds / csv.seconds);
    const shown = ({ seconds, megabytes }) => `${seconds.toFixed(1)} s (${megabytes} MB)`;
    console.log(`baseline ${bare.seconds.toFixed(1)} s; CSV ${shown(csv)}; xlsx ${shown(xlsx)}`);
  }
  console.log(
    `Median ratios: CSV to baseline ${median(ofBaseline).toFixed(2)}, xlsx to CSV ${median(ofCsv).toFixed(2)}`,
  );
});
