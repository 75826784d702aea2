import type { TFontDictionary } from 'pdfmake/interfaces.js';
import { type Face, faceFor, ROBOTO, usualFace } from './fonts.js';

interface Run {
  text: string;
  font?: string;
}

/** The parts of a node that hold text, or other nodes. */
const HOLDERS = ['stack', 'columns', 'table', 'body'];
const UNPRINTABLE = '\uFFFD';
const LEFTWARD = String.raw`[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}]`;
const LEFTWARD_WORDS = new RegExp(String.raw`${LEFTWARD}(?:[\p{M}\d .'"-]*${LEFTWARD})*`, 'gu');

const codeOf = (letter: string): number => letter.codePointAt(0)!;

/** The font turns each word's letters round, but the words are set from the left. */
function inOrderOfPrint(text: string): string {
  return text.replace(LEFTWARD_WORDS, (words) => words.split(' ').reverse().join(' '));
}

/** Gives each letter a font that has it, as pdfmake prints nothing where its one font has none. */
export class Lettering {
  readonly fonts: TFontDictionary = { ...ROBOTO };
  /** The letters that no font has. */
  readonly unprinted = new Set<string>();
  readonly files: string[] = [];
  private readonly usual = usualFace().letters;

  constructor(private readonly named: readonly string[]) {}

  /** The same content, with fonts. */
  of<Node>(node: Node): Node {
    if (Array.isArray(node)) return node.map((each: unknown) => this.of(each)) as Node;
    if (typeof node === 'string') return (this.isPlain(node) ? node : { text: this.runsOf(node) }) as Node;
    const copy = { ...node } as Record<string, unknown>;
    for (const holder of HOLDERS) if (copy[holder]) copy[holder] = this.of(copy[holder]);
    if (typeof copy.text === 'string' && !this.isPlain(copy.text)) copy.text = this.runsOf(copy.text);
    return copy as Node;
  }

  private isUsual(letter: string): boolean {
    return letter === '\n' || this.usual.has(codeOf(letter));
  }

  private isPlain(text: string): boolean {
    return /^[ -~]*$/.test(text) || [...text].every((letter) => this.isUsual(letter));
  }

  private runsOf(text: string): Run[] {
    // Marks of direction and selectors of a variant have no shape of their own. Joiners change their neighbours'.
    const letters = [...inOrderOfPrint(text.replace(/(?!\p{Join_Control})\p{Default_Ignorable_Code_Point}/gu, ''))];
    const strange = letters.filter((letter) => !this.isUsual(letter));
    const forAll = faceFor(strange.map(codeOf), this.named);
    const runs: Run[] = [];
    for (const letter of letters) {
      const run = this.isUsual(letter) ? { text: letter } : this.runOf(letter, forAll);
      const last = runs.at(-1);
      if (last && last.font === run.font) last.text += run.text;
      else runs.push(run);
    }
    return runs;
  }

  private runOf(letter: string, face = faceFor([codeOf(letter)], this.named)): Run {
    if (face) return { text: letter, font: this.nameOf(face) };
    this.unprinted.add(letter);
    return { text: UNPRINTABLE };
  }

  private nameOf({ path, member }: Face): string {
    if (!this.files.includes(path)) {
      // pdfmake takes a pair for one font of a collection, though its types leave that out.
      const source = member === undefined ? path : ([path, member] as unknown as string);
      this.fonts[path] = { normal: source, bold: source };
      this.files.push(path);
    }
    return path;
  }
}
