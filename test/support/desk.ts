// Contracts whose figures can be worked out in the head. Each period is on 30 June, from 2021.

const year = { currency: 'USD', effective: '2020-01-01', expiry: '2021-01-01', firstValuation: '2021-06-30' };

/** Its premium is 100,000 plus the losses, against a deposit of 500,000. */
export const policy = (id, counterparty, more = {}) => ({
  id,
  kind: 'retro',
  counterparty,
  ...year,
  standardPremium: 500_000,
  basicPremiumFactor: 0.2,
  ...more,
});

export const treaty = (id, more) => ({ id, kind: 'treaty', counterparty: 'Broker', ...year, ...more });

export const claim = (policy, claim, incurred, more = {}) => ({
  policy,
  claim,
  incurred,
  paid: 0,
  lossDate: '2020-03-01',
  ...more,
});

export const reason = 'A slip';
export const codes = ({ warnings }) => warnings.map(({ code }) => code);
export const [Y1, Y2, Y3, Y4] = ['2021-06-30', '2022-06-30', '2023-06-30', '2024-06-30'];

/** A book whose invoice 1 asks Acme for 50,000. */
export async function billAcme(book, ...others) {
  await book.contracts([policy('A', 'Acme'), ...others]);
  await book.losses(Y1, [claim('A', 'C1', 450_000)]);
  return book.run(Y1);
}
