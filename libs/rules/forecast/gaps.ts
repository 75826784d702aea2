import { nearest, quote } from '#core';
import type { Assumptions } from './assumptions.js';
import type { Triangle } from './triangles.js';
import type { Covered } from './volumes.js';

/** Past this, the standard error of an ultimate is too large a part of it to book without a second look. */
const WEAK_CV = 0.5;
const FEW_ROWS = 3;
/** A last factor this far from 1 shows that the losses have not stopped. */
const STILL_MOVING = 0.02;

export function some(names: readonly string[]): string {
  return names.slice(0, 5).join(', ') + (names.length > 5 ? ` and ${names.length - 5} more` : '');
}

const holding = (gaps: [holds: unknown, gap: string][]): string[] =>
  gaps.filter(([holds]) => holds).map(([, gap]) => gap);

export function lacking(assumptions: Assumptions, covered: readonly Covered[], unrated: string[]): string[] {
  const groups = [
    ...new Set(
      covered
        .filter(({ exposure: { group } }) => (group.expenses ?? group.expenseRatio) === undefined)
        .map(({ projected }) => projected.forecast.group),
    ),
  ];
  return holding([
    [
      assumptions.correlation === undefined && covered.length > 1,
      'No correlation is stated, so the contracts are taken to move as one.',
    ],
    [assumptions.market === undefined, 'No market risk is stated, so it is left out.'],
    [assumptions.operational === undefined, 'No operational risk is stated, so it is left out.'],
    [groups.length > 0, `No expenses are stated for ${some(groups)}, so they are left out.`],
    [unrated.length > 0, `No credit quality is stated for ${some(unrated)}, so they have no expected credit loss.`],
  ]);
}

/** What the snapshot met, for the assumptions to be held against. */
export interface Met {
  contracts: readonly { id: string; kind: string; group?: string }[];
  /** The names under which assumptions would have been used. */
  counterparties: ReadonlySet<string>;
  /** Those whose collateral is in the register. */
  registered: ReadonlySet<string>;
  currencies: ReadonlySet<string>;
  triangles: readonly Triangle[];
}

function hint(name: string, known: Iterable<string>): string {
  const all = [...known];
  return all.length > 0 ? ` Did you mean ${quote(nearest(name, all))}?` : '';
}

export function unused({ groups, counterparties, exchangeRates, selections = {} }: Assumptions, met: Met): string[] {
  const ids = new Set(met.contracts.map(({ id }) => id));
  const ofGroups = Object.entries(groups).flatMap(([name, group]) => {
    const members = met.contracts.filter((each) => each.group === name);
    if (members.length === 0) return `The group ${name} names no contract that had begun, so it is not used.`;
    const strangers = group.contracts.filter((id) => !id.includes('*') && !ids.has(id));
    return holding([
      [strangers.length > 0, `The group ${name} names ${some(strangers)}, but no such contract had begun.`],
      [
        group.modelPremium !== undefined && !group.model,
        `The modelPremium of ${name} is not used, as it has no model.`,
      ],
      [
        group.expectedLossRatio !== undefined && group.model,
        `The expectedLossRatio of ${name} is not used, as it has a model.`,
      ],
      [
        group.policyPremium !== undefined && members.every(({ kind }) => kind !== 'large-deductible'),
        `The policyPremium of ${name} is not used, as it has no large deductible.`,
      ],
    ]);
  });
  const ofCounterparties = Object.entries(counterparties).flatMap(([name, { collateral }]) => {
    if (name !== '*' && !met.counterparties.has(name))
      return `What is stated for ${quote(name)} is not used, as no counterparty has that name.${hint(name, met.counterparties)}`;
    return holding([
      [
        collateral && met.registered.has(name),
        `The collateral stated for ${name} is not used, as the register has its own.`,
      ],
    ]);
  });
  const ofSelections = Object.entries(selections).flatMap(([name, chosen]) =>
    chosen
      .filter(
        ({ basis, age }) =>
          !met.triangles.some(
            (each) => each.name === name && each.basis === basis && each.factors.some((factor) => factor.age === age),
          ),
      )
      .map(
        ({ basis, age }) =>
          `The ${basis} factor selected for ${name} at ${age} months is not used, as no triangle has that step.`,
      ),
  );
  const rates = Object.keys(exchangeRates).filter((code) => !met.currencies.has(code));
  return [
    ...ofGroups,
    ...ofCounterparties,
    ...ofSelections,
    ...holding([[rates.length > 0, `The exchange rate from ${some(rates)} is not used.`]]),
  ];
}

/** `triangles` are those that some ultimate rests on. */
export function weak(covered: readonly Covered[], triangles: readonly Triangle[]): string[] {
  const contracts = (test: (each: Covered['projected']) => boolean): string[] =>
    covered.filter(({ projected }) => test(projected)).map(({ projected }) => projected.forecast.contract);
  const named = (test: (triangle: Triangle) => boolean): string[] => triangles.filter(test).map(({ name }) => name);
  const carriers = new Set(contracts(({ isCeded }) => !isCeded));
  const lists: [string[], string][] = [
    [
      contracts(({ forecast }) => forecast.standardError > WEAK_CV * forecast.ultimateLoss),
      'the standard error is more than half of the ultimate',
    ],
    [
      contracts(
        ({ isCeded, sources }) =>
          isCeded && sources.some(({ contract, gross }) => !carriers.has(contract) && gross.ultimate > 0),
      ),
      'no covered contract carries all the losses that are ceded, so the risk figures have the recoveries without those losses',
    ],
    [
      named(({ method, factors }) => method === 'chain-ladder' && factors[0]!.contracts < FEW_ROWS),
      'no factor rests on three contracts or more',
    ],
    [
      named(
        ({ factors, tail }) =>
          tail === undefined && Math.abs((factors.at(-1)!.selected ?? factors.at(-1)!.factor) - 1) > STILL_MOVING,
      ),
      'losses still move by more than 2% at the oldest age, and no tail is stated',
    ],
  ];
  return holding(lists.map(([names, words]) => [names.length > 0, `For ${some(names)}, ${words}.`]));
}
