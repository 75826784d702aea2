import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { RenderDocument } from '#finance/documents';
import { folder, libreOffice } from './files.js';

export function zipOf(parts) {
  const zip = new yazl.ZipFile();
  for (const [name, content] of Object.entries(parts)) zip.addBuffer(Buffer.from(content), name);
  zip.end();
  return zip.outputStream;
}

export async function editWorkbook(content, edit) {
  const zip = await promisify(yauzl.fromBuffer)(content);
  const entries = [];
  await new Promise((done) => zip.on('entry', (entry) => entries.push(entry)).on('end', done));
  const parts = {};
  for (const entry of entries)
    parts[entry.fileName] = edit(await text(await promisify(zip.openReadStream.bind(zip))(entry)));
  return zipOf(parts);
}

/** The amount of each document, as LibreOffice works it out from the workbook's formulas. */
export async function recalculatedAmounts(book, documents) {
  const out = folder();
  const paths = documents.map(({ number }) => join(out, `${number}.xlsx`));
  for (const [i, { number }] of documents.entries()) {
    const { content } = await book.ask(RenderDocument, { number, format: 'xlsx' });
    // Without the stored results, only the formulas can give the amount.
    writeFileSync(
      paths[i],
      await buffer(await editWorkbook(content, (xml) => xml.replace(/<\/f><v>[^<]*<\/v>/g, '</f>'))),
    );
  }
  const converted = libreOffice('csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true', paths);
  return documents.map(({ number }) =>
    /^Amount due,("[^"]*"|[^,]*)/m.exec(readFileSync(join(converted, `${number}.csv`), 'utf8'))[1].replace(/[",]/g, ''),
  );
}

const STYLES = { date: 1, percent: 2, padded: 3 };

/** A workbook laid out as Excel saves one. A cell is text, a number, or `{ v, f, t, style }` as it is stored. */
export function workbook(sheets, { date1904 = false, hidden = [], merges = [], uncalculated = false } = {}) {
  const strings = [];
  const escape = (value) => value.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  const cell = (value, place) => {
    if (value === '' || value === undefined) return '';
    if (typeof value === 'string')
      return `<c r="${place}" t="s"><v>${strings.push(`<si><t xml:space="preserve">${escape(value)}</t></si>`) - 1}</v></c>`;
    const { v, f, t = 'n', style } = typeof value === 'number' ? { v: value } : value;
    return `<c r="${place}" t="${t}" s="${STYLES[style] ?? 0}">${f ? `<f>${f}</f>` : ''}${v === undefined ? '' : `<v>${v}</v>`}</c>`;
  };
  const row = (cells, i) =>
    cells.length > 0
      ? `<row r="${i + 1}">${cells.map((value, j) => cell(value, String.fromCharCode(65 + j) + (i + 1))).join('')}</row>`
      : '';
  const merged = merges.map((range) => `<mergeCell ref="${range}"/>`).join('');
  const names = Object.keys(sheets);
  const parts = Object.fromEntries(
    names.map((name, i) => [
      `xl/worksheets/s${i}.xml`,
      `<worksheet><sheetData>${sheets[name].map(row).join('')}</sheetData><mergeCells>${merged}</mergeCells></worksheet>`,
    ]),
  );
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/>`;
  const listed = names.map(
    (name, i) => `<sheet name="${name}" r:id="r${i}"${hidden.includes(name) ? ' state="hidden"' : ''}/>`,
  );
  return buffer(
    zipOf({
      ...parts,
      'xl/workbook.xml': `<workbook><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join('')}</sheets>${uncalculated ? '<calcPr fullCalcOnLoad="1"/>' : ''}</workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => link(`r${i}`, 'worksheet', `worksheets/s${i}.xml`)).join('')}${link('s', 'sharedStrings', '/xl/sharedStrings.xml')}${link('t', 'styles', 'styles.xml')}</Relationships>`,
      'xl/sharedStrings.xml': `<sst>${strings.join('')}</sst>`,
      'xl/styles.xml':
        '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    }),
  );
}
