import { openBook } from './book.js';
import { policy, treaty, Y1 } from './desk.js';

/** At the first period a contract of desk.ts is 18 months old, and has 80% more to come, give or take half of that. */
export const growing = (cv = 0.5) => ({
  method: 'factors',
  incurred: [
    [18, 1.8],
    [30, 1.2],
    [42, 1],
  ],
  cv,
});

/** Its premium is 900,000 whatever the losses. */
export const fixed = (id, more) =>
  policy(id, 'Acme', { standardPremium: 900_000, minimumPremium: 900_000, maximumPremium: 900_000, ...more });
export const ceded = (id, subjectContracts, more) =>
  treaty(id, { side: 'ceded', counterparty: 'Re', premium: 100_000, subjectContracts, ...more });

/** A book with assumptions that leave no gap, for one group of all its contracts. */
export async function assumedBook(group = {}, more = {}) {
  const book = await openBook({ workers: ['rate', 'invoice', 'snapshot'] });
  const assume = (changes) => book.do('stateAssumptions', { changes });
  const groupOf = (own) => ({
    contracts: ['*'],
    segment: 'general-liability',
    expenses: 0,
    development: growing(),
    ...own,
  });
  let stated = false;
  return Object.assign(book, {
    assume,
    regroup: (own) => assume({ groups: { G: groupOf(own) } }),
    /** The assumptions are stated with the first one, so that no run before it queues another. */
    async snapshot(valuation = Y1) {
      const counterparties = { '*': { creditQualityStep: 4, lossGivenDefault: 0.5 } };
      if (!stated)
        await assume({
          correlation: 0.2,
          market: 0,
          operational: 0,
          scenarios: 50_000,
          counterparties,
          groups: { G: groupOf(group) },
          ...more,
        });
      stated = true;
      return book.ledger.snapshotFor((await book.do('takeSnapshot', { valuation })).id);
    },
  });
}

export const rowOf = ({ contracts }, id) => contracts.find(({ contract }) => contract === id);

/** Each row is a policy with one claim, from P2011 on, and is valued every December. */
export async function loadTriangle(book, rows, contractOf = fixed) {
  const termOf = (year) => ({
    effective: `${year}-01-01`,
    expiry: `${year + 1}-01-01`,
    firstValuation: `${year}-12-31`,
  });
  await book.contracts(rows.map((_, i) => contractOf(`P${2011 + i}`, termOf(2011 + i))));
  await book.losses(
    undefined,
    rows.flatMap((row, i) =>
      row.map((incurred, j) => ({ policy: `P${2011 + i}`, claim: 'K', incurred, valuation: `${2011 + i + j}-12-31` })),
    ),
  );
}
