import { quote, type Ratio } from '#core';
import { mapped, nameOfColumn, samplesOf } from '../columns/column-names.js';
import type { Conflict } from '../columns/layout.js';
import type { Role } from '../columns/roles.js';
import type { Doubt } from '../questions/ask.js';
import { type LossRun, showAmount } from './loss-run.js';

/** A row whose amounts do not tie is wrong, or else one of the columns is not what its heading says. */
export function doubtOfConflict(
  { table, columns, layout }: LossRun,
  { column, expected }: Conflict,
  stated: Ratio | undefined,
): Doubt {
  const own = layout.roles[column]!;
  const { index } = columns.amounts[column]!;
  const others = (test: (role: Role) => boolean): number[] =>
    layout.roles.flatMap((role, i) =>
      role && i !== column && (role.scope === 'alae') === (own.scope === 'alae') && test(role)
        ? [columns.amounts[i]!.index]
        : [],
    );
  const alike = others(({ measure }) => measure === own.measure);
  const reserves = own.measure === 'incurred' ? others(({ measure }) => measure === 'reserve') : [];
  const proposals = [alike, reserves, [index]]
    .filter((some) => some.length > 0)
    .map((some) => {
      const names = some.map((each) => quote(nameOfColumn(table.headings, each))).join(' and ');
      return mapped(table, `Leave out ${names}`, ...some.map((each) => [each, 'ignore'] as const));
    });
  const text =
    expected && stated
      ? `It is ${showAmount(stated)}, but the row's other amounts give ${showAmount(expected)}.`
      : 'It is blank, but the row has other amounts.';
  const samples = samplesOf(table, [index, ...alike, ...reserves]);
  return { text, proposals, samples, otherwise: 'Correct the row.', lastResort: true };
}
