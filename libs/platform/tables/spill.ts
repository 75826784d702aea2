import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps texts for later in a temporary file. */
export class Spill {
  private file?: number;
  private size = 0;

  /** Returns where the text lies. */
  put(text: string): [start: number, length: number] {
    const bytes = Buffer.from(text);
    this.file ??= openNameless();
    writeFileSync(this.file, bytes);
    this.size += bytes.length;
    return [this.size - bytes.length, bytes.length];
  }

  get(start: number, length: number): string {
    const bytes = Buffer.allocUnsafe(length);
    if (readSync(this.file!, bytes, 0, length, start) !== length) throw new Error('A temporary file was cut short.');
    return bytes.toString();
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }
}

/** The file is removed as soon as it is open, so a killed process leaves no claims on the disk. */
function openNameless(): number {
  const path = join(tmpdir(), `retro-${randomUUID()}`);
  const file = openSync(path, 'wx+', 0o600);
  rmSync(path);
  return file;
}
