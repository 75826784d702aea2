import { createRequire } from 'node:module';
import { openSync } from 'fontkit';
import { seeded } from '#rules/statistics';
import { keptFont } from '../../libs/platform/pdf/kept-font.js';

const { Roboto } = createRequire(import.meta.url)('pdfmake/fonts/Roboto.js');
const LETTERS = '0123456789,.-% 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';

const described = ({ glyphs, positions, advanceWidth }) =>
  JSON.stringify([glyphs.map(({ id, codePoints }) => [id, codePoints]), positions, advanceWidth]);

it.each(Object.keys(Roboto))('shapes words and figures in %s as the font itself does, each time', (style) => {
  const [kept, plain, draw] = [keptFont(Roboto[style]), openSync(Roboto[style]), seeded(1)];
  const letter = () => LETTERS[Math.floor(draw() * LETTERS.length)];
  const figures = Array.from({ length: 1000 }, (_, i) => Array.from({ length: 1 + (i % 14) }, letter).join(''));

  for (const word of ['office ', 'Société', 'AVATAR', '-1,711.17', ...figures]) {
    for (const position of kept.layout(word).positions) position.xAdvance *= 2;
    expect(described(kept.layout(word))).toBe(described(plain.layout(word)));
  }
});
