import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { Refusal } from '#core';
import type { Source } from './grid.js';

/** PowerShell saves redirected output as UTF-16. */
async function* piecesOf(path: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for await (const bytes of createReadStream(path, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder({ fffe: 'utf-16le', feff: 'utf-16be' }[bytes.toString('hex', 0, 2)] ?? 'utf-8');
    yield decoder.decode(bytes, { stream: true });
  }
}

/** The lines of a file that are not blank, exactly as they stand. */
export async function* linesOf(
  { name, path }: Source,
  maxLength: number,
): AsyncGenerator<{ row: number; line: string }> {
  const refuse = (message: string): Refusal =>
    new Refusal('unreadable-file', 'Nothing was recorded.', [{ file: name, message }]);
  let rest = '';
  let row = 0;
  try {
    for await (const piece of piecesOf(path)) {
      const lines = piece.split('\n');
      lines[0] = rest + lines[0]!;
      rest = lines.pop()!;
      if (rest.length > maxLength) throw refuse('A line is far too long. Check that it is the right file.');
      for (const line of lines) {
        row += 1;
        if (line.trim()) yield { row, line };
      }
    }
  } catch (error) {
    const { syscall, code } = error as NodeJS.ErrnoException;
    throw syscall ? refuse(`It cannot be read (${code}). Check the path.`) : error;
  }
  if (rest.trim()) yield { row: row + 1, line: rest };
}
