import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps texts for later: in memory up to a size, and beyond that in a temporary file. */
export class Spill {
  private file?: number;
  private size = 0;

  constructor(private room: number) {}

  /** Returns the way to get the text back. */
  put(text: string): () => string {
    if (text.length <= this.room) {
      this.room -= text.length;
      return () => text;
    }
    const file = (this.file ??= openNameless());
    const bytes = Buffer.from(text);
    const [start, length] = [this.size, bytes.length];
    writeFileSync(file, bytes);
    this.size += length;
    return reader(file, start, length);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

// Made apart from `put`, so that it does not keep the text alive.
function reader(file: number, start: number, length: number): () => string {
  return () => {
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(file, bytes, 0, length, start) !== length) throw new Error('A temporary file was cut short.');
    return bytes.toString();
  };
}

/** The name goes at once, so a killed process leaves no claims on the disk. */
function openNameless(): number {
  const path = join(tmpdir(), `retro-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
