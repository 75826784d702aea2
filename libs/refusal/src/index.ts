export { Findings, type Warning, warningSchema } from './findings.js';
export { nearest } from './nearest.js';
export { checkInput, flagSchema, line, parseInput, reasonSchema, strict } from './parse-input.js';
export { describeFault, type Fault, messageOf, type Place, plural, quote, Refusal, titleOf } from './refusal.js';
