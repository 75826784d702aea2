import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rename, rm, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '#core';
import type { Content } from '#platform/operations';
import { note } from './show/print.js';

async function* textOnly(content: Content): AsyncGenerator<string | Buffer> {
  for await (const piece of content) {
    if (typeof piece !== 'string' && process.stdout.isTTY)
      throw new Refusal('invalid-input', 'A workbook needs a file. Give --output.');
    yield piece;
  }
}

/** Writes to standard output, or to a file that appears only once it is whole. */
export async function deliver(content: Content, file: string | undefined, mode?: number): Promise<void> {
  if (file === undefined) {
    return pipeline(textOnly(content), process.stdout, { end: false }).catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'EPIPE') throw error;
    });
  }
  const existing = await stat(file).catch(() => undefined);
  // Renaming would replace a device or a pipe with a plain file.
  const draft = existing && !existing.isFile() ? file : `${file}.${randomUUID()}.part`;
  try {
    await pipeline(content, createWriteStream(draft, { mode, flush: draft !== file }));
    if (draft !== file) await rename(draft, file);
  } catch (error) {
    if (draft !== file) await rm(draft, { force: true }).catch(() => undefined);
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall === 'open')
      throw new Refusal('invalid-input', `${file} cannot be written (${code}). Give a file in a folder that exists.`);
    throw error;
  }
  note(`Wrote ${file}`);
}
