import { TELLING_LENGTH } from '../grid.js';
import { doubled } from '../packed-rows.js';
import { after, afterTextTag, bytesOf, endOfPlainText } from './plain-xml.js';
import { damaged, type WorkbookParts } from './workbook-parts.js';

const OPENING = bytesOf('<si>');
const CLOSING = bytesOf('</t></si>');

export function unescape(text: string): string {
  return text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))).normalize();
}

/** The texts that a workbook's cells point to, as UTF-8 in one piece. There may be one for each of a million claims. */
export class SharedTexts {
  bytes = Buffer.allocUnsafe(0);
  /** Where each starts, and where the last ends. */
  starts = new Int32Array(1024);
  count = 0;
  /** A long text is made once, however many cells point to it. */
  private readonly long = new Map<number, string>();

  static async read(parts: WorkbookParts, path: string | undefined): Promise<SharedTexts> {
    const texts = new SharedTexts();
    if (path === undefined || parts.sizeOf(path) === undefined) return texts;
    let text = '';
    let collecting = false;
    let phonetic = false;
    await parts.parseAll(path, {
      plain: {
        name: 'si',
        read(xml, at) {
          const start = afterTextTag(xml, after(xml, at, OPENING));
          const end = endOfPlainText(xml, start);
          const next = after(xml, end, CLOSING);
          if (next >= 0) texts.add(xml, start, end);
          return next;
        },
      },
      open(name) {
        phonetic ||= name === 'rPh';
        collecting = name === 't' && !phonetic;
      },
      text(more) {
        if (collecting) text += more;
      },
      close(name) {
        collecting = false;
        phonetic &&= name !== 'rPh';
        if (name !== 'si') return;
        const bytes = Buffer.from(unescape(text));
        texts.add(bytes, 0, bytes.length);
        text = '';
      },
    });
    return texts;
  }

  at(index: number): string {
    if (!(index >= 0 && index < this.count)) throw damaged('a cell points to text that is not there');
    const text = this.long.get(index) ?? this.bytes.toString('utf8', this.starts[index], this.starts[index + 1]);
    if (text.length > TELLING_LENGTH) this.long.set(index, text);
    return text;
  }

  private add(source: Buffer, start: number, end: number): void {
    let length = this.starts[this.count]!;
    if (length + end - start > this.bytes.length) this.bytes = Buffer.concat([this.bytes], 2 * (length + end - start));
    const { bytes } = this;
    for (let at = start; at < end; at++) bytes[length++] = source[at]!;
    if (++this.count === this.starts.length) this.starts = doubled(this.starts);
    this.starts[this.count] = length;
  }
}
