// Character codes.
const DASH = 45;
const ZERO = 48;
const NINE = 57;
const UNDERSCORE = 95;
const LETTER_A = 97;
const LETTER_Z = 122;
const LOWER_CASE = 32;

const MAX_LENGTH = 60;
/** A spreadsheet keeps 15 digits of a number. */
const MAX_DIGITS = 15;
/** "3-Mar" and "Mar-24" are what a spreadsheet makes of some identifiers. */
const SHORTEST_WITH_DASH = 7;

/** Whether an identifier has a digit, only letters and dashes besides, and so cannot look damaged or mean "none". */
export function isPlainId(codes: Uint16Array, start: number, end: number): boolean {
  let digits = 0;
  let hasDash = false;
  for (let at = start; at < end; at++) {
    const code = codes[at]!;
    if (code >= ZERO && code <= NINE) digits += 1;
    else if (code === DASH) hasDash = true;
    else if (code !== UNDERSCORE && ((code | LOWER_CASE) < LETTER_A || (code | LOWER_CASE) > LETTER_Z)) return false;
  }
  const length = end - start;
  if (digits === length) return digits > 0 && digits <= MAX_DIGITS;
  return digits > 0 && length <= MAX_LENGTH && (!hasDash || length >= SHORTEST_WITH_DASH || digits > 2);
}
