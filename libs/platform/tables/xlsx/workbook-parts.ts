import type { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { messageOf, plural, Refusal } from '#core';
import { LIMITS, mebibytes, refuseFile } from '../limits.js';

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
}

export function damaged(error: unknown): Refusal {
  return error instanceof Refusal
    ? error
    : refuseFile(`The workbook is damaged (${messageOf(error)}). Open it and save it again as xlsx.`);
}

/** The files inside a workbook. It is opened anew for each reading, so nothing needs closing. */
export class WorkbookParts {
  private constructor(
    private readonly path: string,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string): Promise<WorkbookParts> {
    const zip = await openZip(path);
    try {
      if (zip.entryCount > LIMITS.workbookParts)
        throw refuseFile(`It has more than ${plural(LIMITS.workbookParts, 'part')}. Save the one sheet as CSV.`);
      const entries = new Map<string, yauzl.Entry>();
      await new Promise((resolve, reject) => {
        zip.on('end', resolve).on('error', (error) => reject(damaged(error)));
        zip.on('entry', (entry: yauzl.Entry) => {
          entries.set(entry.fileName.toLowerCase(), entry);
          zip.readEntry();
        });
        zip.readEntry();
      });
      // The sizes are what the file claims, and yauzl stops any part that turns out larger.
      const unpacked = [...entries.values()].reduce((bytes, entry) => bytes + entry.uncompressedSize, 0);
      if (unpacked > LIMITS.unpackedBytes)
        throw refuseFile(`Unpacked, it is larger than ${mebibytes(LIMITS.unpackedBytes)}. Save it as CSV.`);
      return new WorkbookParts(path, entries);
    } finally {
      zip.close();
    }
  }

  sizeOf(name: string): number | undefined {
    return this.entries.get(name.toLowerCase())?.uncompressedSize;
  }

  async *text(name: string): AsyncGenerator<string> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`it lacks ${name}`);
    const zip = await openZip(this.path);
    try {
      const stream = await promisify<yauzl.Entry, Readable>(zip.openReadStream.bind(zip))(entry);
      let checksum = 0;
      const decoder = new TextDecoder();
      for await (const chunk of stream as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        yield decoder.decode(chunk, { stream: true });
      }
      // yauzl does not check this, and a flipped bit could be a changed digit.
      if (checksum !== entry.crc32) throw damaged(`${name} fails its checksum`);
    } catch (error) {
      throw damaged(error);
    } finally {
      zip.close();
    }
  }

  /** Parses a part, pausing after each piece of it. Names come without their prefix. */
  async *parse(name: string, handlers: XmlHandlers): AsyncGenerator<void> {
    const parser = new SaxesParser();
    const local = (tag: string): string => tag.slice(tag.indexOf(':') + 1);
    let depth = 0;
    let sinceTag = 0;
    parser.on('opentag', (tag) => {
      if (++depth > LIMITS.nesting * 2) throw damaged('it is nested too deeply');
      sinceTag = 0;
      handlers.open?.(local(tag.name), tag.attributes);
    });
    parser.on('closetag', (tag) => {
      depth -= 1;
      handlers.close?.(local(tag.name));
    });
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text: string) => handlers.text?.(text));
    try {
      for await (const piece of this.text(name)) {
        sinceTag += piece.length;
        if (sinceTag > LIMITS.rowLength) throw damaged('a cell is far too long');
        parser.write(piece);
        yield;
      }
      parser.close();
    } catch (error) {
      throw damaged(error);
    }
  }

  async parseAll(name: string, handlers: XmlHandlers): Promise<void> {
    if ((this.sizeOf(name) ?? 0) > LIMITS.sharedTextBytes) {
      throw refuseFile(`Its text is larger than ${mebibytes(LIMITS.sharedTextBytes)}. Save it as CSV.`);
    }
    const pieces = this.parse(name, handlers);
    while (!(await pieces.next()).done);
  }
}

function openZip(path: string): Promise<yauzl.ZipFile> {
  return new Promise((resolve, reject) => {
    yauzl.open(path, { lazyEntries: true, autoClose: false }, (error, zip) =>
      error ? reject(damaged(error)) : resolve(zip),
    );
  });
}
