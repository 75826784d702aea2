import { z } from 'zod';
import { groupBy, total } from '#core';
import { sharersOf, type Terms } from '#rules/rating';
import { DEFAULT_PROBABILITY, reinsurerLoss, type Volumes } from '#rules/solvency';
import type { Assumptions } from './assumptions.js';
import { sideOf } from './billing.js';
import type { Projected } from './projected.js';

/** A payer's open balance in the reporting currency, and the part of it that is more than three months due. */
export interface Unpaid {
  payer: string;
  balance: number;
  overdue: number;
  /** Whether it stands under a ceded treaty. */
  ceded: boolean;
}

/** What the ledger knows of those who owe us. */
export interface Payers {
  unpaid: readonly Unpaid[];
  /** Of those in the register of collateral, in the reporting currency. */
  collateral: ReadonlyMap<string, number>;
  /** The account that a name belongs to, where payers were merged. */
  accountOf: (name: string) => string;
}

const number = z.number();
export const creditSchema = z.object({
  counterparty: z.string(),
  unpaid: number,
  accrued: number,
  recoverable: number.describe('Ceded losses that are still to be paid'),
  exposure: number.describe('Their sum, not below zero'),
  collateralRequired: number,
  collateralHeld: number,
  collateralShortfall: number,
  probabilityOfDefault: number.optional(),
  expectedCreditLoss: number.optional().describe('PD × LGD × the exposure less collateral'),
});
export type Credit = z.output<typeof creditSchema>;

type Part = Unpaid & Record<'accrued' | 'secured' | 'recoverable' | 'mitigation', number>;
const NONE = { balance: 0, overdue: 0, accrued: 0, secured: 0, recoverable: 0, mitigation: 0 };

function partsOf(terms: Terms, { forecast, outstanding, unsettled, strain, secured }: Projected): Part[] {
  const payers = sharersOf(terms) ?? [{ name: terms.counterparty, share: '1' }];
  const signedShares = total(payers, ({ share }) => Number(share));
  const ceded = sideOf(terms) < 0;
  return payers.map(({ name, share }) => {
    const part = Number(share) / signedShares;
    return {
      ...NONE,
      payer: name,
      ceded,
      accrued: part * forecast.accrued,
      secured: part * secured,
      recoverable: ceded ? part * (outstanding + unsettled) : 0,
      mitigation: ceded ? part * Math.max(strain, 0) : 0,
    };
  });
}

/** A counterparty's balances are set off against each other. Reinsurers are of type 1, and all others of type 2. */
export function creditOf(
  contracts: readonly { terms: Terms; projected: Projected }[],
  { unpaid, collateral, accountOf }: Payers,
  { counterparties: stated }: Assumptions,
): { credit: Credit[]; unrated: string[] } & Pick<Volumes, 'counterparties' | 'receivables'> {
  const parts = [
    ...unpaid.map((each) => ({ ...NONE, ...each })),
    ...contracts.flatMap(({ terms, projected }) => partsOf(terms, projected)),
  ];
  const byAccount = new Map(Object.entries(stated).map(([name, each]) => [accountOf(name), each]));
  const credit: Credit[] = [];
  const unrated: string[] = [];
  const counterparties: Volumes['counterparties'] = [];
  const receivables = { overdue: 0, other: 0 };
  for (const [counterparty, own] of [...groupBy(parts, ({ payer }) => accountOf(payer))].sort(([a], [b]) =>
    a < b ? -1 : 1,
  )) {
    const sum = (name: keyof typeof NONE): number => total(own, (part) => part[name]);
    const named = Object.hasOwn(stated, counterparty) ? stated[counterparty] : byAccount.get(counterparty);
    const quality = named ?? stated['*'];
    const held = collateral.get(counterparty) ?? named?.collateral ?? 0;
    const owed = sum('balance') + sum('recoverable');
    const exposure = Math.max(0, owed + sum('accrued'));
    const required = Math.max(0, owed + sum('secured'));
    const atRisk = Math.max(0, exposure - held);
    const probability = quality ? DEFAULT_PROBABILITY[quality.creditQualityStep]! : undefined;
    if (!quality && exposure > 0) unrated.push(counterparty);
    if (own.some(({ ceded }) => ceded)) {
      const lossGivenDefault = reinsurerLoss({
        recoverables: exposure,
        riskMitigation: sum('mitigation'),
        collateral: held,
        collateralFactor: quality?.collateralFactor,
      });
      // The regulation gives an unrated counterparty the probability of the worst step.
      counterparties.push({ probability: probability ?? DEFAULT_PROBABILITY.at(-1)!, lossGivenDefault });
    } else {
      const overdue = quality?.intermediary ? Math.min(atRisk, Math.max(0, sum('overdue'))) : 0;
      receivables.overdue += overdue;
      receivables.other += atRisk - overdue;
    }
    credit.push({
      counterparty,
      unpaid: sum('balance'),
      accrued: sum('accrued'),
      recoverable: sum('recoverable'),
      exposure,
      collateralRequired: required,
      collateralHeld: held,
      collateralShortfall: Math.max(0, required - held),
      probabilityOfDefault: probability,
      expectedCreditLoss: quality ? probability! * quality.lossGivenDefault * atRisk : undefined,
    });
  }
  return { credit, unrated, counterparties, receivables };
}
