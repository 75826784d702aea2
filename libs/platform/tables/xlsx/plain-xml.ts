// Character codes.
const SPACE = 32;
const AMPERSAND = 38;
const LESS = 60;
const UNDERSCORE = 95;
const LETTER_X = 120;
const TILDE = 126;

export function bytesOf(text: string): Uint8Array {
  return Uint8Array.from(Buffer.from(text));
}

/** The place after `wanted`, if it stands at `at`, and otherwise -1. */
export function after(xml: Buffer, at: number, wanted: Uint8Array): number {
  if (at < 0 || at + wanted.length > xml.length) return -1;
  for (let i = 0; i < wanted.length; i++) if (xml[at + i] !== wanted[i]) return -1;
  return at + wanted.length;
}

const OPENINGS = ['<t>', '<t xml:space="preserve">'].map(bytesOf) as [Uint8Array, Uint8Array];

/** The place after the tag that opens a text, or -1. */
export function afterTextTag(xml: Buffer, at: number): number {
  const short = after(xml, at, OPENINGS[0]);
  return short >= 0 ? short : after(xml, at, OPENINGS[1]);
}

/** Where a text ends that is ASCII with nothing escaped in it, or -1. */
export function endOfPlainText(xml: Buffer, start: number): number {
  for (let at = start; at >= 0 && at < xml.length; at++) {
    const code = xml[at]!;
    if (code === LESS) return at;
    if (code < SPACE || code > TILDE || code === AMPERSAND || (code === UNDERSCORE && xml[at + 1] === LETTER_X)) break;
  }
  return -1;
}
