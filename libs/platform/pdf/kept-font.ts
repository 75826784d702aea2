import { type Font, type Glyph, type GlyphPosition, openSync } from 'fontkit';

/** What a PDF needs of a word that has been shaped. */
interface Shaped {
  glyphs: Glyph[];
  positions: GlyphPosition[];
}

const MAX_WORDS = 20_000;
/** Amounts, days and ids. Roboto joins none of these letters, and kerns each by its next one alone. */
const FIGURE = /^[-\d,.%A-Z ]{3,}$/;

/**
 * One of Roboto's faces, for all the PDFs of a process. Opening a font and shaping its words would otherwise take half of
 * each PDF's time.
 */
export function keptFont(path: string): Font {
  const font = openSync(path) as Font;
  const words = new Map<string, Shaped>();

  function shape(word: string): Shaped {
    let shaped = words.get(word);
    if (!shaped) {
      if (words.size >= MAX_WORDS) words.clear();
      const { glyphs, positions } = font.layout(word);
      words.set(word, (shaped = { glyphs, positions }));
    }
    return shaped;
  }

  /** A figure seldom comes twice, but its pairs of letters do. */
  function shapeByPairs(figure: string): Shaped {
    const pairs = Array.from(figure, (_, i) => shape(figure.slice(i, i + 2)));
    return { glyphs: pairs.map(({ glyphs }) => glyphs[0]!), positions: pairs.map(({ positions }) => positions[0]!) };
  }

  function layout(word: string): Shaped & { advanceWidth: number } {
    const shaped = FIGURE.test(word) ? shapeByPairs(word) : shape(word);
    // PDFKit scales the positions in place, and reads the width afterwards.
    const positions = shaped.positions.map(({ xAdvance, yAdvance, xOffset, yOffset }) => ({
      xAdvance,
      yAdvance,
      xOffset,
      yOffset,
    }));
    return new Run(shaped.glyphs, positions);
  }

  return Object.create(font, { layout: { value: layout } }) as Font;
}

class Run implements Shaped {
  constructor(
    readonly glyphs: Glyph[],
    readonly positions: GlyphPosition[],
  ) {}

  get advanceWidth(): number {
    return this.positions.reduce((width, { xAdvance }) => width + xAdvance, 0);
  }
}
