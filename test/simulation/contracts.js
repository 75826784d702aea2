import { layerTotal, ModelContract, PERIODS, quotaShareTotal, retroTotal, totalWithFee } from './model.js';

export const text = (cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;

const INSUREDS = ['Alder', 'Birch', 'Cedar', 'Damson', 'Elm', 'Fir'];
const PANEL = { North: 334n, South: 333n, West: 333n };
export const PAYERS = [...INSUREDS, ...Object.keys(PANEL)];
export const addressOf = (payer) => `${payer.toLowerCase()}@payer.example`;

const COMMON = {
  currency: 'USD',
  effective: '2019-01-01',
  expiry: '2020-01-01',
  firstValuation: '2020-12-31',
  adjustments: PERIODS,
};

/** A contract for the model, with its terms as they are `stated` to the ledger, and the term that an endorsement `raises`. */
function contractOf(model, stated, raises) {
  return Object.assign(new ModelContract(model), { stated: { id: model.id, ...COMMON, ...stated }, raises });
}

function policy(id, random, model = {}, stated = {}) {
  const terms = {
    standard: random.cents(80_000, 120_000),
    basic: random.cents(10_000, 30_000),
    limit: random.cents(20_000, 60_000),
  };
  const counterparty = random.pick(INSUREDS);
  return contractOf(
    { id, terms, totalOf: retroTotal, payers: { [counterparty]: 1000n }, billedElsewhere: terms.standard, ...model },
    {
      ...{ kind: 'retro', counterparty, standardPremium: text(terms.standard), basicPremium: text(terms.basic) },
      ...{ accidentLimit: text(terms.limit), lossConversionFactor: '1.1', taxMultiplier: '1.045' },
      ...{ minimumPremiumFactor: '0.5', maximumPremiumFactor: '1.8', ...stated },
    },
    ['basic', 'basicPremium'],
  );
}

function withOwnLine(id, random) {
  return policy(
    id,
    random,
    { totalOf: totalWithFee },
    { lines: [{ name: 'total', formula: 'total + 2% * SUM(incurred)' }] },
  );
}

function takenOver(id, random) {
  const billed = random.cents(60_000, 150_000);
  return policy(
    id,
    random,
    { billedElsewhere: billed, first: 2, losses: [undefined] },
    { opening: { adjustment: 1, billed: text(billed) } },
  );
}

/** A quota share, and a layer with participants on what it leaves. Both read the claims of the policy `id`. */
function programme(id, random) {
  const [losses, counterparty] = [[], random.pick(INSUREDS)];
  const treaty = (model, stated) =>
    contractOf(
      { ...model, losses },
      { kind: 'treaty', counterparty, match: { policy: id }, premium: text(model.terms.premium), ...stated },
      ['premium', 'premium'],
    );
  const share = treaty(
    {
      id: `${id}-QS`,
      terms: { premium: random.cents(150_000, 250_000) },
      totalOf: quotaShareTotal,
      payers: { [counterparty]: 1000n },
      billedElsewhere: 5_600_000n,
    },
    { share: '0.4', cedingCommission: '0.3', profitCommission: { share: '0.5' }, depositPremium: '200000' },
  );
  const terms = {
    premium: random.cents(30_000, 60_000),
    retention: random.cents(10_000, 20_000),
    limit: random.cents(15_000, 30_000),
  };
  const layer = treaty(
    { id: `${id}-XL`, terms, totalOf: layerTotal, payers: PANEL, billedElsewhere: 4_000_001n, below: share },
    {
      ...{
        retention: text(terms.retention),
        limit: text(terms.limit),
        reinstatements: [1],
        inuring: [share.id],
        depositPremium: '40000.01',
      },
      participants: Object.entries(PANEL).map(([name, part]) => ({ name, share: `0.${part}` })),
    },
  );
  return [share, layer];
}

/** A policy number, with the contracts that its claims feed. The kinds take turns. */
export function newRisk(count, random) {
  const id = `C-${count + 1}`;
  const contracts = [[programme, policy, withOwnLine, takenOver][count % 4](id, random)].flat();
  return { id, contracts, losses: contracts[0].losses };
}
