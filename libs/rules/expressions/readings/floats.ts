import { type Expression, input, partsOf } from '../expression.js';
import { floatOf } from '../float-of.js';
import { type Floats, folded, NoValue } from '../operators/operator.js';

/** The values of some parts of an expression. */
type Given = (part: Expression) => number | undefined;

/** Stands in an expression for a float that is supplied later. */
export function placeholder(): Expression {
  return input({ source: 'float', name: '', label: '' }, 'contract', 'money');
}

/**
 * The reading for pricing and capital, which settle millions of outcomes. Set the `inputs`, call `run`, and read the
 * `outputs`. Any part of an expression can be an input, and every sum and every input of the expression must be.
 */
export class FloatFunction {
  readonly inputs: Float64Array;
  readonly outputs: Float64Array;
  /** Every part's value. Steps pass theirs through these, as a float that a function returns is an allocation. */
  private readonly slots: Float64Array;
  private readonly places = new Map<Expression, number>();
  /** The places that some input moves. The others are worked out once. */
  private readonly moving = new Set<number>();
  private readonly steps: (() => void)[] = [];
  private readonly outputPlaces: number[];
  private readonly textCodes = new Map<string, number>();

  /** An absent input is not used, and an absent output is 0. */
  constructor(
    inputs: readonly (Expression | undefined)[],
    outputs: readonly (Expression | undefined)[],
    given: Given = () => undefined,
  ) {
    inputs.forEach((each, place) => {
      if (each) this.places.set(each, place);
      this.moving.add(place);
    });
    const wanted = outputs.filter((each) => each !== undefined);
    const parts = partsOf(wanted, (part) => this.places.has(part) || given(part) !== undefined);
    const zero = inputs.length + parts.length;
    this.slots = new Float64Array(zero + 1);
    this.inputs = this.slots.subarray(0, inputs.length);
    this.outputs = new Float64Array(outputs.length);
    parts.forEach((part, i) => {
      if (!this.places.has(part)) this.places.set(part, this.compile(part, inputs.length + i, given(part)));
    });
    this.outputPlaces = outputs.map((each) => (each ? this.places.get(each)! : zero));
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
    const { steps, slots, outputs, outputPlaces } = this;
    for (let i = 0; i < steps.length; i++) steps[i]!();
    for (let i = 0; i < outputPlaces.length; i++) outputs[i] = slots[outputPlaces[i]!]!;
  }

  /** Returns the place of a part's value: `result`, or that of an operand which it only hands on. */
  private compile({ node, operands }: Expression, result: number, given: number | undefined): number {
    const { slots, codeOf } = this;
    if (given !== undefined) {
      slots[result] = given;
      return result;
    }
    if (node.is === 'constant') {
      slots[result] = typeof node.value === 'string' ? codeOf(node.value) : floatOf(node.value);
      return result;
    }
    if (node.is === 'input' || node.is === 'sum' || node.is === 'soFar')
      throw new Error(`No float stands for a ${node.is}.`);

    const places = operands.map((operand) => this.places.get(operand)!) as unknown as Floats['operands'];
    if (node.is === 'line' && node.own) this.steps.push(checkFor(node.name, slots, places[0]));
    const step = node.is === 'call' ? node.operator.float?.({ slots, operands: places, result, codeOf }) : undefined;
    if (!step) return places[0];
    if (places.some((place) => this.moving.has(place))) {
      this.moving.add(result);
      this.steps.push(step);
    } else {
      step();
    }
    return result;
  }

  private readonly codeOf = (text: string): number => {
    const key = folded(text);
    if (!this.textCodes.has(key)) this.textCodes.set(key, this.textCodes.size);
    return this.textCodes.get(key)!;
  };
}

function checkFor(line: string, slots: Float64Array, place: number): () => void {
  return () => {
    if (Number.isFinite(slots[place])) return;
    const error = new NoValue('For some losses it divides by zero, or reads past a table. Guard it with IF.');
    error.line = line;
    throw error;
  };
}
