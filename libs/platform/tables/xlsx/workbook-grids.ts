import { posix } from 'node:path';
import { quote } from '#core';
import type { Grid } from '../grid.js';
import type { InspectedFile } from '../inspect-file.js';
import { refuseFile } from '../limits.js';
import { EXCEL_EPOCH } from '../read-day.js';
import { CellMaker, type NumberStyle } from './cells.js';
import { readSheet } from './read-sheet.js';
import { SharedTexts, unescape } from './shared-texts.js';
import { readOnThread } from './sheet-thread.js';
import { surveySheet } from './survey-sheet.js';
import { WorkbookParts } from './workbook-parts.js';

const WORKBOOK = 'xl/workbook.xml';
/** A smaller sheet is read before another thread has started. */
const THREAD_BYTES = 32 * 1024 * 1024;

/** One grid for each visible sheet, or for each that is chosen. */
export async function workbookGrids({ path, content }: InspectedFile, chosen: readonly string[]): Promise<Grid[]> {
  const parts = await WorkbookParts.open(path, content);
  if (parts.sizeOf(WORKBOOK) === undefined) {
    throw refuseFile(
      'It is an archive, or a workbook of another kind than xlsx. Unpack it, or use Save As and choose xlsx or CSV.',
    );
  }
  const links = new Map<string, { type: string; path: string }>();
  await parts.parseAll('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target = '' }) {
      if (Id) links.set(Id, { type: posix.basename(Type), path: posix.resolve('/xl', Target).slice(1) });
    },
  });
  const sheets: { name: string; hidden: boolean; path: string }[] = [];
  let epoch = EXCEL_EPOCH;
  let recalculation = false;
  await parts.parseAll(WORKBOOK, {
    open(tag, { name = '', state = 'visible', date1904, fullCalcOnLoad, ...rest }) {
      if (tag === 'workbookPr' && (date1904 === '1' || date1904 === 'true')) epoch = '1904-01-01';
      if (tag === 'calcPr') recalculation = fullCalcOnLoad === '1' || fullCalcOnLoad === 'true';
      if (tag !== 'sheet') return;
      const id = Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1];
      const link = links.get(id ?? '');
      if (link?.type === 'worksheet')
        sheets.push({ name: unescape(name), hidden: state !== 'visible', path: link.path });
    },
  });

  const named = chosen.map((wanted) => {
    const sheet =
      sheets.find(({ name }) => name.trim().toLowerCase() === wanted.toLowerCase()) ?? sheets[Number(wanted) - 1];
    if (sheet) return sheet;
    const names = sheets.map(({ name }) => quote(name)).join(', ');
    throw refuseFile(`It has no sheet ${quote(wanted)}. Give --sheet one of ${names}.`);
  });
  const wanted = named.length > 0 ? [...new Set(named)] : sheets.filter(({ hidden }) => !hidden);
  // Unpacking takes another thread, so the first sheet is surveyed while the texts are read.
  const surveys = new Map(wanted.slice(0, 1).map((sheet) => [sheet, surveySheet(parts, sheet.path, recalculation)]));
  for (const survey of surveys.values()) survey.catch(() => undefined);
  const pathOf = (type: string): string | undefined => [...links.values()].find((link) => link.type === type)?.path;
  const texts = await SharedTexts.read(parts, pathOf('sharedStrings'));
  const styles = await numberStyles(parts, pathOf('styles'));
  const maker = new CellMaker(texts, styles, epoch);
  return wanted.map((sheet) => ({
    dialect: { format: 'xlsx', sheet: sheet.name },
    epoch,
    async *read(whole = false) {
      if (!surveys.has(sheet)) surveys.set(sheet, surveySheet(parts, sheet.path, recalculation));
      const survey = await surveys.get(sheet)!;
      const isLong = whole && parts.sizeOf(sheet.path)! > THREAD_BYTES;
      if (isLong) yield* readOnThread({ file: path, sheet: sheet.path, texts, styles, epoch, survey });
      else yield* readSheet({ parts, maker }, sheet.path, survey);
    },
  }));
}

async function numberStyles(parts: WorkbookParts, path: string | undefined): Promise<NumberStyle[]> {
  const codes = new Map<number, string>();
  const styles: NumberStyle[] = [];
  let section = '';
  if (path === undefined) return styles;
  await parts.parseAll(path, {
    open(name, { numFmtId, formatCode = '' }) {
      const id = Number(numFmtId ?? 0);
      if (name === 'numFmt' && section === 'numFmts') codes.set(id, formatCode);
      else if (name === 'xf' && section === 'cellXfs') styles.push(styleOf(id, codes.get(id)));
      else if (['numFmts', 'cellStyleXfs', 'cellXfs', 'dxfs'].includes(name)) section = name;
    },
  });
  return styles;
}

/** The built-in formats are those of ECMA-376, part 1, 18.8.30. */
function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) {
    if (id === 9 || id === 10) return 'percent';
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
  }
  const bare = code.slice(0, 300).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/^0{2,30}$/.test(bare)) return bare.length;
  if (bare.includes('%')) return 'percent';
  // The zeros of fractions of a second are no digits of a number.
  const hasDigits = /[0#]/.test(bare.replace(/s\.0+/, ''));
  return /[dmy]/i.test(bare) && !hasDigits ? 'date' : undefined;
}
