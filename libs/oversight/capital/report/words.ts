import { plural, titleOf } from '#core';
import type { Assumptions, Group } from '#rules/forecast';
import type { Snapshot } from '../snapshot-event.js';
import type { Table } from './tables.js';

const METHODS = {
  'chain-ladder':
    "Chain ladder develops each contract's losses by its triangle's factors, with Mack's standard error. In back-tests on public data its 90% interval held only about two outcomes in three.",
  credibility:
    "Credibility blends each triangle's factors and scatter with those of its group. Its errors have heavy tails, calibrated on back-tests of four lines of Schedule P.",
  factors: 'Stated factors develop the losses, with the stated coefficient of variation.',
  model: 'A loss model gives the part that has yet to emerge, on top of the known claims.',
};

/** Only what this snapshot used. */
export function methodOf({ method, assumptions, contracts, scenarios, seed, horizon }: Snapshot): string[] {
  const groups = [...new Set(contracts.map(({ group }) => group))].map((name) => assumptions.groups[name]!);
  const used = new Set(groups.flatMap(({ development, model }) => [development?.method, model && 'model']));
  const linked =
    "Bills and cash count by their own dates. A treaty's loss follows from its policies' losses in each scenario.";
  return [
    `This is method ${method}. It takes the contracts that had begun by the day, with their last losses by then. ${method > 1 ? linked : ''}`.trim(),
    ...Object.entries(METHODS).flatMap(([name, words]) => (used.has(name) ? words : [])),
    'The accrual is the mean of the final premium less commissions, over all outcomes, less what was billed.',
    `The risk figures come from ${plural(scenarios, 'scenario')} of a Gaussian copula, with the seed ${seed}. ${horizon}`,
  ];
}

function inWords(value: unknown): string {
  if (Array.isArray(value))
    return value.map((each) => (Array.isArray(each) ? each.join(': ') : inWords(each))).join('; ');
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value !== 'object' || value === null) return String(value);
  const parts = Object.entries(value).map(
    ([name, each]) =>
      `${titleOf(name).toLowerCase()} ${typeof each === 'object' ? `(${inWords(each)})` : inWords(each)}`,
  );
  return parts.join(', ');
}

const MAX_LETTERS = 600;

export function assumptionsTable({
  groups,
  counterparties,
  exchangeRates,
  selections = {},
  ...single
}: Assumptions): Table {
  const each = (label: string, all: Record<string, Group | object | number>): [string, unknown][] =>
    Object.entries(all).map(([name, value]) => [`${label} ${name === '*' ? '(all others)' : name}`, value]);
  const rows = [
    ...Object.entries(single).map(([name, value]) => [titleOf(name), value] as const),
    ...each('Rate of', exchangeRates),
    ...each('Group', groups),
    ...each('Selected for', selections),
    ...each('Counterparty', counterparties),
  ];
  const shortened = (text: string): string => (text.length > MAX_LETTERS ? `${text.slice(0, MAX_LETTERS)}…` : text);
  return {
    title: 'Assumptions',
    headings: ['Name', 'Stated'],
    rows: rows.map(([name, value]) => [name, shortened(inWords(value))]),
  };
}
