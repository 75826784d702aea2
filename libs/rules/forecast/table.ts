import type { Draw } from './draws.js';
import { expectedInAYear, type Nodes, NODES, scaled } from './nodes.js';
import { type Outlook, sumOfNodes } from './outlook.js';
import { CATASTROPHE, COLUMNS, GUARANTEED, ONE_YEAR, UNDERWRITING } from './adder.js';

export interface Table {
  values: Float32Array;
  draws: Draw[];
  spills: Table[];
}

/** What a contract adds to the book's sums at each node, laid out as a `Unit` says. Nothing if it is all zero. */
export function tableOf(
  outlook: Outlook,
  underwriting: Nodes,
  guaranteed: Nodes,
  catastrophe: Nodes,
): Table | undefined {
  const { parts, draws } = outlook;
  const isAlone = parts.length === 1;
  const oneYear = isAlone ? expectedInAYear(underwriting, parts[0]!.oneYearPart) : underwriting;
  const table = new Float32Array(NODES * (isAlone ? COLUMNS : COLUMNS + 1 + 2 * parts.length));
  for (let k = 0; k < NODES; k++) {
    table[COLUMNS * k + UNDERWRITING] = underwriting[k]!;
    table[COLUMNS * k + GUARANTEED] = guaranteed[k]!;
    table[COLUMNS * k + CATASTROPHE] = catastrophe[k]!;
    table[COLUMNS * k + ONE_YEAR] = oneYear[k]!;
  }
  if (table.every((value) => value === 0)) return undefined;
  if (isAlone) return { values: table, draws, spills: [] };

  // Measured from the least, as single precision would lose a small change in a large sum.
  const fromLeast = (nodes: Nodes): Nodes => scaled(nodes, 1, -nodes[0]!);
  const counted = outlook.ultimates('counted').map(fromLeast);
  const spilled = outlook.spills.map(({ nodes }) => fromLeast(nodes));
  table.set(sumOfNodes([...counted, ...spilled]), COLUMNS * NODES);
  for (const [i, nodes] of counted.entries()) {
    const start = (COLUMNS + 1 + 2 * i) * NODES;
    const inAYear = expectedInAYear(nodes, parts[i]!.oneYearPart);
    for (let k = 0; k < NODES; k++) {
      table[start + 2 * k] = nodes[k]!;
      table[start + 2 * k + 1] = inAYear[k]!;
    }
  }
  const none = new Float64Array(NODES);
  return {
    values: table,
    draws,
    spills: outlook.spills.flatMap((spill, i) => tableOf(spill.outlook, spilled[i]!, none, none) ?? []),
  };
}
