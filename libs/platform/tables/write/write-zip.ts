import type { Readable } from 'node:stream';

export interface ZipEntry {
  path: string;
  content: Uint8Array | string;
}

/** A fixed time, so that the same content gives the same bytes. */
export const ZIP_OPTIONS = { mtime: new Date(2000, 0, 1), forceDosTimestamp: true };

/** The entries are made as the archive is written. */
export async function* writeZip(entries: AsyncIterable<ZipEntry>): AsyncGenerator<Buffer> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  const fill = async (): Promise<void> => {
    for await (const { path, content } of entries) {
      if (output.destroyed) return;
      zip.addBuffer(Buffer.from(content), path, ZIP_OPTIONS);
    }
    zip.end();
  };
  fill().catch((error: Error) => output.destroy(error));
  yield* output as AsyncIterable<Buffer>;
}
