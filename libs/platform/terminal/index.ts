export { figure, percent } from './figure.js';
export { indent, section, showWarnings, tame } from './lines.js';
export { facts, table, tableOrNone } from './table.js';
