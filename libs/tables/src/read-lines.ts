import { createReadStream } from 'node:fs';
import { Refusal } from '#refusal';
import type { Source } from './grid.js';

/** The lines of a UTF-8 file that are not blank, exactly as they stand. */
export async function* linesOf(
  { name, path }: Source,
  maxLength: number,
): AsyncGenerator<{ row: number; line: string }> {
  const refuse = (message: string): Refusal =>
    new Refusal('unreadable-file', 'Nothing was recorded.', [{ file: name, message }]);
  let [rest, row] = ['', 0];
  try {
    for await (const piece of createReadStream(path, {
      encoding: 'utf8',
      highWaterMark: 1 << 20,
    }) as AsyncIterable<string>) {
      const lines = (row === 0 && rest === '' ? piece.replace(/^\uFEFF/, '') : piece).split('\n');
      lines[0] = rest + lines[0]!;
      rest = lines.pop()!;
      if (rest.length > maxLength) throw refuse('A line is far too long. Check that it is the right file.');
      for (const line of lines) if (++row && line.trim()) yield { row, line };
    }
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? refuse(`It cannot be read (${code}). Check the path.`) : error;
  }
  if (rest.trim()) yield { row: row + 1, line: rest };
}
