export { ACCENT, amounts, type Column, GREY, remark, section, words, wrapped } from './parts.js';
export { type Paper, type Printed, writePdf } from './write-pdf.js';
