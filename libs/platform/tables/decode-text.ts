import { createReadStream } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import { quote } from '#core';
import type { InspectedFile } from './inspect-file.js';
import { refuseFile } from './limits.js';

const MARKS = { efbbbf: 'utf-8', fffe0000: 'utf-32le', '0000feff': 'utf-32be', fffe: 'utf-16le', feff: 'utf-16be' };

function markedEncoding(head: Buffer): string | undefined {
  const hex = head.toString('hex', 0, 4);
  const marked = Object.entries(MARKS).find(([mark]) => hex.startsWith(mark));
  if (marked) return marked[1];
  // Without a mark, UTF-16 shows itself by the zero half of each Latin letter.
  const zeros = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zeros(1) > head.length / 4 && zeros(0) < head.length / 20) return 'utf-16le';
  if (zeros(0) > head.length / 4 && zeros(1) < head.length / 20) return 'utf-16be';
  return undefined;
}

export function encodingOf(file: InspectedFile, stated?: string): string {
  const marked = markedEncoding(file.head);
  const encoding = marked ?? stated?.toLowerCase().replace(/^utf8$/, 'utf-8') ?? (file.utf8 ? 'utf-8' : undefined);
  if (!marked && file.head.includes(0)) throw refuseFile('It is not a text file. Save it as CSV or xlsx.');
  if (!file.utf8 && (encoding === 'utf-8' || (!encoding && file.someUtf8))) {
    throw refuseFile('It is partly UTF-8 and partly not. Save it again in one encoding, or name that with --encoding.');
  }
  return encoding ?? 'windows-1252';
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

async function decoderFor(encoding: string): Promise<Decoder> {
  if (encoding === 'utf-8') return new StringDecoder('utf8');
  // Some releases of Node decode Windows-1252 as Latin-1, which loses the euro sign.
  const { default: iconv } = await import('iconv-lite');
  const unknown = `The encoding ${quote(encoding)} is not known. Give one such as utf-8 or windows-1250.`;
  if (!iconv.encodingExists(encoding)) throw refuseFile(unknown);
  return iconv.getDecoder(encoding);
}

/** The file's text in pieces, without a byte-order mark, in composed form, and with every line ending as \n. */
export async function* decodeText(file: InspectedFile, encoding: string): AsyncGenerator<string> {
  const decoder = await decoderFor(encoding);
  const tidy = (text: string): string => {
    const lines = text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text;
    const isAscii = Buffer.byteLength(lines) === lines.length;
    return isAscii ? lines : lines.replaceAll('\uFEFF', '').normalize();
  };
  let held = '';
  // Larger pieces would each get memory of their own from the system, which is slower.
  const chunks = file.content ? [file.content] : createReadStream(file.path, { highWaterMark: 1 << 16 });
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    const text = held + decoder.write(chunk);
    // The end waits for the next piece: it may be half of a line ending, or a letter before its accent.
    const cut = text.length - (/(?:\r{1,2}\n?|[^]\p{M}{0,4})$/u.exec(text.slice(-12))?.[0].length ?? 0);
    held = text.slice(cut);
    yield tidy(text.slice(0, cut));
  }
  // Old systems end a file with Ctrl-Z.
  yield tidy(held + (decoder.end() ?? '')).replace('\u001a', '');
}
