export { groupBy, inBatches, mapAhead, total } from './collections.js';
export {
  addDays,
  addMonths,
  type Day,
  dayOf,
  daysBetween,
  FIRST_YEAR,
  isDay,
  LAST_YEAR,
  monthsBegun,
} from './days/day.js';
export { daySchema } from './days/day-schema.js';
export { allocate, apportion } from './money/allocate.js';
export { Currency, grouped, isZero, magnitude, type Money, negated, sum } from './money/currency.js';
export { percentOf } from './money/percent.js';
export { clamp, decimalText, type Exact, powerOfTen, Ratio, times } from './money/ratio.js';
export { Findings, type Warning, warningSchema } from './refusals/findings.js';
export { nearest } from './refusals/nearest.js';
export { checkInput, flagSchema, line, parseInput, reasonSchema, strict } from './refusals/parse-input.js';
export { type Answer, type AnswerTotal, type Question, questionSchema } from './refusals/question.js';
export {
  describeFault,
  type Fault,
  messageOf,
  type Place,
  plural,
  quote,
  Refusal,
  titleOf,
} from './refusals/refusal.js';
