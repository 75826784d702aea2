/** In characters. Three parts then stay under a file system's 255 bytes, in any script. */
const MAX_PART = 36;
const MAX_BYTES = 90;

/** A user's text as part of a file's name. Only letters and digits are left, so it can name no other place. */
function partOf(text: string): string {
  const letters = [...text.replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')].slice(0, MAX_PART);
  while (Buffer.byteLength(letters.join('')) > MAX_BYTES) letters.pop();
  return letters.join('').replace(/^-|-$/g, '');
}

/** A name for people, such as Alder-Freight_WC-1_invoice-17. The last part is our own, and makes it unique. */
export function longName(texts: readonly string[], own: string): string {
  return [...texts.map(partOf).filter(Boolean), own].join('_');
}
