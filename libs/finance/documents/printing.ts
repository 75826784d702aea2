import { readSettings } from '#book/settings';
import { quote } from '#core';
import { NOW, type View } from '#platform/event-store';
import type { Threads } from '#platform/jobs';
import { type Paper, type Printed, writePdf } from '#platform/pdf';

/** A paper, ready to be set. The fonts are today's, so that a missing one can still be supplied. */
async function withFonts({ sql }: View, paper: Omit<Paper, 'fonts'>): Promise<Paper> {
  const { fonts = '' } = await readSettings({ sql, position: NOW });
  return {
    ...paper,
    fonts: fonts
      .split(';')
      .map((path) => path.trim())
      .filter(Boolean),
  };
}

/** With `threads`, it is set on one of them. */
export async function printPaper(view: View, paper: Omit<Paper, 'fonts'>, threads?: Threads): Promise<Printed> {
  const whole = await withFonts(view, paper);
  return threads ? threads.call('#platform/pdf', 'writePdf', [whole]) : writePdf(whole);
}

export function warningOfLetters(what: string, unprinted: readonly string[]): string[] {
  if (unprinted.length === 0) return [];
  return [
    `${what}: no font has the letters ${quote(unprinted.join(''))}. Install one that does, or name its file: retro settings set fonts=FILE`,
  ];
}
