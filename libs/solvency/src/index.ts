export { costOfCapitalOn } from './parameters.js';
