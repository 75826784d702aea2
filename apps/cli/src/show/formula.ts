import type { PaperRow } from '#rules/forecast';
import type { Scr } from '#rules/solvency';
import { figure, percent, table } from '#platform/terminal';

const MODULES = {
  nonLifePremiumReserve: '  Non-life premium and reserve',
  catastrophe: '  Catastrophe',
  nonLife: 'Non-life',
  healthPremiumReserve: 'Health premium and reserve',
  defaultType1: '  Type 1',
  defaultType2: '  Type 2',
  default: 'Counterparty default',
  market: 'Market',
  bscr: 'Basic SCR, diversified',
  operational: 'Operational',
  scr: 'SCR',
} as const;

export function showFormula(scr: Scr): string[] {
  return [
    ...table(
      ['Segment', 'Premium$', 'Reserve$', 'Volume$', 'σ#'],
      scr.segments.map(({ segment, premium, reserve, volume, sigma }) => [
        segment,
        figure(premium, 0),
        figure(reserve, 0),
        figure(volume, 0),
        percent(sigma),
      ]),
    ),
    '',
    ...table(
      ['', '$'],
      Object.entries(MODULES).map(([name, label]) => [label, figure(scr[name as keyof typeof MODULES], 0)]),
    ),
  ];
}

export function showTableOne(rows: PaperRow[]): string[] {
  return [
    'Campana and Sardellitti (2026), Table 1. The simulation has 200,000 scenarios, as the paper has.',
    '',
    ...table(
      ['Contract', 'Figure', 'Printed$', 'Exact$', 'Simulated$', '± error$'],
      rows.map((row, i) => [
        row.contract === rows[i - 1]?.contract ? '' : row.contract,
        row.figure,
        row.printed,
        figure(row.exact),
        figure(row.simulated),
        figure(row.error),
      ]),
    ),
    '',
    'The printed column headed E[U] holds the expected premium, and the printed figures carry simulation noise.',
  ];
}
