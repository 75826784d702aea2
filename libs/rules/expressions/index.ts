export { type Column, fixedColumn, isWhole, Units, valuesOf } from './column.js';
export {
  call,
  constant,
  Expression,
  input,
  type Input,
  named,
  ONE,
  partsOf,
  say,
  type Scope,
  type Unit,
  when,
  wholeNumber,
  type Wording,
  ZERO,
} from './expression.js';
export { floatOf } from './float-of.js';
export { ADD, DIVIDE, MAX, MIN, MULTIPLY, NEGATE, ROUND, SUBTRACT } from './operators/arithmetic.js';
export { AND, AS_NUMBER, COMPARISONS, IF, OR } from './operators/logic.js';
export { folded, NoValue, type Table, type Value } from './operators/operator.js';
export { interpolationOf, lookupIn, nthOf } from './operators/tables.js';
export { FORMULA_LIMITS, FormulaFault, parseFormula, type Syntax } from './parse-formula.js';
export { atom, LOOSE } from './phrase.js';
export { type Data, Evaluation, NUMBER_LIMITS, type RowScope } from './readings/exact.js';
export { FloatFunction, placeholder } from './readings/floats.js';
export { formulaOf, type Layout } from './readings/formula.js';
export { Words } from './readings/words.js';
