import { type Expression, input, partsOf } from '../expression.js';
import { floatOf } from '../float-of.js';
import { type Float, folded, NoValue } from '../operators/operator.js';

/** The values of some parts of an expression. */
type Given = (part: Expression) => number | undefined;

/** Stands in an expression for a float that is supplied later. */
export function placeholder(): Expression {
  return input({ source: 'float', name: '', label: '' }, 'contract', 'money');
}

/** The numbers that stand for texts. */
class TextCodes {
  private readonly codes = new Map<string, number>();

  readonly of = (text: string): number => {
    if (!this.codes.has(folded(text))) this.codes.set(folded(text), this.codes.size);
    return this.codes.get(folded(text))!;
  };
}

/**
 * The reading for pricing and capital, which settle millions of outcomes. Set the `inputs`, call `run`, and read the
 * `outputs`. Any part of an expression can be an input, and every sum and every input of the expression must be.
 */
export class FloatFunction {
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  private readonly steps: (() => void)[] = [];
  private readonly readers = new Map<Expression, Float>();
  /** The parts that no input moves, which are worked out once. */
  private readonly fixed = new Set<Expression>();
  private readonly codes = new TextCodes();

  /** `given` has parts whose values are settled already. An absent input is not used, and an absent output is 0. */
  constructor(
    inputs: readonly (Expression | undefined)[],
    outputs: readonly (Expression | undefined)[],
    given: Given = () => undefined,
  ) {
    const slots = (this.inputs = new Float64Array(inputs.length));
    const results = (this.outputs = new Float64Array(outputs.length));
    inputs.forEach((each, i) => each && this.readers.set(each, () => slots[i]!));

    const isSettled = (part: Expression): boolean => {
      const value = this.readers.has(part) ? undefined : given(part);
      if (value !== undefined) this.fix(part, value);
      return this.readers.has(part);
    };
    const wanted = outputs.filter((each) => each !== undefined);
    for (const part of partsOf(wanted, isSettled)) if (!this.readers.has(part)) this.compile(part);

    outputs.forEach((each, i) => {
      if (!each) return;
      const read = this.readers.get(each)!;
      if (this.fixed.has(each)) results[i] = read();
      else this.steps.push(() => void (results[i] = read()));
    });
  }

  /** A function of one number. */
  static of(rule: (value: Expression) => Expression, given?: Given): (value: number) => number {
    const argument = placeholder();
    const compiled = new FloatFunction([argument], [rule(argument)], given);
    return (value) => {
      compiled.inputs[0] = value;
      compiled.run();
      return compiled.outputs[0]!;
    };
  }

  run(): void {
    for (const step of this.steps) step();
  }

  private fix(part: Expression, value: number): void {
    this.readers.set(part, () => value);
    this.fixed.add(part);
  }

  private compile(part: Expression): void {
    const { node, operands } = part;
    if (node.is === 'constant') {
      return this.fix(part, typeof node.value === 'string' ? this.codes.of(node.value) : floatOf(node.value));
    }
    if (node.is === 'input' || node.is === 'sum' || node.is === 'soFar')
      throw new Error(`No float stands for a ${node.is}.`);
    const readers = operands.map((operand) => this.readers.get(operand)!);
    const read = node.is === 'call' ? node.operator.float(readers, this.codes.of) : readers[0]!;
    const value = operands.every((operand) => this.fixed.has(operand)) ? valueIfAny(read) : undefined;
    if (value !== undefined) return this.fix(part, value);
    this.readers.set(part, node.is === 'line' ? this.keep(node.name, node.own, read) : read);
  }

  /** A line is worked out once for each outcome, however often it is read. */
  private keep(name: string, own: boolean | undefined, read: Float): Float {
    const slot = new Float64Array(1);
    const step = (): void => void (slot[0] = read());
    this.steps.push(own ? naming(name, step) : step);
    return () => slot[0]!;
  }
}

/** A fixed part without a value may stand in a branch that is never taken. */
function valueIfAny(read: Float): number | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof NoValue) return undefined;
    throw error;
  }
}

function naming(line: string, step: () => void): () => void {
  return () => {
    try {
      step();
    } catch (error) {
      if (error instanceof NoValue) error.line ??= line;
      throw error;
    }
  };
}
