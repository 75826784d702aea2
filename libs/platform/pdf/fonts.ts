import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { type Font, openSync } from 'fontkit';
import type { TFontDictionary } from 'pdfmake/interfaces.js';
import { keptFont } from './kept-font.js';

/** A font, without its outlines, as a machine may have a gigabyte of those. */
export interface Face {
  path: string;
  /** Its name in a collection. */
  member?: string;
  letters: Set<number>;
}

const { Roboto: FILES } = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js') as {
  Roboto: Record<string, string>;
};

/** pdfmake hands on a font that is already open if it stands in a list, though its types leave that out. */
export const ROBOTO: TFontDictionary = {
  Roboto: Object.fromEntries(Object.entries(FILES).map(([style, path]) => [style, [keptFont(path)]])),
};

const MAX_FONT_BYTES = 200 * 2 ** 20;
const OUTLINES = ['glyf', 'CFF '];

const faces = new Map<string, Face | undefined>();
let installed: string[] | undefined;

function foldersOfFonts(): string[] {
  const { WINDIR, LOCALAPPDATA } = process.env;
  const own = ['.local/share/fonts', '.fonts', 'Library/Fonts'].map((folder) => join(homedir(), folder));
  const folders = [...own, '/usr/local/share/fonts', '/usr/share/fonts', '/Library/Fonts', '/System/Library/Fonts'];
  if (WINDIR) folders.push(join(WINDIR, 'Fonts'));
  if (LOCALAPPDATA) folders.push(join(LOCALAPPDATA, 'Microsoft/Windows/Fonts'));
  return folders;
}

function fontsIn(folder: string): string[] {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    return names.filter((name) => /\.(?:ttf|otf|ttc)$/i.test(name)).map((name) => join(folder, name));
  } catch {
    return [];
  }
}

/** Plain sans-serif faces go best with Roboto. */
function oddness(path: string): number {
  const name = basename(path);
  const styled = /bold|italic|oblique|light|thin|black|medium|condensed|mono|math/i.test(name);
  return (styled ? 2 : 0) + (/sans|gothic|arial/i.test(name) ? 0 : 1);
}

function installedFonts(): string[] {
  installed ??= foldersOfFonts()
    .flatMap((folder) => fontsIn(folder).sort())
    .sort((a, b) => oddness(a) - oddness(b));
  return installed;
}

function readFace(path: string): Face | undefined {
  try {
    const file = statSync(path);
    if (!file.isFile() || file.size > MAX_FONT_BYTES) return undefined;
    const opened = openSync(path);
    const font: Font = 'fonts' in opened ? opened.fonts[0]! : opened;
    const { tables } = (font as unknown as { directory: { tables: object } }).directory;
    // A PDF cannot embed the pictures of an emoji font, and a font of last resort has a box for every letter.
    if (!OUTLINES.some((name) => name in tables) || 'sbix' in tables || 'COLR' in tables || /LastResort/i.test(path))
      return undefined;
    const letters = new Set(font.characterSet.filter((letter) => font.hasGlyphForCodePoint(letter)));
    return { path, member: font === opened ? undefined : font.postscriptName!, letters };
  } catch {
    return undefined;
  }
}

/** Nothing if the file is not a font that can be embedded. */
export function faceAt(path: string): Face | undefined {
  if (!faces.has(path)) faces.set(path, readFace(path));
  return faces.get(path);
}

export function usualFace(): Face {
  return faceAt(FILES.normal!)!;
}

/** The first font that has all the letters: of those that are named, and then of those that are installed. */
export function faceFor(letters: readonly number[], named: readonly string[]): Face | undefined {
  for (const path of [...named, ...installedFonts()]) {
    const face = faceAt(path);
    if (face && letters.every((letter) => face.letters.has(letter))) return face;
  }
  return undefined;
}
