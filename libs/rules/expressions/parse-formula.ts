import { quote, Ratio } from '#core';

export const FORMULA_LIMITS = { length: 2000, depth: 32, operations: 300, values: 30, digits: 30, text: 200 };

/** A formula as it was written. `at` counts characters from 0. */
export type Syntax = { at: number } & (
  | { is: 'number'; value: Ratio; written: string }
  | { is: 'text'; value: string }
  | { is: 'name'; name: string }
  | { is: 'operation'; sign: string; operands: Syntax[] }
  | { is: 'function'; name: string; operands: Syntax[] }
);

export class FormulaFault extends Error {
  constructor(
    readonly at: number,
    message: string,
  ) {
    super(message);
  }
}

interface Token {
  kind: 'number' | 'text' | 'name' | 'sign' | 'end';
  text: string;
  at: number;
}

const TOKEN =
  /(?<number>(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|(?<text>"(?:[^"]|"")*")|(?<name>[a-z]\w*)|(?<sign><=|>=|<>|[-+*/()<>=,%])/iy;
const SIGNS_BY_STRENGTH = [
  ['+', '-'],
  ['*', '/'],
];
const COMPARING = ['=', '<>', '<', '<=', '>', '>='];
const CURES: [characters: string, cure: string][] = [
  ['"', 'The text has no closing quote. Add one.'],
  ["'“”‘’", 'Put text in straight double quotes, as in "WC".'],
  [';', 'Separate the values of a function with commas.'],
  ['×·', 'Write * to multiply.'],
  ['÷:', 'Write / to divide.'],
  ['−–—', 'Write a plain - to subtract.'],
  ['$€£¥', 'Write amounts without a currency sign.'],
  ['^', 'There are no powers. Multiply instead.'],
  ['&|', 'Join tests with AND(a, b) or OR(a, b).'],
  ['!≠', 'Write <> for "is not".'],
];

function tokensOf(formula: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < formula.length;) {
    if (/\s/.test(formula[at]!)) {
      at += 1;
      continue;
    }
    TOKEN.lastIndex = at;
    const match = TOKEN.exec(formula);
    if (!match) {
      const character = String.fromCodePoint(formula.codePointAt(at)!);
      const cure = CURES.find(([characters]) => characters.includes(character))?.[1];
      throw new FormulaFault(at, cure ?? `${quote(character)} has no meaning in a formula. Remove it.`);
    }
    const kind = (['number', 'text', 'name'] as const).find((each) => match.groups![each] !== undefined) ?? 'sign';
    tokens.push({ kind, text: match[0], at });
    at += match[0].length;
  }
  return [...tokens, { kind: 'end', text: '', at: formula.length }];
}

class Parser {
  private next = 0;
  private depth = 0;
  private operations = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  whole(): Syntax {
    // Spreadsheet users begin a formula with this.
    this.take('=');
    const syntax = this.comparison();
    if (this.token.kind !== 'end') throw this.unexpected();
    return syntax;
  }

  private get token(): Token {
    return this.tokens[this.next]!;
  }

  private take(...signs: string[]): Token | undefined {
    return this.token.kind === 'sign' && signs.includes(this.token.text) ? this.tokens[this.next++] : undefined;
  }

  private operation({ text: sign, at }: Token, ...operands: Syntax[]): Syntax {
    if (++this.operations > FORMULA_LIMITS.operations) {
      throw new FormulaFault(at, `It has more than ${FORMULA_LIMITS.operations} operations. Split it into lines.`);
    }
    return { is: 'operation', sign, operands, at };
  }

  private nested(read: () => Syntax): Syntax {
    if (++this.depth > FORMULA_LIMITS.depth) {
      throw new FormulaFault(
        this.token.at,
        `It is nested more than ${FORMULA_LIMITS.depth} deep. Split it into lines.`,
      );
    }
    const syntax = read();
    this.depth -= 1;
    return syntax;
  }

  private comparison(): Syntax {
    const left = this.arithmetic(0);
    const sign = this.take(...COMPARING);
    if (!sign) return left;
    const syntax = this.operation(sign, left, this.arithmetic(0));
    const another = this.take(...COMPARING);
    if (another) throw new FormulaFault(another.at, 'Comparisons do not chain. Write AND(a < b, b < c).');
    return syntax;
  }

