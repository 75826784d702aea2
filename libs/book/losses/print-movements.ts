import { indent, table } from '#platform/terminal';
import { titleOf } from '#core';
import type { LossImport } from './import-losses.js';

export function printMovements({ largest, ...groups }: LossImport['movements']): string[] {
  const rows = Object.entries(groups).flatMap(([name, { count, examples }]) => {
    const named = examples
      .slice(0, 3)
      .map(({ contract, claim, note }) => `${claim} (${[contract, note].filter(Boolean).join(', ')})`);
    return count > 0 ? [[titleOf(name), String(count), named.join(', ') + (count > 3 ? ', ...' : '')]] : [];
  });
  if (rows.length === 0) return [];
  const changes = largest
    .slice(0, 5)
    .map((each) => [each.claim, each.contract, each.valuation, each.before, each.now, each.change, each.currency]);
  return [
    'Claims since the valuation before:',
    ...indent(table(['', '$', ''], rows)),
    ...indent(table(['Largest changes', 'Contract', 'Valuation', 'Before$', 'Now$', 'Change$', ''], changes)),
  ];
}
