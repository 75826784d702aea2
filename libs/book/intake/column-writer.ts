import type { Currency, Money } from '#core';

// Character codes.
const SPACE = 32;
const QUOTE = 34;
const COMMA = 44;
const POINT = 46;
const ZERO = 48;
const BACKSLASH = 92;
const TILDE = 126;

const LARGEST_QUICK = 2 ** 31 - 1;
const KEPT_BYTES = 1 << 20;
/** Shared by all writers, so one must be finished before the next begins. */
const kept = Buffer.allocUnsafe(KEPT_BYTES);

/** Writes the JSON of long lists byte by byte. It gives what `JSON.stringify` would, only sooner. */
export class ColumnWriter {
  private bytes = kept;
  private length = 0;

  raw(text: string): void {
    this.makeRoom(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** The items of a list of texts or of counts. */
  list(items: readonly (string | number | undefined)[]): void {
    for (let i = 0; i < items.length; i++) {
      const item = items[i];
      this.makeRoom(typeof item === 'string' ? item.length + 3 : 20);
      if (i > 0) this.bytes[this.length++] = COMMA;
      if (typeof item === 'string') this.text(item);
      else if (item === undefined) this.raw('null');
      else this.digits(item, 0);
    }
  }

  /** Amounts with commas between them. An absent one is empty. */
  amounts(amounts: readonly (Money | undefined)[], currency: Currency): void {
    for (let i = 0; i < amounts.length; i++) {
      const amount = amounts[i];
      this.makeRoom(20);
      if (i > 0) this.bytes[this.length++] = COMMA;
      if (amount === undefined) continue;
      const units = Number(amount);
      if (units >= 0 && units <= LARGEST_QUICK) this.digits(units, currency.digits);
      else this.raw(currency.format(amount));
    }
  }

  toString(): string {
    return this.bytes.toString('utf8', 0, this.length);
  }

  private text(text: string): void {
    const { bytes } = this;
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code < SPACE || code > TILDE || code === QUOTE || code === BACKSLASH) return this.raw(JSON.stringify(text));
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  /** A whole number of units, with a point before its last `decimals` digits. */
  private digits(whole: number, decimals: number): void {
    let count = 1;
    for (let limit = 10; limit <= whole; limit *= 10) count += 1;
    count = Math.max(count, decimals + 1);
    const { bytes } = this;
    let at = (this.length += decimals > 0 ? count + 1 : count);
    for (let place = 0, rest = whole | 0; place < count; place++) {
      if (place === decimals && place > 0) bytes[--at] = POINT;
      const tens = (rest / 10) | 0;
      bytes[--at] = ZERO + rest - 10 * tens;
      rest = tens;
    }
  }

  private makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(2 * (this.length + more));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}
