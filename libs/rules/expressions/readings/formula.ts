import type { Expression } from '../expression.js';
import type { Cells, Value } from '../operators/operator.js';
import { atom, type Phrase, SUM } from '../phrase.js';

/** A longer operand gets a cell of its own, which keeps every formula within Excel's 8,192 characters and 64 levels. */
const LONGEST_OPERAND = 250;

/** Where things stand in a workbook. Asking for a place makes it, if it is not there yet. */
export interface Layout extends Pick<Cells, 'range'> {
  /** The address of the cell that holds an expression's value. */
  cellOf(expression: Expression): string;
  /** The cells that a sum adds up. */
  cellsOf(sum: Expression): string | undefined;
}

function literal(value: Value): Phrase {
  if (typeof value === 'string') return atom(`"${value.replaceAll('"', '""')}"`);
  const text = value.toString();
  if (text.endsWith('…')) return atom(`(${value.numerator}/${value.denominator})`);
  return value.sign < 0 ? { text, binding: SUM } : atom(text);
}

/** The workbook's reading: a spreadsheet formula, in which lines, terms and inputs stand as their cells. */
export function formulaOf(expression: Expression, layout: Layout): Phrase {
  const { node, operands } = expression;
  if (node.is === 'worded') return formulaOf(operands[0]!, layout);
  if (node.is === 'constant' && node.label === undefined) return literal(node.value);
  if (node.is === 'sum') return atom(`SUM(${layout.cellsOf(expression) ?? 0})`);
  if (node.is !== 'call') return atom(layout.cellOf(expression));

  const parts = operands.map((operand) => {
    const part = formulaOf(operand, layout);
    return part.text.length > LONGEST_OPERAND ? atom(layout.cellOf(operand)) : part;
  });
  return node.operator.formula(parts, {
    operand: (index) =>
      /^[\w!$."\p{Cc}]+$/u.test(parts[index]!.text) ? parts[index]!.text : layout.cellOf(operands[index]!),
    range: (...where) => layout.range(...where),
  });
}
