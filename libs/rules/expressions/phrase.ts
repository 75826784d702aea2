/** A piece of words or of a formula, and how tightly it holds together inside a larger one. */
export interface Phrase {
  text: string;
  binding: number;
}

export const LOOSE = 0;
export const COMPARISON = 1;
export const SUM = 2;
export const PRODUCT = 3;
export const ATOM = 4;

/** A part of a sum that the words leave out. */
export const OMITTED: Phrase = { text: '', binding: ATOM };

export function atom(text: string): Phrase {
  return { text, binding: ATOM };
}

/** Its text, in brackets unless it binds at least so tightly. */
export function enclosed({ text, binding }: Phrase, least: number): string {
  return binding < least ? `(${text})` : text;
}

export function infix(sign: string, binding: number): (operands: readonly Phrase[]) => Phrase {
  return ([left, right]) => {
    if (right === OMITTED) return left!;
    return { text: enclosed(left!, binding) + sign + enclosed(right!, binding + 1), binding };
  };
}

export function applied(name: string, separator: string): (operands: readonly Phrase[]) => Phrase {
  return (operands) => atom(`${name}(${operands.map(({ text }) => text).join(separator)})`);
}
