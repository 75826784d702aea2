export { reinsurerLoss } from './default-risk.js';
export { costOfCapitalOn, DEFAULT_PROBABILITY, SEGMENT_NAMES, type Segment } from './parameters.js';
export { type Scr, scrSchema, standardFormula, type Volume, type Volumes } from './standard-formula.js';
