import { isAscii, isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { messageOf } from '#core';
import type { Source } from './grid.js';
import { LIMITS, mebibytes, refuseFile } from './limits.js';

const SMALL_BYTES = 1 << 16;

export interface InspectedFile extends Source {
  sha256: string;
  bytes: number;
  head: Buffer;
  /** All of a small file, which is read several times over. */
  content?: Buffer;
  /** Whether the whole file is valid UTF-8. */
  utf8: boolean;
  /** Whether some part of it holds UTF-8 beyond ASCII. */
  someUtf8: boolean;
}

/** The length of the part that does not end in the middle of a UTF-8 character. */
function wholeCharacters(bytes: Buffer): number {
  let end = bytes.length;
  while (end > 0 && end > bytes.length - 4 && bytes[end - 1]! >= 0x80) {
    if (bytes[--end]! >= 0xc0) return end;
  }
  return bytes.length;
}

function holdsUtf8(bytes: Buffer): boolean {
  return !isAscii(bytes) && /[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\xbf]{2}/.test(bytes.toString('latin1'));
}

/** Hashes a file for the audit trail, and learns on the way what its encoding can be. */
export async function inspectFile(source: Source): Promise<InspectedFile> {
  const hash = createHash('sha256');
  let first: Buffer | undefined;
  let rest: Buffer = Buffer.alloc(0);
  let bytes = 0;
  let utf8 = true;
  let someUtf8 = false;
  try {
    const found = await stat(source.path);
    if (!found.isFile()) throw refuseFile('It is not a plain file. Give the path of a file, not a folder or a pipe.');
    if (found.size > LIMITS.fileBytes) {
      throw refuseFile(`It is larger than ${mebibytes(LIMITS.fileBytes)}. Split it, and import the parts together.`);
    }
    for await (const chunk of createReadStream(source.path, {
      highWaterMark: Math.min(found.size + 1, 1 << 20),
    }) as AsyncIterable<Buffer>) {
      hash.update(chunk);
      bytes += chunk.length;
      first ??= chunk;
      const joined = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
      const end = wholeCharacters(joined);
      utf8 &&= isUtf8(joined.subarray(0, end));
      someUtf8 ||= holdsUtf8(joined);
      rest = joined.subarray(end);
    }
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall) throw error;
    throw refuseFile(
      code === 'ENOENT' ? 'There is no such file. Check the path.' : `It cannot be read: ${messageOf(error)}`,
    );
  }
  if (!first) throw refuseFile('The file is empty. Export it again.');
  const content = bytes === first.length && bytes <= SMALL_BYTES ? first : undefined;
  return {
    ...source,
    sha256: hash.digest('hex'),
    bytes,
    head: first.subarray(0, 4096),
    content,
    utf8: utf8 && isUtf8(rest),
    someUtf8,
  };
}
