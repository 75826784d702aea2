import { Readable } from 'node:stream';
import { daysBetween, Refusal } from '#core';
import { EXCEL_EPOCH } from '../read-day.js';
import type { OutCell, Sheet } from './sheet.js';
import { ZIP_OPTIONS } from './write-zip.js';

const MAX_ROWS = 1_048_576;
const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

// Each format has two styles, plain and then bold. So a style's index is twice its format's, plus one for bold.
const FORMATS = ['General', '@', 'yyyy\\-mm\\-dd', '#,##0', '#,##0.0', '#,##0.00', '#,##0.000', '#,##0.0000'];
const TEXT = 1;
const DAY = 2;
const MONEY = 3;
const RIGHT_HEADING = 2 * FORMATS.length;

function escape(text: string): string {
  const coded = (character: string): string => `_x${character.charCodeAt(0).toString(16).padStart(4, '0')}_`;
  return text
    .replace(/_(?=x[0-9a-f]{4}_)|[\p{Cc}\p{Cs}\uFFFE\uFFFF]/giu, coded)
    .replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

export function columnName(index: number): string {
  return (index >= 26 ? columnName(Math.floor(index / 26) - 1) : '') + String.fromCharCode(65 + (index % 26));
}

function textXml(text: string, place: string, style: number): string {
  return `<c r="${place}" s="${style}" t="inlineStr"><is><t xml:space="preserve">${escape(text.slice(0, 32_767))}</t></is></c>`;
}

function cellXml(cell: OutCell, place: string): string {
  if (cell === undefined || cell === '') return '';
  if (typeof cell === 'string') return textXml(cell, place, 2 * TEXT);
  if ('heading' in cell) return textXml(cell.heading, place, cell.right ? RIGHT_HEADING : 2 * TEXT + 1);
  if ('text' in cell) return `<c r="${place}" t="str"><f>${escape(cell.formula)}</f><v>${escape(cell.text)}</v></c>`;
  if ('day' in cell) return `<c r="${place}" s="${2 * DAY}"><v>${daysBetween(EXCEL_EPOCH, cell.day)}</v></c>`;
  const format = cell.money ? MONEY + Math.min(cell.number.split('.')[1]?.length ?? 0, 4) : 0;
  const formula = cell.formula === undefined ? '' : `<f>${escape(cell.formula)}</f>`;
  return `<c r="${place}" s="${2 * format + Number(cell.bold ?? 0)}">${formula}<v>${cell.number}</v></c>`;
}

async function* sheetXml({ widths, frozen, rows }: Sheet): AsyncGenerator<string> {
  const pane = frozen ? '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>' : '';
  const columns = widths
    .map((width, i) => `<col min="${i + 1}" max="${i + 1}" width="${width}" customWidth="1"/>`)
    .join('');
  yield `${XML}<worksheet xmlns="${MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>`;
  yield `<sheetViews><sheetView workbookViewId="0">${pane}</sheetView></sheetViews><cols>${columns}</cols><sheetData>`;
  let row = 0;
  for await (const batch of rows) {
    if (row + batch.length > MAX_ROWS)
      throw new Refusal('too-large', 'The list is longer than a sheet can be. Filter it, or export it as CSV.');
    yield batch
      .map((cells) => `<row r="${++row}">${cells.map((cell, i) => cellXml(cell, columnName(i) + row)).join('')}</row>`)
      .join('');
  }
  yield '</sheetData><pageSetup orientation="landscape" fitToHeight="0"/></worksheet>';
}

function stylesXml(): string {
  const formats = FORMATS.map((code, i) => `<numFmt numFmtId="${164 + i}" formatCode="${code}"/>`);
  const styles = FORMATS.flatMap((_, i) =>
    [0, 1].map(
      (font) =>
        `<xf numFmtId="${164 + i}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`,
    ),
  );
  styles.push('<xf fontId="1" xfId="0" applyFont="1" applyAlignment="1"><alignment horizontal="right"/></xf>');
  const font = '<sz val="11"/><name val="Calibri"/>';
  return `<styleSheet xmlns="${MAIN}"><numFmts count="${formats.length}">${formats.join('')}</numFmts>
<fonts count="2"><font>${font}</font><font><b/>${font}</font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border/></borders><cellStyleXfs count="1"><xf/></cellStyleXfs>
<cellXfs count="${styles.length}">${styles.join('')}</cellXfs></styleSheet>`;
}

function fixedParts(sheets: readonly Sheet[]): Record<string, string> {
  const each = (xml: (number: number, sheet: Sheet) => string): string =>
    sheets.map((sheet, i) => xml(i + 1, sheet)).join('');
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATION}/${type}" Target="${target}"/>`;
  const relations = (xml: string): string => `<Relationships xmlns="${PACKAGE}/relationships">${xml}</Relationships>`;
  const part = (name: string, type: string): string =>
    `<Override PartName="/xl/${name}.xml" ContentType="${TYPE}.${type}+xml"/>`;
  return {
    '[Content_Types].xml': `<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>${part('workbook', 'sheet.main')}${part('styles', 'styles')}${each((n) => part(`worksheets/sheet${n}`, 'worksheet'))}</Types>`,
    '_rels/.rels': relations(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml': `<workbook xmlns="${MAIN}" xmlns:r="${RELATION}"><sheets>${each((n, { name }) => `<sheet name="${escape(name)}" sheetId="${n}" r:id="rId${n}"/>`)}</sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each((n) => relation(`rId${n}`, 'worksheet', `worksheets/sheet${n}.xml`)) +
        relation('rId0', 'styles', 'styles.xml'),
    ),
    'xl/styles.xml': stylesXml(),
  };
}

/** Workbook libraries take amounts as floats, so the few parts that a workbook needs are written here. */
export async function* writeXlsx(sheets: readonly Sheet[]): AsyncGenerator<Buffer> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  for (const [name, xml] of Object.entries(fixedParts(sheets)))
    zip.addBuffer(Buffer.from(XML + xml), name, ZIP_OPTIONS);
  sheets.forEach((sheet, i) => {
    const xml = Readable.from(sheetXml(sheet), { objectMode: false }).on('error', (error) => output.destroy(error));
    zip.addReadStream(xml, `xl/worksheets/sheet${i + 1}.xml`, ZIP_OPTIONS);
  });
  zip.end();
  yield* output as AsyncIterable<Buffer>;
}