  private arithmetic(strength: number): Syntax {
    const signs = SIGNS_BY_STRENGTH[strength];
    if (!signs) return this.signed();
    let left = this.arithmetic(strength + 1);
    for (let sign = this.take(...signs); sign; sign = this.take(...signs)) {
      left = this.operation(sign, left, this.arithmetic(strength + 1));
    }
    return left;
  }

  private signed(): Syntax {
    const sign = this.take('+', '-');
    if (sign) {
      const operand = this.nested(() => this.signed());
      return this.operation(sign, operand);
    }
    const value = this.value();
    const percent = this.take('%');
    if (!percent) return value;
    if (value.is !== 'number') return this.operation(percent, value);
    const { numerator, denominator } = value.value;
    return { ...value, value: new Ratio(numerator, 100n * denominator), written: `${value.written}%` };
  }

  private value(): Syntax {
    const { token } = this;
    const { kind, text, at } = token;
    if (this.take('(')) {
      const inner = this.nested(() => this.comparison());
      this.close(token);
      return inner;
    }
    if (kind === 'end') throw new FormulaFault(at, 'It ends where a value should follow. Add one.');
    if (kind === 'sign') throw new FormulaFault(at, `A value should stand before ${quote(text)}. Add one.`);
    this.next += 1;
    if (kind === 'number') return numberOf(token);
    if (kind === 'text') return textOf(token);
    const bracket = this.take('(');
    return bracket
      ? { is: 'function', name: text, operands: this.operands(bracket), at }
      : { is: 'name', name: text, at };
  }

  private operands(bracket: Token): Syntax[] {
    const operands: Syntax[] = [];
    if (this.take(')')) return operands;
    do {
      if (operands.length === FORMULA_LIMITS.values) {
        throw new FormulaFault(this.token.at, `A function takes at most ${FORMULA_LIMITS.values} values. Split it.`);
      }
      operands.push(this.nested(() => this.comparison()));
    } while (this.take(','));
    this.close(bracket);
    return operands;
  }

  private close(bracket: Token): void {
    if (this.take(')')) return;
    throw this.token.kind === 'end'
      ? new FormulaFault(bracket.at, 'The bracket is not closed. Add ).')
      : this.unexpected();
  }

  private unexpected(): FormulaFault {
    const { text, at } = this.token;
    if (text === ')') return new FormulaFault(at, 'The bracket was never opened. Remove it, or add (.');
    if (text === ',') return new FormulaFault(at, 'A comma stands outside a function. Write numbers like 1250000.50.');
    return new FormulaFault(at, `An operator such as + or * should stand before ${quote(text)}. Add one.`);
  }
}

function numberOf({ text, at }: Token): Syntax {
  // In MIN(x, 250,000) the 000 would pass for a value of its own.
  if (/^0\d/.test(text)) throw new FormulaFault(at, `${text} begins with a zero. Write numbers without separators.`);
  const value = Ratio.tryParse(text);
  const plain = value?.toString() ?? '';
  if (!value || plain.replace('.', '').length > FORMULA_LIMITS.digits || /^\d{16}/.test(plain)) {
    const limit = `at most ${FORMULA_LIMITS.digits} digits, 15 of them before the decimals`;
    throw new FormulaFault(at, `The number is too long. Give ${limit}.`);
  }
  return { is: 'number', value, written: plain, at };
}

function textOf({ text, at }: Token): Syntax {
  const value = text.slice(1, -1).replaceAll('""', '"');
  if (value.length > FORMULA_LIMITS.text || /[\p{Cc}\p{Cs}]/u.test(value)) {
    throw new FormulaFault(at, `A text is one line of at most ${FORMULA_LIMITS.text} characters. Shorten it.`);
  }
  return { is: 'text', value, at };
}

/** Reads a formula as a spreadsheet would have it. It throws a `FormulaFault`, and gives names no meaning yet. */
export function parseFormula(formula: string): Syntax {
  const { length } = FORMULA_LIMITS;
  if (formula.length > length)
    throw new FormulaFault(length, `It is longer than ${length} characters. Split it into lines.`);
  return new Parser(tokensOf(formula)).whole();
}
