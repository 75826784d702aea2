import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { crc32, createInflateRaw } from 'node:zlib';
import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { messageOf, plural, Refusal } from '#core';
import { LIMITS, mebibytes, refuseFile } from '../limits.js';

const PIECE_BYTES = 1 << 19;

export interface XmlHandlers {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  text?(text: string): void;
  close?(name: string): void;
  /** A part may hold a million of one element, nearly all in one plain form, which a parser of all XML is slow for. */
  plain?: {
    name: string;
    /** Reads the element that starts at `at`, and returns its end. It returns -1 if it is not plain, or not whole. */
    read(xml: Buffer, at: number): number;
  };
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
    private readonly content: Buffer | undefined,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  static async open(path: string, content?: Buffer): Promise<WorkbookParts> {
    const zip = await openZip(path, content);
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
      // The sizes are what the file claims, and a part that turns out larger is stopped.
      const unpacked = [...entries.values()].reduce((bytes, entry) => bytes + entry.uncompressedSize, 0);
      if (unpacked > LIMITS.unpackedBytes)
        throw refuseFile(`Unpacked, it is larger than ${mebibytes(LIMITS.unpackedBytes)}. Save it as CSV.`);
      return new WorkbookParts(path, content, entries);
    } finally {
      zip.close();
    }
  }

  sizeOf(name: string): number | undefined {
    return this.entries.get(name.toLowerCase())?.uncompressedSize;
  }

  async *bytes(name: string): AsyncGenerator<Buffer> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) throw damaged(`it lacks ${name}`);
    let checksum = 0;
    let size = 0;
    try {
      for await (const chunk of (await this.unpacked(entry)) as AsyncIterable<Buffer>) {
        checksum = crc32(chunk, checksum);
        size += chunk.length;
        if (size > entry.uncompressedSize) throw damaged(`${name} is larger than it says`);
        yield chunk;
      }
    } catch (error) {
      throw damaged(error);
    }
    // A flipped bit could be a changed digit.
    if (checksum !== entry.crc32) throw damaged(`${name} fails its checksum`);
  }

  /** yauzl's own stream unpacks in small pieces, which takes three times as long. */
  private async unpacked(entry: yauzl.Entry): Promise<Readable> {
    if (entry.isEncrypted() || ![0, 8].includes(entry.compressionMethod))
      throw damaged('it is packed in an unknown way');
    const zip = await openZip(this.path, this.content);
    const start = await new Promise<number>((resolve, reject) => {
      zip.readLocalFileHeader(entry, { minimal: true }, (error, header) =>
        error ? reject(error) : resolve(header.fileDataStart),
      );
    }).finally(() => zip.close());
    if (entry.compressedSize === 0) throw damaged('a part of it is empty');
    const end = start + entry.compressedSize;
    const stored = this.content
      ? Readable.from([this.content.subarray(start, end)])
      : createReadStream(this.path, { start, end: end - 1, highWaterMark: PIECE_BYTES });
    if (entry.compressionMethod === 0) return stored;
    const chunkSize = Math.min(entry.uncompressedSize + 64, PIECE_BYTES);
    // An error reaches the reader through the last stream.
    return pipeline(stored, createInflateRaw({ chunkSize }), () => undefined);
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
    const { plain } = handlers;
    /** Whether the parser has just closed one of the elements that may be plain, and holds nothing more. */
    let isBetween = false;
    parser.on('closetag', (tag) => {
      depth -= 1;
      isBetween = tag.name === plain?.name && !tag.isSelfClosing;
      handlers.close?.(local(tag.name));
    });
    for (const event of ['text', 'cdata'] as const) parser.on(event, (text: string) => handlers.text?.(text));
    const write = (text: string): void => {
      sinceTag += text.length;
      if (sinceTag > LIMITS.rowLength) throw damaged('a cell is far too long');
      isBetween = false;
      parser.write(text);
    };
    const decoder = new StringDecoder();
    /** Returns what is left for the next piece to complete. */
    const take = (xml: Buffer): Buffer => {
      const closing = `</${plain?.name}>`;
      for (let at = 0; ;) {
        const end = plain && isBetween ? plain.read(xml, at) : -1;
        if (end >= 0) {
          at = end;
          continue;
        }
        const found = plain ? xml.indexOf(closing, at) : -1;
        if (found < 0 && plain && xml.length - at < PIECE_BYTES) return xml.subarray(at);
        const next = found < 0 ? xml.length : found + closing.length;
        write(decoder.write(xml.subarray(at, next)));
        isBetween &&= found >= 0;
        if (found < 0) return xml.subarray(next);
        at = next;
      }
    };
    let rest: Buffer = Buffer.alloc(0);
    try {
      for await (const chunk of this.bytes(name)) {
        // Only the element that the cut went through is copied.
        const seam = rest.length > 0 ? chunk.indexOf(`</${plain?.name}>`) : -1;
        const cut = seam < 0 ? 0 : chunk.indexOf('>', seam) + 1;
        if (cut > 0) rest = take(Buffer.concat([rest, chunk.subarray(0, cut)]));
        rest = take(rest.length > 0 ? Buffer.concat([rest, chunk.subarray(cut)]) : chunk.subarray(cut));
        yield;
      }
      write(decoder.write(rest));
      parser.close();
      yield;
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

function openZip(path: string, content: Buffer | undefined): Promise<yauzl.ZipFile> {
  const options = { lazyEntries: true, autoClose: false };
  return new Promise((resolve, reject) => {
    const opened = (error: Error | null, zip: yauzl.ZipFile): void => (error ? reject(damaged(error)) : resolve(zip));
    if (content) yauzl.fromBuffer(content, options, opened);
    else yauzl.open(path, options, opened);
  });
}
