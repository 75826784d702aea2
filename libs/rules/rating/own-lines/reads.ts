import { FormulaFault, parseFormula, type Syntax } from '#rules/expressions';
import type { OwnLine } from './own-terms.js';

const FORMULAS_KEPT = 5000;
const parsed = new Map<string, Syntax>();

/** The contracts of a book share a few plans, so each formula is parsed once. It throws a `FormulaFault`. */
export function syntaxOf(formula: string): Syntax {
  if (parsed.size >= FORMULAS_KEPT) parsed.clear();
  if (!parsed.has(formula)) parsed.set(formula, parseFormula(formula));
  return parsed.get(formula)!;
}

/** What a contract's own lines read. */
export interface Reads {
  names: Set<string>;
  /** Whether any reads the adjustment before. */
  before: boolean;
  /** The lines that are read there. */
  previous: Set<string>;
  /** Each use of FROM. */
  others: { line: string; contract: string; name: string }[];
}

function collect(syntax: Syntax, line: string, reads: Reads): void {
  if (syntax.is === 'name') reads.names.add(syntax.name);
  if (!('operands' in syntax)) return;
  const called = syntax.is === 'function' ? syntax.name.toUpperCase() : undefined;
  const [first, second] = syntax.operands;
  if (called === 'PREVIOUS') reads.before = true;
  if (called === 'PREVIOUS' && first?.is === 'name') reads.previous.add(first.name);
  if (called === 'FROM' && first?.is === 'text' && second?.is === 'name') {
    reads.others.push({ line, contract: first.value, name: second.name });
  } else {
    for (const operand of syntax.operands) collect(operand, line, reads);
  }
}

const NO_LINES: OwnLine[] = [];
const known = new WeakMap<OwnLine[], Reads>();

export function readsOf({ lines = NO_LINES }: { lines?: OwnLine[] }): Reads {
  let reads = known.get(lines);
  if (reads) return reads;
  reads = { names: new Set(), before: false, previous: new Set(), others: [] };
  for (const { name, formula } of lines) {
    try {
      collect(syntaxOf(formula), name, reads);
    } catch (error) {
      // Such a formula is refused where the lines are checked.
      if (!(error instanceof FormulaFault)) throw error;
    }
  }
  known.set(lines, reads);
  return reads;
}
