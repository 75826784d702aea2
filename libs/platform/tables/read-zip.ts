import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { messageOf, Refusal } from '#core';
import { LIMITS, mebibytes, refuseFile } from './limits.js';

/** The files of a zip, one at a time. Nothing is written to the disk. */
export async function* readZip(path: string): AsyncGenerator<{ path: string; content: Buffer }> {
  try {
    const zip = await yauzl.openPromise(path);
    for await (const entry of zip.eachEntry()) {
      if (entry.fileName.endsWith('/')) continue;
      if (entry.uncompressedSize > LIMITS.unpackedBytes)
        throw refuseFile(
          `${entry.fileName} in ${path} is larger than ${mebibytes(LIMITS.unpackedBytes)}. Unpack it yourself.`,
        );
      yield { path: entry.fileName, content: await buffer(await zip.openReadStreamPromise(entry)) };
    }
  } catch (error) {
    if (error instanceof Refusal) throw error;
    throw refuseFile(`${path} cannot be read as a zip (${messageOf(error)}). Check its name, or fetch it again.`);
  }
}
